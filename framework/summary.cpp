#include <meristem/framework/detail/base/exact_sum.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/summary.h>

namespace meristem {

std::map<std::string, KindTotals> totals_by_kind(const World& world) {
    using Sums = std::map<std::string, std::pair<std::size_t, detail::ExactSum>>;
    const detail::WorldState& state = detail::WorldState::of(world);
    Sums own;
    for (const detail::PlantState* plant : state.plants()) {
        const detail::ColumnView lengths = plant->column(core::length);
        plant->kinds().kinds().for_each_id([&](KindId kind) {
            if (plant->limbs_of(kind).empty()) return;
            auto& sum = own[plant->kinds()[kind].name];
            long double length = 0;  // A million additions would otherwise show in the digits.
            plant->limbs_of(kind).for_each_chunk([&](std::span<const Slot> slots) {
                long double so_far = length;
                for (const Slot slot : slots) so_far += lengths[slot];
                length = so_far;
                sum.first += slots.size();
            });
            sum.second.add(length);
        });
    }
    std::map<std::string, KindTotals> totals;
    std::map<std::string, detail::ExactSum> lengths;
    for (const Sums& part : state.collectives().each(std::move(own))) {
        for (const auto& [name, sum] : part) {
            lengths[name].add(sum.second);
            totals[name] = {totals[name].count + sum.first, static_cast<double>(lengths[name].value())};
        }
    }
    return totals;
}

std::size_t living_plants(const World& world) {
    return detail::WorldState::of(world).census().totals().plants;
}

std::map<std::string, std::size_t> insects_by_species(const World& world) {
    std::map<std::string, detail::ExactSum> own;
    for (const Insect* insect : world.insects()) own[insect->species()].add(insect->count());
    std::map<std::string, detail::ExactSum> sums;
    for (const auto& part : detail::WorldState::of(world).collectives().each(std::move(own))) {
        for (const auto& [name, sum] : part) sums[name].add(sum);
    }
    constexpr long double most = 1e19L;
    std::map<std::string, std::size_t> counts;
    for (const auto& [name, sum] : sums) counts[name] = static_cast<std::size_t>(std::min(sum.value(), most));
    return counts;
}

}  // namespace meristem
