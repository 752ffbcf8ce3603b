#include <meristem/framework/detail/engine/system_list.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {

// The built-in ones say themselves what is to blame.
template <class Step>
void SystemList::on_behalf_of(const Entry& entry, Step step) {
    WorldView view(world_, *entry.system);
    if (entry.source == Source::built_in) return step(*entry.system, view);
    try {
        step(*entry.system, view);
    } catch (const GrowthError&) {
        throw;
    } catch (const InvalidInput& error) {
        throw GrowthError(entry.where, fmt::format("system '{}' in tick {}: {}", entry.name,
                                                   world_.clock().tick(), error.cause()));
    }
}

WorldSystem& SystemList::add(Entry entry) {
    if (std::ranges::count(entries, entry.name, &Entry::name) > 0)
        throw InvalidInput(entry.where, fmt::format("the world already has a system '{}'", entry.name));
    if (world_.collectives().is_divided() && !entry.system->can_be_divided())
        throw InvalidInput(entry.where,
                           fmt::format("system '{}' needs the whole world, so the scene cannot be divided "
                                       "among processes; run it on one, where threads still help",
                                       entry.name));
    return *entries.emplace_back(std::move(entry)).system;
}

WorldSystem* SystemList::find(const std::type_info& type) const {
    for (const Entry& entry : entries) {
        if (WorldSystem& system = *entry.system; typeid(system) == type) return &system;
    }
    return nullptr;
}

// By index, since a reload in the midst of this replaces the scene's systems.
void SystemList::run(Phase phase) {
    // NOLINTNEXTLINE(modernize-loop-convert)
    for (std::size_t i = 0; i < entries.size(); ++i) {
        Profiler* const profiler = world_.tick_profiler();
        // These calls are most of a resting world's tick.
        if (profiler == nullptr && entries[i].source == Source::built_in) {
            WorldView view(world_, *entries[i].system);
            entries[i].system->run(phase, view);
            continue;
        }
        const Profiler::Timer timer(
            profiler != nullptr && depth_ == 0 ? &profiler->of_system(entries[i].name) : nullptr, &visited);
        ++depth_;
        on_behalf_of(entries[i], [phase](WorldSystem& system, WorldView& view) { system.run(phase, view); });
        --depth_;
    }
    // A user's system may have written to limbs' members, in a plant that is about to go idle.
    if (phase == Phase::end_of_tick && entries.back().source != Source::built_in) world_.sync_members();
}

// Only an active plant can have changed.
std::vector<PlantState*> SystemList::changed_plants(const WorldSystem& system) {
    std::vector<PlantState*> changed;
    if (world_.active().list().empty()) return changed;
    std::vector<Slot>& scratch = world_.workspace().scratch;
    for (PlantState* plant : world_.active()) {
        const SlotSet* const limbs = plant->systems.changes_for(system);
        if (limbs == nullptr) continue;
        plant->settle(scratch);
        if (!limbs->empty()) changed.push_back(plant);
    }
    return changed;
}

void SystemList::introduce(PlantState& plant) {
    for (const Entry& entry : entries) introduce(plant, entry);
}

void SystemList::introduce(PlantState& plant, const Entry& entry) {
    on_behalf_of(entry,
                 [&](WorldSystem& system, WorldView& view) { system.add_plant(PlantView(plant), view); });
}

std::uint64_t SystemList::hash() {
    std::uint64_t sum = 0;
    for (const Entry& entry : entries)
        on_behalf_of(entry, [&](WorldSystem& system, WorldView& view) { sum += system.hash(view); });
    return sum;
}

std::string SystemList::save(const Entry& entry) {
    ArchiveWriter writer;
    on_behalf_of(entry, [&](WorldSystem& system, WorldView& view) { system.save(writer, view); });
    return std::move(writer.bytes);
}

void SystemList::restore(const std::string& name, std::string_view bytes) {
    const auto entry = std::ranges::find(entries, name, &Entry::name);
    if (entry == entries.end())
        throw InvalidInput(fmt::format(
            "system '{}' was added by a program, which has to give it again to resume this", name));
    ArchiveReader reader(bytes);
    WorldView view(world_, *entry->system);
    entry->system->restore(reader, view);
    require_sound(reader.is_done());
}

}  // namespace meristem::detail
