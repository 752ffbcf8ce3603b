#pragma once

#include <meristem/framework/limb.h>

namespace meristem {

/// A piece of trunk, branch or stalk.
class Stem : public Limb {
public:
    double taper = 0.9;  ///< The radius at the tip, as a fraction of that at the base.

    static void describe(Kind<Stem>& kind);

    [[nodiscard]] double tip_radius() const { return radius() * taper; }
    void draw(Sketch& sketch) const override;
};

}  // namespace meristem
