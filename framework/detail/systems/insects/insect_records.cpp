#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

namespace meristem::detail {

InsectRecord Swarm::record_of(const Insect& insect) {
    InsectState& state = InsectState::of(insect);
    InsectRecord saved{insect.species(), state.id,         state.random_key, state.plant->id(),
                       state.slot,       state.birth_tick, state.fed,        state.along,
                       state.busy,       state.climbing,   state.next_child};
    state.model->traits.for_each_id(
        [&](TraitId trait) { saved.attributes[state.model->traits[trait]] = state.trait(trait); });
    return saved;
}

Insect& Swarm::revive(const InsectRecord& saved, const std::shared_ptr<const InsectModel>& model,
                      PlantState& host, Slot slot) {
    const InsectId last = std::exchange(last_id_, static_cast<InsectId>(index_of(saved.id) - 1));
    Insect& insect = add(model, host, slot, std::clamp(saved.along, 0.0, 1.0), saved.random_key);
    last_id_ = last;
    InsectState& state = InsectState::of(insect);
    state.birth_tick = saved.birth;
    state.fed = saved.fed;
    state.along = saved.along;
    state.busy = saved.busy;
    state.climbing = saved.climbing;
    state.next_child = saved.next_child;
    for (const auto& [name, value] : saved.attributes) state.trait(state.model->trait(name)) = value;
    return insect;
}

void Swarm::save(ArchiveWriter& out, WorldView& /*world*/) {
    SwarmRecord record;
    record.last_id = last_id_;
    for (const auto& insect : insects_) {
        if (insect->is_alive()) record.insects.push_back(record_of(*insect));
    }
    record.insects = world_.collectives().gather(std::move(record.insects));
    std::ranges::sort(record.insects, {}, &InsectRecord::id);
    for (std::size_t number = 0; number < releases_.size(); ++number) {
        if (releases_[number]) record.releases_to_come.push_back(number);
    }
    out(record);
}

void Swarm::expect(std::vector<InsectSpecies> species, const std::vector<Release>& releases) {
    expected_ = std::move(species);
    releases_.assign(releases.begin(), releases.end());
}

void Swarm::restore(ArchiveReader& in, WorldView& /*world*/) {
    const auto record = in.read<SwarmRecord>();
    const std::vector<InsectSpecies> species = std::exchange(expected_, {});
    for (const InsectRecord& saved : record.insects) {
        const auto known = std::ranges::find(species, saved.species, &InsectSpecies::name);
        if (known == species.end())
            throw InvalidInput(
                fmt::format("insect '{}' was made by a program, which has to give it again to resume this",
                            saved.species));
        require_sound(saved.id > last_id_ && saved.id <= record.last_id &&
                      saved.plant < world_.plants().next_id());
        last_id_ = saved.id;
        if (std::ranges::find(models_, InsectModel::of(*known)) == models_.end())
            models_.push_back(InsectModel::of(*known));
        if (world_.plants()[saved.plant] == nullptr) continue;
        PlantState& host = *world_.plants()[saved.plant];
        require_sound(index_of(saved.slot) < host.tree().slot_count() && host.tree().alive(saved.slot) &&
                      std::isfinite(saved.birth + saved.fed + saved.busy));
        revive(saved, InsectModel::of(*known), host, saved.slot);
    }
    last_id_ = record.last_id;
    const auto releases = std::exchange(releases_, std::vector<std::optional<Release>>(releases_.size()));
    for (const std::uint64_t number : record.releases_to_come) {
        require_sound(number < releases.size());
        releases_[number] = releases[number];
        models_.push_back(releases[number]->model);
    }
}

}  // namespace meristem::detail
