#pragma once

#include <meristem/limbs/stalked_organ.h>

namespace meristem {

/// A berry, pome or capsule of the limb's radius and colour.
class Fruit : public StalkedOrgan {
public:
    double elongation = 1.0;  ///< Length over width.

    static void describe(Kind<Fruit>& kind);

    void draw(Sketch& sketch) const override;

private:
    void draw_cluster(Sketch& sketch) const;
};

}  // namespace meristem
