#pragma once

#include <meristem/framework/colour.h>
#include <meristem/framework/geometry.h>

#include <vector>

namespace meristem {

enum class Form {
    tube,   ///< A cone or cylinder with a rounded end.
    blade,  ///< A pointed leaf blade, facing its up axis.
    ovoid,  ///< An ellipsoid that stands on its base.
};

/// One solid of a limb's appearance, in the limb's own frame: the base at the origin, heading +y.
struct Part {
    Form form = Form::tube;
    Vec3 base{};
    Rotation orientation{};
    double length = 0.0;
    double radius = 0.0;  ///< At the base of a tube; half the greatest width of other forms.
    double taper = 1.0;   ///< A tube's radius at its tip, as a fraction of that at its base.
    double droop = 0.0;   ///< Degrees through which a blade arches away from its up axis.
    Colour colour{};

    friend bool operator==(const Part&, const Part&) = default;
};

/// Collects what a limb looks like, without reference to any graphics library.
class Sketch {
public:
    /// Parts without length or radius are left out.
    void add(const Part& part) {
        if (part.length > 0 && part.radius > 0) parts_.push_back(part);
    }
    void clear() { parts_.clear(); }
    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }

private:
    std::vector<Part> parts_;
};

}  // namespace meristem
