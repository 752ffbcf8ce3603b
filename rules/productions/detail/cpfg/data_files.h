#pragma once

#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/rules/productions/detail/drawing_style.h>

// The files that vlab's editors write. All readers throw InvalidInput.
namespace meristem::detail::productions::cpfg {

/// A function from 0 to 1, drawn as a cubic B-spline.
class Curve {
public:
    /// With more than 2 `samples`, it runs straight between so many of its points.
    Curve(std::string its_name, std::vector<Vec3> points, int samples);

    [[nodiscard]] double at(double x) const;

    std::string name;

private:
    [[nodiscard]] Vec3 point_at(double share) const;
    [[nodiscard]] double solve(double x) const;

    std::vector<Vec3> points_;
    std::vector<double> samples_;
};

/// A .func holds one, and an .fset several.
[[nodiscard]] std::vector<Curve> read_curves(const StoredFile& file, int samples);
/// A .s. Divisions of 0 are the file's own.
[[nodiscard]] NamedSurface read_surface_file(const StoredFile& file, double size, int rows, int columns);
/// A .map, or the diffuse colours of a .mat.
[[nodiscard]] std::vector<Colour> read_palette(const StoredFile& file);

}  // namespace meristem::detail::productions::cpfg
