#pragma once

#include <meristem/framework/maths.h>

#include <array>
#include <cmath>
#include <span>

// Each gives the bits of its namesake in maths.h, for many values in place, and several times sooner with
// AVX.
namespace meristem::detail {

/// Two at once take no longer than one.
[[nodiscard]] std::array<maths::SineAndCosine, 2> sin_cos_of_both(double first, double second);
[[nodiscard]] std::array<double, 2> atan2_of_both(const std::array<double, 2>& ys,
                                                  const std::array<double, 2>& xs);

void take_sines(std::span<double> angles);
void take_cosines(std::span<double> angles);
void take_exponentials(std::span<double> values);
void take_logarithms(std::span<double> values);
void take_powers(std::span<double> bases, const double* exponents);

/// Whether maths::pow works this power out by products or a root, which keeps exact cases exact.
[[nodiscard]] inline bool is_plain_power(double base, double exponent) {
    // The spare digits of a long double absorb the roundings of this many factors.
    constexpr double most_factors = 64;
    return (exponent == 0.5 && base > 0) ||
           (std::abs(exponent) <= most_factors && exponent == static_cast<int>(exponent));
}

}  // namespace meristem::detail
