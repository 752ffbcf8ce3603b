#include <meristem/framework/detail/systems/insects/binomial.h>
#include <meristem/framework/maths.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

double binomial(double count, double chance, const Draw& draw) {
    if (chance <= 0 || count <= 0) return 0;
    if (chance > 0.5) return count - binomial(count, 1 - chance, draw);
    const double mean = count * chance;
    constexpr double least_for_normal = 30;
    if (mean > least_for_normal)
        return std::clamp(std::round(mean + std::sqrt(mean * (1 - chance)) * normal(draw)), 0.0, count);

    // By inversion. None is at least as likely as 1 - mean, which mostly spares the logarithm.
    double fate = uniform(draw);
    if (fate < 1 - mean) return 0;
    constexpr double rare = 1e-8;
    double likelihood = maths::exp(count * (chance < rare ? -chance : maths::log(1 - chance)));
    double found = 0;
    while (fate >= likelihood && found < count && likelihood > 0) {
        fate -= likelihood;
        likelihood *= (count - found) / (found + 1) * chance / (1 - chance);
        ++found;
    }
    return found;
}

}  // namespace meristem::detail
