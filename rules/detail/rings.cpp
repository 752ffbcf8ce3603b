#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/maths.h>
#include <meristem/rules/detail/covered_limbs.h>
#include <meristem/rules/detail/rings.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

double cone_volume(double length, double base, double tip) {
    return std::numbers::pi * length * (base * base + base * tip + tip * tip) / 3;
}

}  // namespace

double Rings::plan(const Batch& batch, const Demand& demand) {
    areas_.assign(batch.slot_count(), 0);
    double all = 0;
    for (std::size_t i = demand.limbs.size(); i-- > 0;) {
        const Slot slot = demand.limbs[i];
        areas_[index_of(demand.bearers[i])] += areas_[index_of(slot)] += demand.pipes[i];
        all += demand.pipes[i];
    }
    double cost = 0;
    for (std::size_t i = 0; i < demand.limbs.size(); ++i) {
        double& area = areas_[index_of(demand.limbs[i])];
        if (area > 0 && demand.exponents[i] != 2)
            area = all * maths::pow(area / all, 2 / demand.exponents[i]);
        cost += demand.costs[i] * area * batch.get(core::length, demand.limbs[i]);
    }
    return cost;
}

double Rings::grow(Batch& batch, const Demand& demand, double share, std::optional<AttributeId> taper) {
    // A tip is a little wider than its thickest child, so that a fork has no neck.
    constexpr double fork_swelling = 0.3;
    thickest_child_.assign(batch.slot_count(), 0);
    double cost = 0;
    for (std::size_t i = demand.limbs.size(); i-- > 0;) {
        const Slot slot = demand.limbs[i];
        const double before = batch.get(core::radius, slot);
        const double ring = share * areas_[index_of(slot)];
        const double radius = ring > 0 ? std::sqrt(before * before + ring / std::numbers::pi) : before;
        double& thickest_sibling = thickest_child_[index_of(demand.bearers[i])];
        thickest_sibling = std::max(thickest_sibling, radius);
        if (radius == before) continue;

        const std::optional<double> old_taper = taper_of(batch, taper, slot);
        const double old_tip = old_taper.value_or(1) * before;
        double tip = old_taper.value_or(1) * radius;
        if (const double child = thickest_child_[index_of(slot)]; taper && old_taper && child > 0) {
            // It gains no more than the ring, which is all that has been planned for.
            tip = std::clamp(std::lerp(std::min(child, radius), radius, fork_swelling), old_tip,
                             std::max(old_tip, std::sqrt(old_tip * old_tip + ring / std::numbers::pi)));
            batch.write(*taper, slot, tip / radius);
        }
        batch.write(core::radius, slot, radius);
        batch.fired();
        const double length = batch.get(core::length, slot);
        cost += demand.costs[i] * (cone_volume(length, radius, tip) - cone_volume(length, before, old_tip));
    }
    return cost;
}

}  // namespace meristem::detail
