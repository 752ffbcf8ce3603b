#include <meristem/framework/detail/engine/ordered_pass.h>
#include <meristem/framework/detail/engine/ordered_stages.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <algorithm>

namespace meristem::detail {

void OrderedStages::note(PlantState& plant) {
    const std::size_t count = plant.species().ordered_rules.size();
    stages_.resize(std::max(stages_.size(), count));
    for (std::size_t i = 0; i < count; ++i) stages_[i].plants.push_back(&plant);
}

void OrderedStages::forget(std::span<PlantState* const> dead) {
    for (Stage& stage : stages_)
        std::erase_if(stage.plants,
                      [&](PlantState* plant) { return std::ranges::binary_search(dead, plant); });
}

void OrderedStages::run(WorldState& world) {
    for (std::size_t number = 0; number < stages_.size(); ++number) run(number, world);
}

void OrderedStages::run(std::size_t number, WorldState& world) {
    Stage& stage = stages_[number];
    const WorldTotals totals = world.census().totals();
    Workspace& own = world.workspace();
    const auto rule_of = [number](const PlantState& plant) { return plant.species().ordered_rules[number]; };

    OrderedPass pass(world);
    std::vector<PlantState*> members;
    for (PlantState* plant : world.active()) {
        if (number >= plant->species().ordered_rules.size()) continue;
        members.push_back(plant);
        const Profiler::Timer timer = time_rule(*plant, rule_of(*plant));
        review_sleepers(*plant, rule_of(*plant), totals, own);
        pass.add(*plant, rule_of(*plant), own);
    }
    // Any limb that is tried may change the totals, and with them the fate of those that wait.
    if (!pass.empty() || stage.totals != totals) {
        for (PlantState* plant : stage.plants) {
            Agenda& agenda = plant->agendas[rule_of(*plant)];
            if (agenda.waiting.empty()) continue;
            if (!plant->turn.active) {
                world.activate(*plant);
                begin_turn(*plant, own);
                members.push_back(plant);
            }
            agenda.awake.insert(agenda.waiting);
            agenda.waiting.clear();
            pass.add(*plant, rule_of(*plant), own);
        }
        world.active().sort();
        std::ranges::sort(members, {}, &PlantState::id);
    }
    const bool totals_moved = pass.run(own);
    stage.totals = totals_moved ? std::nullopt : std::optional(totals);

    world.threads().run(members.size(), [&](std::size_t i) {
        members[i]->turn.next_rule = static_cast<RuleId>(index_of(rule_of(*members[i])) + 1);
        continue_turn(*members[i], world.workspace());
    });
}

}  // namespace meristem::detail
