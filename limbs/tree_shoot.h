#pragma once

#include <meristem/limbs/woody_stem.h>

namespace meristem {

/// A woody stem with short side twigs, which are not limbs. It shares its leaves or needles out over itself
/// and them, so that a tree can have life-size foliage on few limbs.
class TreeShoot : public WoodyStem {
public:
    static void describe(Kind<TreeShoot>& kind);
    void draw(Sketch& sketch) const override;

    /// If it has more, they are not drawn.
    static constexpr int most_twigs = 40;
};

}  // namespace meristem
