#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/framework/colour.h>
#include <meristem/framework/geometry.h>

#include <array>
#include <cstddef>
#include <vector>

namespace meristem {

enum class Form {
    tube,      ///< A cone or cylinder with a rounded end.
    blade,     ///< A Patch with a midrib and veins.
    ovoid,     ///< An ellipsoid that stands on its base.
    petal,     ///< A plain Patch.
    box,       ///< It stands on its base.
    facet,     ///< A flat triangle: see `facet`.
    cylinder,  ///< A cylinder or cone with flat ends.
};

/// A bicubic Bézier patch that faces its up axis. Its four rows of control points cross the joints of a line
/// of three equal legs: the first along the heading, the last turned down by the part's droop.
struct Patch {
    /// Half of each row's width, over the part's radius; the second must not be 0. These make a pointed leaf.
    std::array<double, 4> widths{0.03, 1.7, 0.9, 0.0};
    double bow = 0.0;  ///< Degrees that the middle leg turns down beyond half the droop.
    double cup = 0.3;  ///< How far the edges rise, over their distance from the middle.

    friend bool operator==(const Patch&, const Patch&) = default;
};

/// Fine detail, which is painted on rather than built.
struct Surface {
    double furrows = 0.0;     ///< On a tube: how dark the lines along it are, from 0 to 1.
    double bands = 0.0;       ///< The same for marks across it.
    double lobes = 0.0;       ///< How many lobes or teeth each edge of a blade has, or the end of a petal.
    double lobe_depth = 0.0;  ///< How far the gaps between them reach towards the midrib, from 0 to 1.
    /// Pictures widen a tube that is thinner than a pixel, so that it does not vanish. A crown's twigs would
    /// hide its leaves, so they limit that to so many times; 0 for no limit.
    double most_widening = 0.0;
    double least_pixels = 0.0;  ///< Or else: pictures draw the tube at least this wide.

    friend bool operator==(const Surface&, const Surface&) = default;
};

/// One solid of a limb's appearance, in the limb's own frame: the base at the origin, heading +y.
struct Part {
    Form form = Form::tube;
    Vec3 base{};
    Rotation orientation{};
    double length = 0.0;
    double radius = 0.0;  ///< At the base of a tube; half the greatest width of other forms.
    double taper = 1.0;   ///< Over the radius: a tube's at its tip, or half the depth of an ovoid or box.
    double droop = 0.0;   ///< Degrees through which a patch arches away from its up axis.
    Colour colour{};
    Patch patch{};
    Surface surface{};
    /// How far along the limb it is borne, so that it follows the limb's curve in pictures. That is known
    /// anyway of a part whose base is on the limb's axis.
    double borne_at = -1.0;

    friend bool operator==(const Part&, const Part&) = default;
};

/// The triangle with these corners. One without area has no length.
[[nodiscard]] Part facet(const Vec3& a, const Vec3& b, const Vec3& c, const Colour& colour);

/// Collects what a limb looks like, without reference to any graphics library.
class Sketch {
public:
    enum class Purpose {
        picture,
        /// For light and leaf area. A limb may leave out fine detail, and may draw a sample of its blades.
        measuring,
    };

    Sketch() = default;
    explicit Sketch(Purpose purpose) : purpose_(purpose) {}
    /// For a picture of a species with this look.
    explicit Sketch(const appearance::Look& look) : look_(look) {}

    [[nodiscard]] Purpose purpose() const { return purpose_; }
    [[nodiscard]] const appearance::Look& look() const { return look_; }
    [[nodiscard]] appearance::Notes& notes() { return notes_; }
    [[nodiscard]] const appearance::Notes& notes() const { return notes_; }
    /// Parts without length or radius are left out.
    void add(const Part& part) {
        if (part.length > 0 && part.radius > 0) parts_.push_back(part);
    }
    /// When measuring: the blades that the limb adds stand for so many.
    void set_blades_borne(std::size_t count) { blades_borne_ = count; }
    void clear() {
        parts_.clear();
        blades_borne_ = 0;
        notes_ = {};
    }
    [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
    /// 0 unless it has been set.
    [[nodiscard]] std::size_t blades_borne() const { return blades_borne_; }

private:
    std::vector<Part> parts_;
    Purpose purpose_ = Purpose::picture;
    std::size_t blades_borne_ = 0;
    appearance::Look look_;
    appearance::Notes notes_;
};

}  // namespace meristem
