#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

bool is_sound_life(const LifeRecord& life) {
    return std::ranges::all_of(life.cohorts, [&](const Cohort& cohort) {
        return index_of(cohort.stage) < life.stages.size() && cohort.count >= 1 &&
               cohort.count == std::floor(cohort.count) &&
               std::isfinite(cohort.count + cohort.age + cohort.stage_age + cohort.development + cohort.fed +
                             cohort.hunger);
    });
}

}  // namespace

InsectRecord Swarm::record_of(const Insect& insect) {
    InsectState& state = InsectState::of(insect);
    InsectRecord saved{insect.species(), state.id,         state.random_key, state.plant->id(),
                       state.slot,       state.birth_tick, state.whole.fed,  state.along,
                       state.busy,       state.climbing,   state.next_child};
    state.model->traits.for_each_id(
        [&](TraitId trait) { saved.attributes[state.model->traits[trait]] = state.trait(trait); });
    if (state.model->has_life_cycle)
        saved.life = {state.model->stages, {state.cohorts().begin(), state.cohorts().end()}};
    return saved;
}

Insect& Swarm::revive(const InsectRecord& saved, const std::shared_ptr<const InsectModel>& model,
                      PlantState& host, Slot slot) {
    const InsectId last = std::exchange(last_id_, static_cast<InsectId>(index_of(saved.id) - 1));
    Insect& insect = add(model, host, slot, std::clamp(saved.along, 0.0, 1.0), saved.random_key);
    last_id_ = last;
    InsectState& state = InsectState::of(insect);
    state.birth_tick = saved.birth;
    state.whole.fed = saved.fed;
    if (!saved.life.cohorts.empty()) state.take_up(saved.life.cohorts, saved.life.stages);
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
    std::vector<LifeRecord> lives;
    lives.reserve(record.insects.size());
    for (InsectRecord& saved : record.insects) lives.push_back(std::move(saved.life));
    lives = world_.collectives().gather(std::move(lives));
    record.insects = world_.collectives().gather(std::move(record.insects));
    for (std::size_t i = 0; i < lives.size(); ++i) record.insects[i].life = std::move(lives[i]);
    std::ranges::sort(record.insects, {}, &InsectRecord::id);
    for (std::size_t number = 0; number < releases_.size(); ++number) {
        if (releases_[number]) record.releases_to_come.push_back(number);
    }
    out(record);
    for (std::size_t i = 0; i < lives.size(); ++i) lives[i] = std::move(record.insects[i].life);
    if (std::ranges::any_of(lives, [](const LifeRecord& life) { return !life.cohorts.empty(); })) out(lives);
}

void Swarm::expect(const SceneInsects& scene, std::vector<InsectSpecies> own) {
    expected_ = std::move(own);
    std::ranges::copy(scene.all(), std::back_inserter(expected_));
    releases_.assign(scene.releases.begin(), scene.releases.end());
    sprays_ = scene.sprays;
}

void Swarm::restore(ArchiveReader& in, WorldView& /*world*/) {
    auto record = in.read<SwarmRecord>();
    if (!in.is_done()) {
        auto lives = in.read<std::vector<LifeRecord>>();
        require_sound(lives.size() == record.insects.size() && std::ranges::all_of(lives, is_sound_life));
        for (std::size_t i = 0; i < lives.size(); ++i) record.insects[i].life = std::move(lives[i]);
    }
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
        note_model(InsectModel::of(*known));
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
        note_model(releases[number]->model);
    }
}

}  // namespace meristem::detail
