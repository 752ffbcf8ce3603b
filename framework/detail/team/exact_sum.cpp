#include <meristem/framework/detail/team/exact_sum.h>

#include <cmath>
#include <limits>

namespace meristem::detail {
namespace {

constexpr int digit_bits = 20;

}  // namespace

void ExactSum::add(double value) {
    if (std::isinf(value)) value = std::copysign(std::numeric_limits<double>::max(), value);
    while (value != 0 && !std::isnan(value)) {
        const auto place = static_cast<int>(std::floor(std::ilogb(value) / static_cast<double>(digit_bits)));
        const double units = std::trunc(std::ldexp(value, -place * digit_bits));
        digits_[place] += static_cast<std::int64_t>(units);
        value -= std::ldexp(units, place * digit_bits);
    }
}

long double ExactSum::value() const {
    long double sum = 0;
    for (const auto& [place, amount] : digits_)
        sum += std::ldexp(static_cast<long double>(amount), place * digit_bits);
    return sum;
}

}  // namespace meristem::detail
