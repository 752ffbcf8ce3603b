#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/plant.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace {

using detail::BirthId;
using detail::Edits;
using detail::PlantState;

struct Outcome {
    LimbId first_born;
    Cuttings cuttings;
};

// Commits one edit outside any pass.
template <class Queue>
Outcome edit_now(PlantState& plant, Queue queue) {
    detail::WorldState& world = plant.world();
    detail::Workspace& workspace = world.workspace();
    Edits& edits = workspace.edits;
    edits.clear();
    queue(edits);
    // These read a limb's members, or replace its object.
    for (const detail::Birth& birth : edits.births) {
        plant.recheck_if_lent(birth.origin);
        plant.recheck_if_lent(plant.tree().parent(birth.origin));
    }
    for (const detail::Conversion& conversion : edits.conversions) plant.recheck_if_lent(conversion.slot);
    if (!edits.detachments.empty()) plant.sync_lent_members();
    const bool bears = !edits.births.empty();
    world.activate(plant);
    // Insects cut on several threads at once, and the count is the whole world's.
    if (bears) world.census().start_count();
    plant.turn.births = 0;
    const Cuttings cuttings = detail::commit(plant, edits, workspace);
    plant.settle(workspace.scratch);
    return {bears ? plant.id_of(workspace.born[BirthId{0}]) : LimbId{}, cuttings};
}

Cuttings tend_now(PlantState& plant, std::vector<Slot> limbs, const tending::Operation& operation) {
    plant.sync_lent_members();
    const PlantView view(plant);
    if (!tending::operation_types()[operation.index()].is_for_branch) view.extend_to_branches(limbs);
    std::ranges::sort(limbs);
    const tending::Work work = tending::plan_work(view, limbs, std::vector(limbs.size(), operation));
    return edit_now(plant,
                    [&](Edits& edits) {
                        for (const auto& [slot, at] : work.cuts) edits.add_cut(slot, at);
                        edits.cuts = work.picked;
                        for (const auto& [slot, angles] : work.ties) {
                            edits.write(core::turn, slot, angles.turn);
                            edits.write(core::pitch, slot, angles.pitch);
                            edits.write(core::twist, slot, angles.twist);
                            if (view.limb(slot).has("tied"))
                                edits.write(*view.find_attribute("tied"), slot, 1);
                        }
                    })
        .cuttings;
}

[[noreturn]] void refuse_dead_plant(PlantId id) {
    throw InvalidInput(fmt::format("plant {} has no limbs left", detail::index_of(id)));
}

PlantState& living(const Plant& plant) {
    if (plant.size() == 0) refuse_dead_plant(plant.id());
    return PlantState::of(plant);
}

}  // namespace

PlantState& Plant::state() const {
    if (state_ == nullptr) refuse_dead_plant(id_);
    return *state_;
}

PlantId Plant::id() const {
    return id_;
}

const appearance::Look& Plant::look() const {
    return PlantState::species_of(*this).look;
}

const std::string& Plant::species() const {
    return PlantState::species_of(*this).name;
}

Vec3 Plant::position() const {
    return state_ != nullptr ? state_->poses().tip(ground) : list_->headers.foot(id_);
}

std::size_t Plant::size() const {
    return state_ != nullptr ? state_->tree().size() : 0;
}

double Plant::age() const {
    return living(*this).clock().since(state().planting_tick);
}

double Plant::get(std::string_view variable) const {
    return living(*this).variable(state().kinds().plant_variable(variable));
}

void Plant::set(std::string_view variable, double value) {
    living(*this).set_variable(state().kinds().plant_variable(variable), value);
}

const Limb* Plant::root() const {
    const LimbList all = roots();
    return all.empty() ? nullptr : &all[0];
}

LimbList Plant::roots() const {
    if (size() == 0) return LimbList({});
    std::vector<Slot> slots;
    state_->tree().append_children(ground, slots);
    return state_->list(slots);
}

LimbList Plant::limbs() const {
    if (size() == 0) return LimbList({});
    std::vector<Slot> slots = state_->slots();
    std::ranges::sort(slots, {}, [this](Slot slot) { return state_->tree().serial(slot); });
    return state_->list(slots);
}

const Limb* Plant::find(LimbId id) const {
    return state_ != nullptr && state_->contains(id) ? state_->limb(id.slot) : nullptr;
}

Limb& Plant::edit(LimbId id) {
    return state().lend(state().slot_of(id));
}

LimbId Plant::sprout(LimbId parent, const Shoot& shoot) {
    return edit_now(state(),
                    [&](Edits& edits) { edits.add_shoot(state().kinds(), state().slot_of(parent), shoot); })
        .first_born;
}

LimbId Plant::insert(LimbId limb, const Shoot& shoot) {
    return edit_now(
               state(),
               [&](Edits& edits) { edits.add_shoot(state().kinds(), state().slot_of(limb), shoot, true); })
        .first_born;
}

LimbId Plant::split(LimbId limb, double at) {
    return edit_now(state(), [&](Edits& edits) { edits.add_split(state().slot_of(limb), at); }).first_born;
}

void Plant::become(LimbId limb, std::string_view kind) {
    edit_now(state(), [&](Edits& edits) {
        edits.conversions.push_back({state().slot_of(limb), state().kinds().kind(kind)});
    });
}

bool Plant::remove_limb(LimbId limb) {
    if (limb.plant == id() && find(limb) == nullptr) return false;
    edit_now(state(), [&](Edits& edits) { edits.dissolutions.push_back(state().slot_of(limb)); });
    return true;
}

Cuttings Plant::cut(LimbId limb, double at) {
    if (limb.plant == id() && find(limb) == nullptr) return {};
    return edit_now(state(), [&](Edits& edits) { edits.add_cut(state().slot_of(limb), at); }).cuttings;
}

Cuttings Plant::tend(LimbId limb, const tending::Operation& operation) {
    if (limb.plant == id() && find(limb) == nullptr) return {};
    return tend_now(state(), {state().slot_of(limb)}, operation);
}

Cuttings Plant::tend(const tending::Operation& operation) {
    if (size() == 0) return {};
    std::vector<Slot> on_ground;
    state().tree().append_children(ground, on_ground);
    return tend_now(state(), on_ground, operation);
}

Cuttings Plant::fell() {
    if (size() == 0) return {};
    return edit_now(state(), [&](Edits& edits) { state().tree().append_children(ground, edits.cuts); })
        .cuttings;
}

PlantId Plant::detach(LimbId limb) {
    edit_now(state(), [&](Edits& edits) { edits.detachments.push_back(state().slot_of(limb)); });
    const PlantId id = state().world().plants().next_id();
    state().world().plant_fragment(state().id(), state().fragments->size() - 1,
                                   state().fragments->back().foot);
    state().fragments.edit().pop_back();
    return id;
}

bool Plant::remove_branch(LimbId limb) {
    if (limb.plant == id() && find(limb) == nullptr) return false;
    edit_now(state(), [&](Edits& edits) { edits.cuts.push_back(state().slot_of(limb)); });
    return true;
}

}  // namespace meristem
