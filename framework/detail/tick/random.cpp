#include <meristem/framework/detail/tick/random.h>

#include <Random123/philox.h>
#include <xxhash.h>

#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

using Generator = r123::Philox2x64;

Generator::ctr_type bits_of(const Draw& draw) {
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

// The Box-Muller transform.
double normal(const Draw& draw) {
    const Generator::ctr_type bits = bits_of(draw);
    return std::sqrt(-2 * std::log(1 - to_fraction(bits[0]))) *
           std::cos(2 * std::numbers::pi * to_fraction(bits[1]));
}

std::uint64_t key_of(std::string_view name) {
    return XXH3_64bits(name.data(), name.size());
}

std::uint64_t combine_keys(std::uint64_t first, std::uint64_t second) {
    return Generator()({{first, second}}, {{0}})[0];
}

}  // namespace meristem::detail
