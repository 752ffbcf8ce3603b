#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/maths.h>

#include <sleef.h>

#include <cmath>
#include <cstdlib>

// SLEEF's "cinz" functions agree with one another in all their forms. Every x86-64 processor has SSE2, in
// which they are quicker than in plain C.
#ifdef __SSE2__
#define MERISTEM_SLEEF(name) Sleef_cinz_##name##d2_u10sse2
#else
#define MERISTEM_SLEEF(name) Sleef_cinz_##name##d1_u10purec
#endif

namespace meristem::maths {
namespace {

#ifdef __SSE2__
__m128d to_sleef(double value) {
    return _mm_set1_pd(value);
}

double from_sleef(__m128d values) {
    return _mm_cvtsd_f64(values);
}
#else
double to_sleef(double value) {
    return value;
}

double from_sleef(double value) {
    return value;
}
#endif

double whole_power(double base, int exponent) {
    long double result = 1;
    long double square = base;
    for (int rest = std::abs(exponent); rest > 0; rest /= 2) {
        if (rest % 2 == 1) result *= square;
        square *= square;
    }
    return static_cast<double>(exponent < 0 ? 1 / result : result);
}

}  // namespace

double sin(double angle) {
    return from_sleef(MERISTEM_SLEEF(sin)(to_sleef(angle)));
}

double cos(double angle) {
    return from_sleef(MERISTEM_SLEEF(cos)(to_sleef(angle)));
}

SineAndCosine sin_cos(double angle) {
    const auto both = MERISTEM_SLEEF(sincos)(to_sleef(angle));
    return {from_sleef(both.x), from_sleef(both.y)};
}

double tan(double angle) {
    return from_sleef(MERISTEM_SLEEF(tan)(to_sleef(angle)));
}

double asin(double x) {
    return from_sleef(MERISTEM_SLEEF(asin)(to_sleef(x)));
}

double acos(double x) {
    return from_sleef(MERISTEM_SLEEF(acos)(to_sleef(x)));
}

double atan(double x) {
    return from_sleef(MERISTEM_SLEEF(atan)(to_sleef(x)));
}

double atan2(double y, double x) {
    return from_sleef(MERISTEM_SLEEF(atan2)(to_sleef(y), to_sleef(x)));
}

double exp(double x) {
    return from_sleef(MERISTEM_SLEEF(exp)(to_sleef(x)));
}

double expm1(double x) {
    return from_sleef(MERISTEM_SLEEF(expm1)(to_sleef(x)));
}

double log(double x) {
    return from_sleef(MERISTEM_SLEEF(log)(to_sleef(x)));
}

double pow(double base, double exponent) {
    if (exponent == 2) return base * base;
    if (!detail::is_plain_power(base, exponent))
        return from_sleef(MERISTEM_SLEEF(pow)(to_sleef(base), to_sleef(exponent)));
    return exponent == 0.5 ? std::sqrt(base) : whole_power(base, static_cast<int>(exponent));
}

double hypot(double a, double b) {
    const double squares = a * a + b * b;
    // The form with three arguments is plain arithmetic, scaled so that nothing overflows.
    return std::isnormal(squares) ? std::sqrt(squares) : std::hypot(a, b, 0.0);
}

}  // namespace meristem::maths

namespace meristem::detail {

std::array<maths::SineAndCosine, 2> sin_cos_of_both(double first, double second) {
#ifdef __SSE2__
    const auto both = MERISTEM_SLEEF(sincos)(_mm_setr_pd(first, second));
    return {{{both.x[0], both.y[0]}, {both.x[1], both.y[1]}}};
#else
    return {maths::sin_cos(first), maths::sin_cos(second)};
#endif
}

std::array<double, 2> atan2_of_both(const std::array<double, 2>& ys, const std::array<double, 2>& xs) {
#ifdef __SSE2__
    const __m128d both = MERISTEM_SLEEF(atan2)(_mm_setr_pd(ys[0], ys[1]), _mm_setr_pd(xs[0], xs[1]));
    return {both[0], both[1]};
#else
    return {maths::atan2(ys[0], xs[0]), maths::atan2(ys[1], xs[1])};
#endif
}

}  // namespace meristem::detail
