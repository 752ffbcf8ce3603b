#pragma once

#include <meristem/limbs/stem.h>

namespace meristem {

/// A stem of a tree or shrub: its bark has a pattern, and its foliage a shape.
///
/// Its attributes have no members, since a forest has millions of these and most values are the species'.
class WoodyStem : public Stem {
public:
    static void describe(Kind<WoodyStem>& kind);
    void draw(Sketch& sketch) const override;

protected:
    void draw_wood(Sketch& sketch) const;

private:
    void draw_leaves(Sketch& sketch) const;
};

}  // namespace meristem
