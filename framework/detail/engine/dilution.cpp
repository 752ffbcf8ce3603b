// How growth thins out the substances in a limb.

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/plant_tick.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

// Where one of the rules spreads the substance, and none holds it fixed.
bool is_diluted(const PlantState& plant, std::span<const Dilution> rules, Slot slot) {
    thread_local Registers registers;
    bool is_covered = false;
    for (const auto& [rule, fixed] : rules) {
        if (!plant.is_covered(rule, slot)) continue;
        if (fixed &&
            fixed->evaluate(frame_for(plant, rule, std::nullopt), {std::span(&slot, 1)}, registers) != 0)
            return false;
        is_covered = true;
    }
    return is_covered;
}

}  // namespace

// A limb that grows keeps its amount. One that shrinks, as in a division or a cut, keeps its concentration,
// and so does one that is given its size at the moment of its birth.
void PlantState::on_resizing(AttributeId size, std::span<const Slot> slots, std::span<const double> values) {
    for (const auto& [substance, rules] : species().concentrations) {
        std::vector<Slot> grown;
        std::vector<double> diluted;
        for (std::size_t i = 0; i < slots.size(); ++i) {
            const Slot slot = slots[i];
            const double before = column(size)[slot];
            if (!(values[i] > before && std::isfinite(values[i])) || column(substance)[slot] == 0) continue;
            const bool is_being_born = newborn().contains(slot) && birth_tick(slot) >= clock().position();
            if (is_being_born || !is_diluted(*this, rules, slot)) continue;
            const double ratio = before / values[i];
            grown.push_back(slot);
            diluted.push_back(column(substance)[slot] * (size == core::radius ? ratio * ratio : ratio));
        }
        set(substance, grown, diluted);
    }
}

}  // namespace meristem::detail
