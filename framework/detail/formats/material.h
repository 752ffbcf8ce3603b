#pragma once

#include <meristem/framework/sketch.h>

#include <string>
#include <tuple>

namespace meristem::detail {

/// A pattern, which multiplies the colours of a mesh's vertices. Its settings are rounded, so that a mesh has
/// few.
class Material {
public:
    Material(Form form, const Surface& surface);

    /// Letters, digits and underscores.
    [[nodiscard]] std::string name() const;
    [[nodiscard]] bool is_sheet() const { return pattern_ >= Pattern::blade; }
    [[nodiscard]] bool has_texture() const {
        return pattern_ != Pattern::plain && pattern_ != Pattern::sheet;
    }
    [[nodiscard]] bool has_gaps() const { return pattern_ == Pattern::blade && second_ > 0; }
    /// A PNG, whose top row has v = 0. Bark repeats, and one tile goes once round.
    [[nodiscard]] std::string texture(const Colour& tint = {1, 1, 1}) const;
    /// The same shape, opaque white with gaps of clear black, so that either alpha or luminance shows them.
    [[nodiscard]] std::string mask() const;

    friend bool operator<(const Material& a, const Material& b) {
        return std::tie(a.pattern_, a.first_, a.second_) < std::tie(b.pattern_, b.first_, b.second_);
    }

private:
    enum class Pattern { plain, bark, blade, petal, sheet };

    [[nodiscard]] double reflectance(double u, double v) const;
    [[nodiscard]] bool is_gap(double u, double v) const;

    Pattern pattern_ = Pattern::plain;
    int first_ = 0;   ///< Furrows in thirds, or lobes in halves.
    int second_ = 0;  ///< Bands in thirds, or the lobes' depth in twentieths.
};

}  // namespace meristem::detail
