#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/geometry.h>

#include <array>
#include <map>
#include <string>
#include <vector>

namespace meristem::detail::productions {

/// Bends the heading before each step.
struct Pull {
    Vec3 direction;
    double angle = 0.0;  ///< From that direction, which the heading tends to; in degrees.
    double elasticity = 0.0;
    double elasticity_step = 0.0;
    bool is_torque = false;  ///< It rolls the turtle's U towards the direction instead.
};

inline constexpr std::size_t most_pulls = 6;

/// In the turtle's frame.
struct NamedSurface {
    std::vector<std::array<Vec3, 3>> triangles{};
    Vec3 end{};  ///< Where it leaves the turtle.

    /// A bicubic Bézier patch, by rows of four.
    void add_patch(const std::array<Vec3, 16>& points, int rows, int columns);
};

/// What a word leaves unsaid.
struct DrawingStyle {
    double angle = 45.0;
    double step = 1.0;
    std::optional<double> width{};
    double width_step = 0.0;
    /// Widths are in pixels. Nothing: only if the model states no width at all.
    std::optional<bool> in_pixels = false;
    std::vector<Colour> palette{};
    double colour = 0.0;
    double colour_step = 1.0;
    double scale = 1.0;
    double scale_step = 1.0;
    std::vector<Pull> pulls{};
    /// cpfg's older tropism, which acts after each step.
    Pull sag{.direction = {0, 1, 0}};
    std::map<std::string, NamedSurface, std::less<>> surfaces{};  ///< By their commands: "~L".
    bool draws_past_cut = true;
};

// clang-format off
/// What the turtle carries from one module to the next, besides its pose.
enum class PenField : std::uint8_t {
    width, colour, scale, prefix, skipped, polygons, in_tube, sag,
    turned_x, turned_y, turned_z, turned_w,  // Since the last line.
    first_elasticity,
};
// clang-format on

struct Pen {
    double& operator[](PenField field) { return values[index_of(field)]; }
    double operator[](PenField field) const { return values[index_of(field)]; }
    friend bool operator==(const Pen&, const Pen&) = default;

    std::array<double, index_of(PenField::first_elasticity) + most_pulls> values{};
};

[[nodiscard]] inline PenField elasticity_field(std::size_t pull) {
    return static_cast<PenField>(index_of(PenField::first_elasticity) + pull);
}

/// Where limbs keep the turtle's state, and which of its parts this L-system uses.
struct TurtleLayout {
    Pen first_pen;
    /// Each limb holds the pen that it hands on, as far as any module can change it.
    std::vector<std::pair<PenField, AttributeId>> columns;
    AttributeId given_length{};
    std::array<AttributeId, 3> offset{};
    RuleId rule{};

    bool sets_widths = false;
    bool sets_colours = false;
    bool in_pixels = false;
    bool tracks_turns = false;
    bool needs_poses = false;
    bool has_open_polygons = false;        ///< Some span several limbs.
    bool has_straddling_polygons = false;  ///< Some may open and close in different branches.
};

}  // namespace meristem::detail::productions
