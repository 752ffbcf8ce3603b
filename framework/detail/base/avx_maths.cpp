// This whole file is compiled for AVX, since only then does Clang pass vectors as SLEEF expects them. It must
// use no inline function of another's, whose AVX copy the linker might give to everyone.

#include <meristem/framework/detail/base/avx_maths.h>

#ifdef __x86_64__

#include <sleef.h>

namespace meristem::detail::avx {

void sin(double* angles) {
    _mm256_storeu_pd(angles, Sleef_cinz_sind4_u10avx(_mm256_loadu_pd(angles)));
}

void cos(double* angles) {
    _mm256_storeu_pd(angles, Sleef_cinz_cosd4_u10avx(_mm256_loadu_pd(angles)));
}

void exp(double* values) {
    _mm256_storeu_pd(values, Sleef_cinz_expd4_u10avx(_mm256_loadu_pd(values)));
}

void log(double* values) {
    _mm256_storeu_pd(values, Sleef_cinz_logd4_u10avx(_mm256_loadu_pd(values)));
}

void pow(double* bases, const double* exponents) {
    _mm256_storeu_pd(bases, Sleef_cinz_powd4_u10avx(_mm256_loadu_pd(bases), _mm256_loadu_pd(exponents)));
}

}  // namespace meristem::detail::avx

#endif
