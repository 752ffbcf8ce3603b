#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/detail/expression/operation.h>

#include <array>
#include <vector>

namespace meristem::detail {
namespace {

// An angle as so many right angles, and a rest of at most 45 degrees.
class ReducedAngle {
public:
    ReducedAngle(double degrees, int quarter_turns) {
        int quadrant = 0;
        rest_ = std::remquo(degrees, 90.0, &quadrant);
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
    thread_local std::vector<ReducedAngle> angles;
    thread_local std::array<std::vector<double>, 2> rests;
    angles.clear();
    for (std::vector<double>& list : rests) list.clear();
    for (const double value : degrees) {
        const ReducedAngle& angle = angles.emplace_back(value, quarter_turns);
        rests[angle.needs_cosine() ? 1 : 0].push_back(angle.radians());
    }
    take_sines(rests[0]);
    take_cosines(rests[1]);
    std::array<const double*, 2> next{rests[0].data(), rests[1].data()};
    for (const ReducedAngle& angle : angles) *out++ = angle.sine(*next[angle.needs_cosine() ? 1 : 0]++);
}

double arcsine(double value) {
    return std::abs(value) == 0.5 ? 60 * value : maths::asin(value) / radians_per_degree;
}

double arccosine(double value) {
    return std::abs(value) == 0.5 ? 90 - 60 * value : maths::acos(value) / radians_per_degree;
}

}  // namespace meristem::detail
