#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/plant_view.h>

namespace meristem {

PlantView::PlantView(detail::PlantState& plant)
    : plant_(&plant),
      levels_(&plant.tree().level_),
      parents_(&plant.tree().parent_),
      nexts_(&plant.tree().next_) {}

const Plant& PlantView::plant() const {
    return plant_->facade();
}

const WorldSettings& PlantView::world_settings() const {
    return plant_->world().settings();
}

std::size_t PlantView::child_count(Slot slot) const {
    return plant_->tree().child_count(slot);
}

void PlantView::append_relatives(std::span<const Slot> slots, Whose whose,
                                 std::vector<Slot>& relatives) const {
    for (const Slot slot : slots) detail::append_relatives(plant_->tree(), slot, whose, relatives);
}

void PlantView::extend_to_branches(std::vector<Slot>& slots) const {
    thread_local detail::SlotSet tops;
    tops.insert(slots);
    plant_->tree().take_top_down(tops, slots);
}

const Limb& PlantView::limb(Slot slot) const {
    return *plant_->tree().limb(slot);
}

KindId PlantView::kind(Slot slot) const {
    return plant_->kind(slot);
}

double PlantView::birth_tick(Slot slot) const {
    return plant_->birth_tick(slot);
}

bool PlantView::is_newborn(Slot slot) const {
    return plant_->newborn().contains(slot);
}

std::string PlantView::describe(Slot slot) const {
    return plant_->describe(slot);
}

std::optional<AttributeId> PlantView::find_attribute(std::string_view name) const {
    return plant_->kinds().find_attribute(name);
}

double PlantView::get(AttributeId attribute, Slot slot) const {
    return plant_->column(attribute)[slot];
}

void PlantView::read(AttributeId attribute, Whose whose, std::span<const Slot> slots,
                     std::span<double> values) const {
    if (values.size() < slots.size()) throw InvalidInput("there is no room for a value for each limb");
    thread_local detail::ProbeScratch scratch;
    detail::read({.whose = whose, .attribute = attribute}, *plant_, detail::SlotBatch(slots), values.data(),
                 scratch);
}

void PlantView::set(AttributeId attribute, Slot slot, double value) const {
    plant_->set(attribute, slot, value);
}

void PlantView::set(AttributeId attribute, std::span<const Slot> slots,
                    std::span<const double> values) const {
    if (values.size() < slots.size()) throw InvalidInput("there are fewer values than limbs");
    thread_local std::vector<Slot> written;
    written.assign(slots.begin(), slots.end());
    plant_->set(attribute, written, values);
}

Pose PlantView::pose(Slot slot) const {
    return plant_->poses().pose(slot);
}

const Vec3& PlantView::tip(Slot slot) const {
    return plant_->poses().tip(slot);
}

Placement PlantView::placement(Slot slot) const {
    return plant_->placement(slot);
}

bool PlantView::is_displaced(Slot slot) const {
    return plant_->poses().is_marked(slot);
}

void PlantView::append_displaced(std::vector<Slot>& slots) const {
    plant_->poses().append_marked(slots);
}

const WorldSystem* PlantView::find_system(const std::type_info& type) const {
    return plant_->world().systems().find(type);
}

PlantData* PlantView::find_data(const std::type_info& type) const {
    return plant_->systems.find(type);
}

PlantData& PlantView::add_data(const std::type_info& type, std::unique_ptr<PlantData> data) const {
    return *plant_->systems.data.emplace_back(&type, std::move(data)).second;
}

std::vector<SystemRequest<std::any>> PlantView::all_requests() const {
    std::vector<SystemRequest<std::any>> all;
    for (const detail::RuleEntry& rule : plant_->species().rules) {
        if (rule.request.has_value()) all.push_back({&rule.request, rule.request_kinds});
    }
    return all;
}

}  // namespace meristem
