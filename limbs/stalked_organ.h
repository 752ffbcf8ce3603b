#pragma once

#include <meristem/framework/limb.h>

namespace meristem {

/// What flowers and fruits share: a stalk that may nod, and a ring of sepals at its end. Both are only drawn:
/// the limb has no length unless a scene gives it one, which then adds a straight piece below the stalk.
class StalkedOrgan : public Limb {
public:
    double stalk = 0.0;  ///< Its length.
    double nod = 0.0;    ///< Degrees through which it bends down, away from the up axis.
    int sepals = 5;
    double sepal_length = 0.2;

    static void describe(Kind<StalkedOrgan>& kind);

protected:
    struct Head {
        Vec3 base;
        Rotation orientation;
    };

    /// Returns where the stalk ends.
    Head draw_stalk(Sketch& sketch, double thickness) const;
    /// `spread` is the angle of their tips from the axis, in degrees.
    void draw_sepals(Sketch& sketch, const Head& head, double spread) const;
    [[nodiscard]] Colour colour_named(const std::string& name) const;
};

}  // namespace meristem
