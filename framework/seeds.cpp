#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/systems/seeding/seeding_system.h>

#include <cmath>

namespace meristem {

void sow(Batch& batch, Slot bearer, std::uint32_t number, const Seed& seed) {
    using detail::combine_keys;
    if (!std::isfinite(seed.place.x + seed.place.y + seed.place.z + seed.least_light + seed.clearance))
        throw InvalidInput("a seed's values are not finite on " + batch.describe(bearer));
    const detail::PassState& pass = batch.pass().state();
    const std::uint64_t when = combine_keys(pass.frame.random_key, static_cast<std::uint64_t>(batch.tick()));
    const std::uint64_t which = combine_keys(detail::index_of(pass.plant.tree().serial(bearer)), number);
    batch.data<detail::DroppedSeeds>().seeds.push_back({seed, combine_keys(when, which), pass.rule});
}

}  // namespace meristem
