#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/summary.h>

namespace meristem {

std::map<std::string, KindTotals> totals_by_kind(const World& world) {
    struct Sum {
        std::size_t count = 0;
        long double length = 0;  // A million additions would otherwise show in the digits.
    };
    std::map<std::string, Sum> sums;
    for (const auto& plant : detail::WorldState::of(world).plants()) {
        const detail::Column& length = plant->column(detail::core::length);
        plant->kinds().kinds().for_each_id([&](detail::KindId kind) {
            if (plant->limbs_of(kind).empty()) return;
            Sum& sum = sums[plant->kinds()[kind].name];
            plant->limbs_of(kind).for_each([&](Slot slot) {
                ++sum.count;
                sum.length += length[slot];
            });
        });
    }
    std::map<std::string, KindTotals> totals;
    for (const auto& [name, sum] : sums) totals[name] = {sum.count, static_cast<double>(sum.length)};
    return totals;
}

std::size_t living_plants(const World& world) {
    return detail::WorldState::of(world).census().totals().plants;
}

}  // namespace meristem
