#include <meristem/framework/detail/base/avx_maths.h>
#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/maths.h>

#ifdef __x86_64__

#define MERISTEM_IN_FOURS(name, ...) (__builtin_cpu_supports("avx") ? in_fours(avx::name, __VA_ARGS__) : 0)

namespace meristem::detail {
namespace {

// Both return how many values they have done.
std::size_t in_fours(void (*function)(double*), std::span<double> values) {
    std::size_t done = 0;
    for (; done + 4 <= values.size(); done += 4) function(&values[done]);
    return done;
}

std::size_t in_fours(void (*power)(double*, const double*), std::span<double> bases,
                     const double* exponents) {
    std::size_t done = 0;
    for (; done + 4 <= bases.size(); done += 4) {
        bool has_plain = false;
        for (std::size_t i = done; i < done + 4; ++i)
            has_plain = has_plain || is_plain_power(bases[i], exponents[i]);
        if (!has_plain) power(&bases[done], exponents + done);
        for (std::size_t i = done; i < done + 4 && has_plain; ++i)
            bases[i] = maths::pow(bases[i], exponents[i]);
    }
    return done;
}

}  // namespace
}  // namespace meristem::detail

#else
#define MERISTEM_IN_FOURS(name, ...) 0
#endif

namespace meristem::detail {

void take_sines(std::span<double> angles) {
    for (double& angle : angles.subspan(MERISTEM_IN_FOURS(sin, angles))) angle = maths::sin(angle);
}

void take_cosines(std::span<double> angles) {
    for (double& angle : angles.subspan(MERISTEM_IN_FOURS(cos, angles))) angle = maths::cos(angle);
}

void take_exponentials(std::span<double> values) {
    for (double& value : values.subspan(MERISTEM_IN_FOURS(exp, values))) value = maths::exp(value);
}

void take_logarithms(std::span<double> values) {
    for (double& value : values.subspan(MERISTEM_IN_FOURS(log, values))) value = maths::log(value);
}

void take_powers(std::span<double> bases, const double* exponents) {
    for (std::size_t i = MERISTEM_IN_FOURS(pow, bases, exponents); i < bases.size(); ++i)
        bases[i] = maths::pow(bases[i], exponents[i]);
}

}  // namespace meristem::detail
