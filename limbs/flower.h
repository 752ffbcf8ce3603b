#pragma once

#include <meristem/limbs/stalked_organ.h>

namespace meristem {

/// A flower or flower head. Its petals take the limb's colour, and their shape follows its attributes: raise
/// `opening` to open the bud, set `petals` to 0 to drop them, and raise `ovary` to swell the fruit.
class Flower : public StalkedOrgan {
public:
    int petals = 5;  ///< In each whorl.
    int whorls = 1;
    double petal_length = 0.5;
    double petal_breadth = 0.7;  ///< Width over length.
    double bluntness = 0.6;      ///< 0 for pointed petals, 1 for square-ended ones.
    double opening = 1.0;        ///< 0 for a closed bud, 1 for a flower fully open.
    double bell = 0.0;           ///< 0 for free petals that spread flat, 1 for petals fused into a bell.
    double ovary = 0.04;         ///< Its radius.

    static void describe(Kind<Flower>& kind);

    void draw(Sketch& sketch) const override;

private:
    /// `depth` is 0 for the outermost whorl, and approaches 1 towards the middle.
    [[nodiscard]] Part petal(double depth, double& base_angle) const;
    void draw_florets(Sketch& sketch, const Head& head) const;
};

}  // namespace meristem
