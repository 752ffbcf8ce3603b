#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/formats/material.h>
#include <meristem/framework/maths.h>

#include <fmt/format.h>
#include <stb_image_write.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

namespace meristem::detail {
namespace {

int steps_of(double value, double most, int steps_in_one) {
    return static_cast<int>(std::lround(std::fmin(std::fmax(value, 0), most) * steps_in_one));
}

double ease(double from, double to, double value) {
    const double share = std::clamp((value - from) / (to - from), 0.0, 1.0);
    return share * share * (3 - 2 * share);
}

// Smooth noise that repeats in u and v, with so many cells along each.
double tiled_noise(double u, double v, std::uint32_t columns, std::uint32_t rows) {
    const auto column = static_cast<std::uint32_t>(u * columns);
    const auto row = static_cast<std::uint32_t>(v * rows);
    const auto corner = [&](std::uint32_t x, std::uint32_t y) {
        return uniform({.key = columns, .number = x % columns, .copy = y % rows});
    };
    const auto along = [&](std::uint32_t y) {
        return std::lerp(corner(column, y), corner(column + 1, y), ease(0, 1, u * columns - column));
    };
    return std::lerp(along(row), along(row + 1), ease(0, 1, v * rows - row));
}

/// Red, green, blue and alpha, from 0 to 255.
using Texel = std::array<double, 4>;

template <class TexelAt>
std::string texture_png(TexelAt texel_at) {
    constexpr int side = 256;
    constexpr int channels = std::tuple_size_v<Texel>;
    std::vector<unsigned char> texels;
    for (int row = 0; row < side; ++row) {
        for (int column = 0; column < side; ++column) {
            for (const double level : texel_at((column + 0.5) / side, (row + 0.5) / side))
                texels.push_back(static_cast<unsigned char>(level));
        }
    }
    std::string png;
    const auto append = [](void* out, void* bytes, int size) {
        static_cast<std::string*>(out)->append(static_cast<const char*>(bytes),
                                               static_cast<std::size_t>(size));
    };
    if (stbi_write_png_to_func(append, &png, side, side, channels, texels.data(), side * channels) == 0)
        throw std::runtime_error("cannot make a texture");
    return png;
}

}  // namespace

Material::Material(Form form, const Surface& surface) {
    if (form == Form::petal) pattern_ = Pattern::petal;
    if (form == Form::facet) pattern_ = Pattern::sheet;
    if (form == Form::blade) {
        pattern_ = Pattern::blade;
        first_ = steps_of(surface.lobes, 40, 2);
        second_ = first_ > 0 ? steps_of(surface.lobe_depth, 1, 20) : 0;
    }
    if (form != Form::tube) return;
    first_ = steps_of(surface.furrows, 1, 3);
    second_ = steps_of(surface.bands, 1, 3);
    if (first_ + second_ > 0) pattern_ = Pattern::bark;
}

std::string Material::name() const {
    if (pattern_ == Pattern::sheet) return "sheet";
    if (pattern_ == Pattern::plain || pattern_ == Pattern::petal)
        return pattern_ == Pattern::plain ? "plain" : "petal";
    return fmt::format("{}_{}_{}", pattern_ == Pattern::bark ? "bark" : "leaf", first_, second_);
}

// The patterns are those of the viewer's shaders.
double Material::reflectance(double u, double v) const {
    if (pattern_ == Pattern::bark) {
        const double furrow = 1 - ease(0, 0.3, std::abs(tiled_noise(u, v, 38, 8) - 0.5));
        const double band = ease(0.66, 0.74, tiled_noise(u, v, 7, 19));
        return (1 - 0.7 * furrow * first_ / 3) * (1 - band * second_ / 3);
    }
    const double shade = (0.75 + 0.35 * v) / 1.1;
    if (pattern_ == Pattern::petal) return shade;
    const double aside = std::abs(2 * u - 1);
    const double vein = 7 * v - 1.4 * aside;
    return 0.9 * shade *
           (1 + 0.55 * (1 - ease(0.03, 0.09, aside)) +
            0.2 * ease(0.4, 0.5, std::abs(vein - std::floor(vein) - 0.5)));
}

bool Material::is_gap(double u, double v) const {
    const double aside = std::abs(2 * u - 1);
    const double lobes = first_ / 2.0;
    return has_gaps() &&
           aside > 1 - second_ / 20.0 *
                           (1 - std::abs(maths::sin(std::numbers::pi *
                                                    (lobes * v - (0.5 + 0.1 * lobes) * aside))));
}

std::string Material::texture(const Colour& tint) const {
    return texture_png([&](double u, double v) {
        const double level = 255 * maths::pow(std::clamp(reflectance(u, v), 0.0, 1.0), 1 / 2.2);
        return Texel{level * tint.red, level * tint.green, level * tint.blue, is_gap(u, v) ? 0.0 : 255.0};
    });
}

std::string Material::mask() const {
    return texture_png([&](double u, double v) {
        return is_gap(u, v) ? Texel{} : Texel{255, 255, 255, 255};
    });
}

}  // namespace meristem::detail
