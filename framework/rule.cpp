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
    state_->plant.gather_limbs(slots, limbs);
}

void Pass::hold_writes() {
    state_->plant.hold_writes();
}

void Pass::finish_actions(std::span<const detail::ChosenLimb> some) {
    static_assert(limbs_at_once <= detail::PlantStore::chunk_size);
    std::array<Slot, limbs_at_once> slots;
    std::array<const Limb*, limbs_at_once> limbs;
    for (std::size_t i = 0; i < some.size(); ++i)
        std::tie(slots[i], limbs[i]) = std::pair(some[i].slot, some[i].limb);
    const auto fired = std::span(slots).first(some.size());
    state_->agenda.fired += fired.size();
    state_->keep_awake(fired);
    state_->plant.sync_members(fired, std::span(limbs).first(some.size()));
}

}  // namespace meristem
