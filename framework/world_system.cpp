#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/world_system.h>

#include <fmt/format.h>

namespace meristem {
namespace {

std::string name_of_value(detail::WorldState& world, const WorldSystem& system, std::string_view name) {
    const auto entry = std::ranges::find(world.systems().entries, &system,
                                         [](const auto& known) { return known.system.get(); });
    return fmt::format("{}.{}", entry->name, name);
}

}  // namespace

const WorldSettings& WorldView::settings() const {
    return world_->settings();
}

Tick WorldView::tick() const {
    return world_->clock().tick();
}

double WorldView::time() const {
    return world_->clock().time();
}

double WorldView::dt() const {
    return world_->clock().duration(world_->clock().step());
}

std::optional<PlantView> WorldView::plant(PlantId id) const {
    detail::PlantState* const plant = id < world_->plants().next_id() ? world_->plants()[id] : nullptr;
    return plant != nullptr && plant->tree().size() > 0 ? std::optional(PlantView(*plant)) : std::nullopt;
}

Plant& WorldView::edit(PlantId id) const {
    if (!plant(id)) throw InvalidInput(fmt::format("there is no living plant {} here", detail::index_of(id)));
    return world_->plants()[id]->facade();
}

AttributeId WorldView::value(PlantView plant, std::string_view name) const {
    const std::string whole = name_of_value(*world_, *system_, name);
    const detail::KindTable& kinds = plant.state().kinds();
    if (const auto id = kinds.find_system_value(whole)) return *id;
    throw InvalidInput(detail::unknown_name("value", whole, kinds.system_value_names()));
}

bool WorldView::is_read(PlantView plant, std::string_view name) const {
    return plant.state().kinds().system_values_read.contains(name_of_value(*world_, *system_, name));
}

void WorldView::deliver(PlantView plant, AttributeId attribute, std::span<const Slot> slots,
                        std::span<const double> values, std::optional<RuleId> rule) const {
    detail::PlantState& state = plant.state();
    detail::SlotSet* const changes = state.systems.changes_for(*system_);
    detail::SlotSet earlier = changes != nullptr ? std::exchange(*changes, {}) : detail::SlotSet();
    plant.set(attribute, slots, values);
    if (changes != nullptr) *changes = std::move(earlier);
    if (!rule) return;
    state.agendas[*rule].fired += slots.size();
    state.credit(*rule, slots);
}

void WorldView::watch_shapes(PlantView plant, std::vector<AttributeId> attributes) const {
    const detail::KindTable& kinds = plant.state().kinds();
    kinds.attribute_names().for_each_id([&](AttributeId attribute) {
        const auto is_shaped = [&](const detail::KindEntry& kind) {
            return kind.fields[attribute].affects() == Affects::shape;
        };
        if (std::ranges::any_of(kinds.kinds(), is_shaped)) attributes.push_back(attribute);
    });
    watch(plant, std::move(attributes));
    plant.state().systems.each_watcher().back().follows_shapes = true;
}

void WorldView::watch(PlantView plant, std::vector<AttributeId> attributes) const {
    auto& watchers = plant.state().systems.watchers.edit();
    std::erase_if(watchers, [this](const auto& earlier) { return earlier.system == system_; });
    watchers.push_back({system_, std::move(attributes)});
    watchers.back().changed.insert(plant.state().slots());
    world_->activate(plant.state());
}

void WorldView::for_each_change(const std::function<void(PlantView, std::span<const Slot>)>& visit) const {
    std::vector<detail::PlantState*> plants = world_->systems().changed_plants(*system_);
    std::ranges::sort(plants, {}, &detail::PlantState::id);
    std::vector<Slot> slots;
    for (detail::PlantState* plant : plants) {
        detail::SlotSet& changed = *plant->systems.changes_for(*system_);
        slots.clear();
        changed.append_to(slots);
        changed.clear();
        count_visited(slots.size());
        visit(PlantView(*plant), slots);
    }
}

void WorldView::for_each_active(const std::function<void(PlantView)>& visit) const {
    std::vector<detail::PlantState*> plants(world_->active().begin(), world_->active().end());
    std::ranges::sort(plants, {}, &detail::PlantState::id);
    for (detail::PlantState* plant : plants) visit(PlantView(*plant));
}

void WorldView::count_visited(std::size_t limbs) const {
    world_->systems().visited += limbs;
}

void WorldView::in_parallel(std::size_t count, const std::function<void(std::size_t)>& job) const {
    world_->threads().run(count, job);
}

std::uint64_t WorldSystem::hash(WorldView& world) {
    ArchiveWriter state;
    save(state, world);
    return state.bytes.empty() || !world.state().collectives().is_first() ? 0 : detail::key_of(state.bytes);
}

}  // namespace meristem
