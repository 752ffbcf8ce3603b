#pragma once

#include <meristem/framework/limb.h>

#include <array>

namespace meristem {

/// Patch::widths for a pointed blade that is widest at this share of its length, from 0.33 to 0.67.
[[nodiscard]] std::array<double, 4> blade_widths(double widest);

/// A leaf that is a limb of its own: a simple blade, or a feather of leaflets on a stalk of its radius.
/// It faces its up axis, so a leaf pitched down from an upright stem faces the sky.
class Leaf : public Limb {
public:
    double breadth = 0.5;  ///< The greatest width, as a fraction of the length.
    double droop = 25.0;   ///< Degrees through which it arches. This is only drawn: the tip does not move.
    double cup = 0.3;      ///< How far the edges rise, over their distance from the midrib.
    double widest = 0.43;  ///< Where the blade is widest, from 0.33 near the base to 0.67 near the tip.
    int leaflets = 0;      ///< Pairs; 0 for a simple blade.

    static void describe(Kind<Leaf>& kind);

    void draw(Sketch& sketch) const override;

private:
    void draw_feather(Sketch& sketch) const;
};

}  // namespace meristem
