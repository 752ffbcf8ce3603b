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

}  // namespace meristem
