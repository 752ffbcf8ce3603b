// How plants come into a world.

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/plant_variables.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

void bear_start(PlantState& plant, Workspace& workspace) {
    const SpeciesModel& species = plant.species();
    Agenda unused;
    const Frame frame{
        &plant, &plant.clock(), combine_keys(plant.random_key(), key_of(" start")), {}, Tick{0}};
    PassState pass{plant, unused, workspace.edits, workspace, frame, std::span(&ground, 1)};
    const auto blame_start = [&](const InvalidInput& error) {
        return fmt::format("the start of '{}': {}", species.name, error.cause());
    };
    try {
        give_variables(plant);
        species.start(pass);
        commit(plant, workspace.edits, workspace);
    } catch (const Census::OverBudget& error) {
        throw Census::NoRoomToPlant(species.start_where, blame_start(error));
    } catch (const InvalidInput& error) {
        throw InvalidInput(species.start_where, blame_start(error));
    }
    run_at_planting(plant, workspace);
}

}  // namespace

PlantState* WorldState::add_plant(PlantOrigin origin) {
    const std::shared_ptr<const SpeciesModel> model = origin.species;
    if (!model->start) throw InvalidInput(fmt::format("species '{}' has no start", model->name));
    if (!std::isfinite(origin.foot.tip.x + origin.foot.tip.y + origin.foot.tip.z))
        throw InvalidInput("a plant's position must be finite");
    origin.id = plants_.next_id();
    const PlantHeader header{model, origin.foot.tip, division_.owner_of(origin.foot.tip)};
    if (header.owner != collectives_.rank()) return admit(header, nullptr);
    auto plant = std::make_unique<PlantState>(*this, std::move(origin));
    plant->turn.active = true;
    census_.start_count();
    Workspace& own = workspace();
    own.edits.clear();
    try {
        bear_start(*plant, own);
    } catch (...) {
        census_.count_removals(plant->tree().size(), plant->tree().size() > 0);
        throw;
    }
    return admit(header, std::move(plant));
}

PlantState* WorldState::add_plant(const Species& species, const Vec3& position) {
    PlantState* const plant = add_plant({.species = SpeciesModel::of(species),
                                         .foot = {position, {}},
                                         .random_key = schedule_.next_key(species.name())});
    schedule_.count_planted(species.name());
    return plant;
}

void WorldState::plant_fragment(PlantId parent, std::size_t number, const Vec3& foot) {
    const PlantHeader header{plants_.headers.species(parent), foot, plants_.headers.owner(parent)};
    std::unique_ptr<PlantState> plant;
    if (PlantState* source = plants_[parent]) {
        Fragment& fragment = source->fragments.edit()[number];
        plant = std::make_unique<PlantState>(*this, PlantOrigin{plants_.next_id(),
                                                                header.species,
                                                                {fragment.foot, fragment.orientation},
                                                                fragment.random_key,
                                                                source->parameters()});
        plant->turn.active = true;
        plant->variables = source->variables;
        give_variables(*plant, variables_of(*source));
        take_root(fragment, *plant);
    }
    admit(header, std::move(plant));
}

void WorldState::check_divisible(const SpeciesModel& species) const {
    if (!collectives_.is_divided() || species.ordered_rules.empty()) return;
    const RuleEntry& rule = species.rules[species.ordered_rules.front()];
    throw InvalidInput(
        rule.where,
        fmt::format(
            "rule '{}' reads a running total of the world, so the scene cannot be divided among processes; "
            "run it on one, where threads still help",
            rule.name));
}

void WorldState::note_species(const SpeciesModel& species) {
    check_divisible(species);
    flows_ = flows_ || std::ranges::any_of(species.rules,
                                           [](const RuleEntry& rule) { return rule.dependencies.flows; });
}

PlantState* WorldState::admit(const PlantHeader& header, std::unique_ptr<PlantState> plant) {
    PlantState* const own = enter(header, std::move(plant));
    if (own != nullptr) introduce(*own);
    return own;
}

PlantState* WorldState::enter(const PlantHeader& header, std::unique_ptr<PlantState> plant) {
    note_species(*header.species);
    PlantState* const own = plant.get();
    if (own != nullptr) {
        own->settle(workspace().scratch);
        active_.add_new(*own);
    }
    const PlantId id = plants_.next_id();
    plants_.add(header, std::move(plant));
    if (header.is_living) finder_.note_living(id);
    return own;
}

void WorldState::introduce(PlantState& plant) {
    stages_.note(plant);
    systems_.introduce(plant);
}

void WorldState::introduce_all() {
    stages_ = {};
    flows_ = false;
    for (const auto& species : plants_.headers.all_species()) note_species(*species);
    for (PlantState* plant : plants_) {
        plant->systems.watchers = {};
        introduce(*plant);
    }
}

}  // namespace meristem::detail
