#include <meristem/rules/detail/covered_limbs.h>

namespace meristem::detail {

void CoveredLimbs::list(Batch& batch) {
    slots.assign(1, ground);
    bearers.assign(1, ground);
    // Those that are kept move forward over those that have been gone through.
    std::size_t kept = 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const Slot slot = slots[i];
        const Slot bearer = bearers[i];
        const bool is_covered = slot != ground && batch.covers(slot);
        batch.append_relatives({&slot, 1}, Whose::children, slots);
        bearers.resize(slots.size(), is_covered ? slot : bearer);
        if (!is_covered) continue;
        slots[kept] = slot;
        bearers[kept++] = bearer;
    }
    slots.resize(kept);
    bearers.resize(kept);
    batch.count_tried(kept - batch.slots().size());
}

std::optional<double> taper_of(const PlantView& plant, std::optional<AttributeId> attribute, Slot slot) {
    if (!attribute) return std::nullopt;
    // A kind without it reads it as 0.
    const double taper = plant.get(*attribute, slot);
    return taper != 0 || plant.limb(slot).has("taper") ? std::optional(taper) : std::nullopt;
}

}  // namespace meristem::detail
