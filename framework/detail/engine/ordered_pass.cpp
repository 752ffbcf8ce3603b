#include <meristem/framework/detail/engine/ordered_pass.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <algorithm>
#include <tuple>

namespace meristem::detail {

void OrderedPass::add(PlantState& plant, RuleId rule, Workspace& workspace) {
    take_awake(plant, rule, workspace);
    workspace.departed.clear();
    if (workspace.tried.empty()) return;
    members_.try_emplace(plant.id(), Member{.plant = &plant, .rule = rule, .size = plant.tree().size()});
    for (const Slot slot : workspace.tried) visits_.push_back({plant.birth_tick(slot), plant.id_of(slot)});
}

bool OrderedPass::run(Workspace& workspace) {
    std::ranges::sort(visits_, [](const Visit& a, const Visit& b) {
        return std::tie(a.birth_tick, a.limb) < std::tie(b.birth_tick, b.limb);
    });
    visits_.erase(std::unique(visits_.begin(), visits_.end()), visits_.end());

    const WorldTotals before = world_.census().totals();
    WorldTotals totals = before;
    bool changed = false;
    for (const Visit& next : visits_) {
        visit(members_.at(next.limb.plant), next.limb.slot, totals, workspace);
        changed = changed || totals != before;
    }
    for (auto& [id, member] : members_) {
        const Profiler::Timer timer = time_rule(*member.plant, member.rule);
        commit_rule(*member.plant, member.rule, member.edits, workspace);
    }
    return changed;
}

void OrderedPass::visit(Member& member, Slot slot, WorldTotals& totals, Workspace& workspace) {
    PlantState& plant = *member.plant;
    const Profiler::Timer timer = time_rule(plant, member.rule);
    Edits& edits = member.edits;
    const std::size_t births = edits.births.size();
    const std::size_t cuts = edits.cuts.size();
    const std::size_t trims = edits.trims.size();
    const std::size_t dissolutions = edits.dissolutions.size();
    PassState pass{plant,
                   plant.agendas[member.rule],
                   edits,
                   workspace,
                   frame_for(plant, member.rule, totals),
                   std::span(&slot, 1)};
    run_rule(pass, member.rule);

    std::size_t size = member.size + (edits.births.size() - births);
    const auto leave = [&](Slot limb) {
        if (!member.leaving.contains(limb)) --size;
        member.leaving.insert(limb);
    };
    for (const Slot limb : std::span(edits.dissolutions).subspan(dissolutions)) leave(limb);
    std::vector<Slot> pending(edits.cuts.begin() + static_cast<std::ptrdiff_t>(cuts), edits.cuts.end());
    for (const auto& [limb, keep] : std::span(edits.trims).subspan(trims))
        append_relatives(plant.tree(), limb, keep > 0 ? Whose::children : Whose::own, pending);
    while (!pending.empty()) {
        const Slot limb = pending.back();
        pending.pop_back();
        if (member.cut.contains(limb)) continue;
        member.cut.insert(limb);
        leave(limb);
        plant.tree().append_children(limb, pending);
    }
    totals.limbs = totals.limbs - member.size + size;
    totals.plants = totals.plants - (member.size > 0 ? 1 : 0) + (size > 0 ? 1 : 0);
    member.size = size;
}

}  // namespace meristem::detail
