#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/plant_view.h>

namespace meristem {

PlantView::PlantView(detail::PlantState& plant) : plant_(&plant), links_(&plant) {}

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
    if (whose == Whose::children) return plant_->tree().children().append(slots, relatives);
    if (whose == Whose::parent) {
        for (const Slot slot : slots) {
            if (parent(slot) != ground) relatives.push_back(parent(slot));
        }
        return;
    }
    for (const Slot slot : slots) detail::append_relatives(plant_->tree(), slot, whose, relatives);
}

void PlantView::append_children_with(AttributeId attribute, Slot slot, std::size_t most,
                                     std::vector<Slot>& children) const {
    plant_->report_writes();
    plant_->marked_children.append(*plant_, attribute, slot, most, children);
}

void PlantView::extend_to_branches(std::vector<Slot>& slots) const {
    thread_local detail::SlotSet tops;
    tops.insert(slots);
    plant_->tree().extend_top_down(tops, slots);
    tops.clear();
}

const Limb& PlantView::limb(Slot slot) const {
    return *plant_->limb(slot);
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
    const detail::Probe probe{.whose = whose, .attribute = attribute};
    const detail::SlotBatch batch(slots);
    if (const double* const block = detail::find_block(probe, *plant_, batch)) {
        std::copy_n(block, slots.size(), values.data());
    } else {
        detail::read(probe, *plant_, batch, values.data(), scratch);
    }
}

void PlantView::set(AttributeId attribute, Slot slot, double value) const {
    plant_->set(attribute, slot, value);
}

void PlantView::set(AttributeId attribute, std::span<const Slot> slots,
                    std::span<const double> values) const {
    if (values.size() < slots.size()) throw InvalidInput("there are fewer values than limbs");
    plant_->set(attribute, slots, values);
}

double PlantView::get(PlantVariableId variable) const {
    return plant_->variable(variable);
}

void PlantView::set(PlantVariableId variable, double value) const {
    plant_->set_variable(variable, value);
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
    plant_->report_writes();
    return plant_->poses().is_marked(slot);
}

void PlantView::append_displaced(std::vector<Slot>& slots) const {
    plant_->report_writes();
    plant_->poses().append_marked(slots);
}

const WorldSystem* PlantView::find_system(const std::type_info& type) const {
    return plant_->world().systems().find(type);
}

PlantData* PlantView::find_data(const std::type_info& type) const {
    return plant_->systems.find(type);
}

PlantData& PlantView::add_data(const std::type_info& type, std::unique_ptr<PlantData> data) const {
    return *plant_->systems.data.edit().emplace_back(&type, std::move(data)).second;
}

std::vector<SystemRequest<std::any>> PlantView::all_requests() const {
    std::vector<SystemRequest<std::any>> all;
    plant_->species().rules.for_each_id([&](RuleId id) {
        const detail::RuleEntry& rule = plant_->species().rules[id];
        if (rule.request.has_value()) all.push_back({&rule.request, rule.request_kinds, id});
    });
    return all;
}

}  // namespace meristem
