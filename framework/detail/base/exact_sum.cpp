#include <meristem/framework/detail/base/exact_sum.h>

#include <algorithm>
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

bool ExactSum::is_sound() const {
    constexpr int places = 1100 / digit_bits;
    constexpr std::int64_t room = std::int64_t{1} << 61U;
    return std::ranges::all_of(digits_, [](const auto& digit) {
        return digit.first >= -places && digit.first <= places && digit.second > -room && digit.second < room;
    });
}

long double ExactSum::value() const {
    long double sum = 0;
    for (const auto& [place, amount] : digits_)
        sum += std::ldexp(static_cast<long double>(amount), place * digit_bits);
    return sum;
}

}  // namespace meristem::detail
