#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/rule.h>

namespace meristem {

const Plant& Pass::plant() const {
    return state_->plant.facade();
}

LimbList Pass::limbs() const {
    return state_->plant.list(state_->slots);
}

Context Pass::context(const Limb& limb) const {
    return {*state_, state_->slot_of(limb)};
}

void Pass::fired(const Limb& limb) {
    const Slot slot = state_->slot_of(limb);
    ++state_->agenda.fired;
    state_->keep_awake(std::span(&slot, 1));
}

std::span<const Slot> Pass::slots() const {
    return state_->slots;
}

std::span<detail::ChosenLimb> Pass::room_to_choose() const {
    std::vector<detail::ChosenLimb>& room = state_->workspace.chosen_limbs;
    if (room.size() < state_->slots.size()) room.resize(state_->slots.size());
    return room;
}

void Pass::find_limbs(std::span<const Slot> slots, const Limb** limbs) const {
    state_->plant.tree().gather_limbs(slots, limbs);
}

void Pass::begin_actions(std::span<const detail::ChosenLimb> chosen) {
    if (chosen.empty()) return;
    std::vector<Slot>& slots = state_->workspace.chosen;
    slots.resize(chosen.size());
    std::ranges::transform(chosen, slots.begin(), &detail::ChosenLimb::slot);
    state_->agenda.fired += slots.size();
    state_->keep_awake(slots);
    state_->plant.mark_edited(slots);
    state_->plant.hold_writes(state_->workspace.held_writes);
}

}  // namespace meristem
