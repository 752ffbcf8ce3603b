#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/workspace.h>

#include <span>

namespace meristem::detail {

/// What a rule works with during one pass over one plant.
struct PassState {
    PlantState& plant;
    Agenda& agenda;
    Edits& edits;
    Workspace& workspace;
    Frame frame;
    std::span<const Slot> slots;  ///< The limbs to try, in rising order.
    RuleId rule{};

    void keep_awake(std::span<const Slot> limbs) const { agenda.awake.insert(limbs); }
    [[nodiscard]] Slot slot_of(const Limb& limb) const { return plant.slot_of(limb); }
};

}  // namespace meristem::detail
