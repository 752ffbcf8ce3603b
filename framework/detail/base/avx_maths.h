#pragma once

// Each works on four values in place. They exist only on x86-64, and need a processor with AVX.
namespace meristem::detail::avx {

void sin(double* angles);
void cos(double* angles);
void exp(double* values);
void log(double* values);
void pow(double* bases, const double* exponents);

}  // namespace meristem::detail::avx
