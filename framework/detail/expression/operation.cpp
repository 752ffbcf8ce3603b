#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/detail/expression/operation.h>

#include <array>

namespace meristem::detail {
namespace {

// An angle as so many right angles, and a rest of at most 45 degrees.
class ReducedAngle {
public:
    ReducedAngle() = default;
    ReducedAngle(double degrees, int quarter_turns) {
        // The product and the difference are exact, so the library's slow way is needed only at the margins.
        constexpr double largest = 1e9;
        int quadrant =
            std::abs(degrees) < largest ? static_cast<int>(degrees / 90 + std::copysign(0.5, degrees)) : 0;
        rest_ = degrees - 90.0 * quadrant;
        if (!(std::abs(rest_) < 45)) rest_ = std::remquo(degrees, 90.0, &quadrant);
        turns_ = static_cast<unsigned>(quadrant + quarter_turns);
    }

    [[nodiscard]] double radians() const { return rest_ * radians_per_degree; }
    [[nodiscard]] bool needs_cosine() const { return (turns_ & 1U) != 0; }
    /// The whole angle's, given the sine or cosine of the rest.
    [[nodiscard]] double sine(double of_rest) const {
        if (std::abs(rest_) == 45) of_rest = std::copysign(std::numbers::sqrt2 / 2, of_rest);
        if (std::abs(rest_) == 30 && !needs_cosine()) of_rest = std::copysign(0.5, of_rest);
        return ((turns_ & 2U) == 0 ? of_rest : -of_rest) + 0.0;
    }

private:
    double rest_;
    unsigned turns_;
};

}  // namespace

double sine(double degrees, int quarter_turns) {
    const ReducedAngle angle(degrees, quarter_turns);
    return angle.sine(angle.needs_cosine() ? maths::cos(angle.radians()) : maths::sin(angle.radians()));
}

void sines(std::span<const double> degrees, int quarter_turns, double* out) {
    constexpr std::size_t at_once = 256;
    std::array<std::array<double, at_once>, 2> rests;
    for (std::size_t first = 0; first < degrees.size(); first += at_once) {
        const auto some = degrees.subspan(first, std::min(at_once, degrees.size() - first));
        std::array<ReducedAngle, at_once> angles;
        std::array<std::size_t, 2> counts{};
        for (std::size_t i = 0; i < some.size(); ++i) {
            angles[i] = ReducedAngle(some[i], quarter_turns);
            const std::size_t list = angles[i].needs_cosine() ? 1 : 0;
            rests[list][counts[list]++] = angles[i].radians();
        }
        take_sines(std::span(rests[0]).first(counts[0]));
        take_cosines(std::span(rests[1]).first(counts[1]));
        counts = {};
        for (const ReducedAngle& angle : std::span(angles).first(some.size())) {
            const std::size_t list = angle.needs_cosine() ? 1 : 0;
            *out++ = angle.sine(rests[list][counts[list]++]);
        }
    }
}

double arcsine(double value) {
    return std::abs(value) == 0.5 ? 60 * value : maths::asin(value) / radians_per_degree;
}

double arccosine(double value) {
    return std::abs(value) == 0.5 ? 90 - 60 * value : maths::acos(value) / radians_per_degree;
}

}  // namespace meristem::detail
