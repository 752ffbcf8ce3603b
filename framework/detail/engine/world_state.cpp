#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

int checked_threads(int threads) {
    if (threads < 0) throw InvalidInput(fmt::format("threads must not be negative, but is {}", threads));
    return threads;
}

}  // namespace

WorldState::WorldState(const WorldSettings& settings)
    : settings_(settings),
      clock_(settings.dt),
      census_(settings.max_limbs),
      threads_(checked_threads(settings.threads)),
      collectives_(settings.team),
      division_(collectives_.size()) {}

Workspace& WorldState::workspace() {
    std::shared_ptr<void>& own = threads_.scratch();
    if (!own) own = std::make_shared<Workspace>();
    return *static_cast<Workspace*>(own.get());
}

// Only an active plant can have lent a limb.
void WorldState::sync_members() {
    for (PlantState* plant : active_) plant->sync_lent_members();
}

void WorldState::check_usable() const {
    if (mid_tick_) throw std::logic_error("the world is in the middle of a tick, or one has failed");
}

void WorldState::tick(std::optional<double> limit) {
    check_usable();
    const Profiler::Timer timer(profiler ? &profiler->ticks : nullptr);
    // Before anything moves, so that a bad value written between ticks can still be put right.
    sync_members();
    mid_tick_ = true;
    clock_.advance(flows_ ? limit : std::nullopt);
    if (!clock_.is_regular()) {
        for (PlantState* plant : plants_) activate(*plant);
    }
    refresh();
    systems_.run(Phase::before_rules);
    run_rules();
    systems_.run(Phase::after_rules);
    schedule_.plant_and_fell_due();
    refresh();
    systems_.run(Phase::end_of_tick);
    count_work();
    publish();
    free_dead_plants();
    if (settings_.sleep) active_.dismiss_idle(clock_.tick());
    mid_tick_ = false;
}

void WorldState::refresh() {
    systems_.run(Phase::refresh);
    sync_deaths_and_counts();
}

void WorldState::run_rules() {
    const Profiler::Timer timer(profiler ? &profiler->turns : nullptr);
    census_.start_count();
    active_.ring_alarms(clock_.tick(), plants_);
    active_.sort();
    threads_.run(active_.list().size(), [this](std::size_t i) {
        Workspace& own = workspace();
        begin_turn(*active_.list()[i], own);
        continue_turn(*active_.list()[i], own);
    });
    stages_.run(*this);
    sync_deaths_and_counts();
    // One process with plants that grew is enough to say so.
    if (census_.is_over_budget() &&
        std::ranges::any_of(active_, [](const PlantState* plant) { return plant->turn.births > 0; }))
        throw blame_for_budget(census_.refusal(0), active_.list());
}

void WorldState::settle() {
    check_usable();
    sync_members();
    for (PlantState* plant : active_) plant->settle(workspace().scratch);
    refresh();
    publish();
}

void WorldState::count_work() {
    last_tick_ = {};
    for (const PlantState* plant : active_) {
        last_tick_.visited += plant->turn.visited;
        last_tick_.moved += plant->turn.moved;
    }
    if (collectives_.is_divided())
        last_tick_ = {collectives_.sum(last_tick_.visited), collectives_.sum(last_tick_.moved)};
}

void WorldState::publish() {
    active_.sort();
    changes_.clear();
    for (PlantState* plant : active_) {
        plant->publish();
        if (!plant->published().empty()) changes_.emplace_back(*plant);
    }
}

}  // namespace meristem::detail
