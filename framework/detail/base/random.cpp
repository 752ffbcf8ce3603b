#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/detail/base/random.h>

#include <Random123/philox.h>
#include <xxhash.h>

#include <cmath>
#include <numbers>
#include <vector>

namespace meristem::detail {
namespace {

using Generator = r123::Philox2x64;

[[gnu::always_inline]] inline Generator::ctr_type bits_of(const Draw& draw) {
    const std::uint64_t when = (static_cast<std::uint64_t>(draw.tick) << 24U) | draw.number;
    const std::uint64_t who = (static_cast<std::uint64_t>(draw.limb) << 32U) | draw.copy;
    return Generator()({{when, who}}, {{draw.key}});
}

double to_fraction(std::uint64_t bits) {
    return static_cast<double>(bits >> 11U) * 0x1p-53;
}

}  // namespace

double uniform(const Draw& draw) {
    return to_fraction(bits_of(draw)[0]);
}

void uniforms(std::span<const Draw> draws, double* out) {
    for (const Draw& draw : draws) *out++ = to_fraction(bits_of(draw)[0]);
}

// The Box-Muller transform.
void normals(std::span<const Draw> draws, double* out) {
    thread_local std::vector<double> angles;
    angles.clear();
    for (std::size_t i = 0; i < draws.size(); ++i) {
        const Generator::ctr_type bits = bits_of(draws[i]);
        out[i] = 1 - to_fraction(bits[0]);
        angles.push_back(2 * std::numbers::pi * to_fraction(bits[1]));
    }
    take_logarithms({out, draws.size()});
    take_cosines(angles);
    for (std::size_t i = 0; i < draws.size(); ++i) out[i] = std::sqrt(-2 * out[i]) * angles[i];
}

double normal(const Draw& draw) {
    double value = 0;
    normals({&draw, 1}, &value);
    return value;
}

std::uint64_t key_of(std::string_view name) {
    return XXH3_64bits(name.data(), name.size());
}

std::uint64_t combine_keys(std::uint64_t first, std::uint64_t second) {
    return Generator()({{first, second}}, {{0}})[0];
}

}  // namespace meristem::detail
