#pragma once

namespace meristem {

/// An sRGB colour, each channel from 0 to 1.
struct Colour {
    double red = 0.0;
    double green = 0.0;
    double blue = 0.0;

    friend bool operator==(const Colour&, const Colour&) = default;
};

/// `from` at 0, `to` at 1, and a straight line between them.
[[nodiscard]] constexpr Colour mix(const Colour& from, const Colour& to, double amount) {
    const double rest = 1 - amount;
    return {from.red * rest + to.red * amount, from.green * rest + to.green * amount,
            from.blue * rest + to.blue * amount};
}

/// The plant colours that scenes know by the same names.
namespace colours {
inline constexpr Colour bark{0.42, 0.30, 0.20};
inline constexpr Colour foliage{0.27, 0.52, 0.16};
inline constexpr Colour shoot_green{0.45, 0.68, 0.22};
}  // namespace colours

}  // namespace meristem
