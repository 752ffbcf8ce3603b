#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/systems/insects/insect_state.h>
#include <meristem/framework/insect.h>

namespace meristem {

Insect::Insect() : state_(std::make_unique<detail::InsectState>()) {
    state_->insect = this;
}

Insect::~Insect() = default;

InsectId Insect::id() const {
    return state_->id;
}

const std::string& Insect::species() const {
    return state_->model->settings.name;
}

double Insect::age() const {
    return state_->model->has_life_cycle ? state_->whole.age : state_->clock->since(state_->birth_tick);
}

bool Insect::is_alive() const {
    return state_->plant != nullptr;
}

const Limb& Insect::limb() const {
    return *state_->plant->limb(state_->slot);
}

double Insect::along() const {
    return state_->along;
}

bool Insect::is_climbing() const {
    return state_->climbing;
}

Vec3 Insect::position() const {
    return limb().base() + (limb().tip() - limb().base()) * along();
}

std::string Insect::stage() const {
    return state_->model->stages[state_->whole.stage];
}

double Insect::count() const {
    return state_->whole.count;
}

double Insect::count(std::string_view stage) const {
    const detail::StageId wanted = state_->model->stage(stage);
    double count = 0;
    for (const detail::Cohort& cohort : state_->cohorts()) count += cohort.stage == wanted ? cohort.count : 0;
    return count;
}

void Insect::start_as(std::string_view stage, double count) {
    const auto members = static_cast<double>(detail::whole_number(count, "a count of insects", 1, 1e15));
    state_->take_up({{.count = members}}, {std::string(stage)});
}

double Insect::get(std::string_view attribute) const {
    return state_->trait(state_->model->trait(attribute));
}

void Insect::set(std::string_view attribute, double value) {
    state_->trait(state_->model->trait(attribute)) = value;
}

}  // namespace meristem
