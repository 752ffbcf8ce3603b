#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/timeline.h>

#include <sstream>

namespace meristem {

using detail::Checkpoint;
using detail::EventQueue;
using detail::SceneContents;
using detail::WorldState;

struct detail::Checkpoint {
    std::shared_ptr<const SavedWorld> saved;
    SceneVersion version;
    std::map<PlantId, Trace> traces;
    std::size_t bytes = 0;
};

Timeline::Timeline(Experiment experiment, const HistorySettings& settings)
    : settings_(settings),
      experiment_(std::make_shared<const Experiment>(std::move(experiment))),
      world_(start_of(*experiment_)) {}

World Timeline::start_of(const Experiment& experiment) {
    World world = experiment.scene.create_world();
    WorldState& state = WorldState::of(world);
    state.keeps_traces = true;
    EventQueue::of(state).schedule(experiment.events);
    if (experiment.events.empty() || experiment.events.front().tick > world.ticks()) return world;
    EventQueue::of(state).catch_up(state);
    world.settle();
    return world;
}

Scene Timeline::version() const {
    return SceneContents::wrap(EventQueue::of(WorldState::of(world_)).version());
}

std::size_t Timeline::history_bytes() const {
    std::size_t sum = 0;
    for (const auto& [tick, checkpoint] : checkpoints_) sum += checkpoint->bytes;
    return sum;
}

std::vector<Tick> Timeline::kept_ticks() const {
    std::vector<Tick> ticks;
    ticks.reserve(checkpoints_.size());
    for (const auto& entry : checkpoints_) ticks.push_back(entry.first);
    return ticks;
}

void Timeline::reschedule() {
    EventQueue::of(WorldState::of(world_))
        .schedule_only(
            detail::merged(SceneContents::of(experiment_->scene).all_events(), experiment_->events),
            world_.ticks());
}

void Timeline::tick() {
    const auto start = std::chrono::steady_clock::now();
    is_sound_ = false;
    world_.tick();
    is_sound_ = true;
    unsaved_work_ += std::chrono::steady_clock::now() - start;
    if (checkpoints_.contains(world_.ticks())) {
        unsaved_work_ = {};
    } else if (settings_.worth_keeping.count() == 0 ||
               unsaved_work_ >= std::max(settings_.worth_keeping, 4 * cost_of_saving_)) {
        keep_checkpoint();
    }
}

void Timeline::perform(const EventAction& action) {
    WorldState& state = WorldState::of(world_);
    is_sound_ = false;
    try {
        EventQueue::of(state).perform(action, state);
    } catch (const InvalidInput& error) {
        is_sound_ = dynamic_cast<const GrowthError*>(&error) == nullptr;
        throw;
    }
    world_.settle();
    is_sound_ = true;
    Experiment next = *experiment_;
    std::erase_if(next.events, [this](const SceneEvent& event) { return event.tick > world_.ticks(); });
    next.events.push_back({world_.ticks(), action});
    experiment_ = std::make_shared<const Experiment>(std::move(next));
    checkpoints_.erase(checkpoints_.lower_bound(world_.ticks()), checkpoints_.end());
    reschedule();
}

void Timeline::change(Experiment experiment) {
    const Tick differs = experiment.first_difference(*experiment_);
    if (differs <= experiment.scene.first_tick()) {
        world_ = start_of(experiment);
        is_sound_ = true;
    } else if (differs <= world_.ticks()) {
        is_sound_ = false;
    }
    experiment_ = std::make_shared<const Experiment>(std::move(experiment));
    checkpoints_.erase(checkpoints_.lower_bound(differs), checkpoints_.end());
    if (is_sound_) reschedule();
}

// Never the snapshot of the goal itself: its change set would list every limb as born.
void Timeline::approach(Tick goal) {
    const auto later = checkpoints_.lower_bound(goal);
    const bool can_go_on = is_sound_ && world_.ticks() <= goal;
    if (later != checkpoints_.begin()) {
        if (!can_go_on || std::prev(later)->first > world_.ticks()) restore(*std::prev(later)->second);
    } else if (!can_go_on) {
        world_ = start_of(*experiment_);
    }
    is_sound_ = true;
}

void Timeline::restore(const Checkpoint& checkpoint) {
    is_sound_ = false;
    world_ = World();  // So that there are never two large ones.
    world_ = checkpoint.saved->restore(SceneContents::of(experiment_->scene), *checkpoint.version, {});
    WorldState& state = WorldState::of(world_);
    state.keeps_traces = true;
    EventQueue::of(state).start(checkpoint.version, true);
    for (const auto& plant : state.plants()) plant->trace.edit() = checkpoint.traces.at(plant->id());
    reschedule();
    world_.settle();
    unsaved_work_ = {};
}

void Timeline::keep_checkpoint() {
    const auto start = std::chrono::steady_clock::now();
    unsaved_work_ = {};
    if (settings_.bytes == 0) return;
    WorldState& state = WorldState::of(world_);
    const detail::SceneVersion& version = EventQueue::of(state).version();
    std::ostringstream bytes;
    bytes.exceptions(std::ios::badbit);
    write_snapshot(SceneContents::of(experiment_->scene), version->species, state, bytes);
    Checkpoint checkpoint{
        std::make_shared<const detail::SavedWorld>(detail::hold(std::move(bytes).str()), "the history"),
        version,
        {}};
    checkpoint.bytes = checkpoint.saved->bytes().size();
    for (const auto& plant : state.plants())
        checkpoint.bytes += (checkpoint.traces[plant->id()] = *plant->trace).bytes();
    if (checkpoint.bytes <= settings_.bytes)
        checkpoints_[world_.ticks()] = std::make_shared<const Checkpoint>(std::move(checkpoint));
    thin_out();
    cost_of_saving_ = std::chrono::steady_clock::now() - start;
}

// The one whose loss leaves the shortest gap goes first, which keeps the rest evenly spread.
void Timeline::thin_out() {
    while (history_bytes() > settings_.bytes) {
        std::vector<Tick> ticks = kept_ticks();
        ticks.insert(ticks.begin(), experiment_->scene.first_tick());
        std::size_t least_missed = 1;
        for (std::size_t i = 2; i + 1 < ticks.size(); ++i) {
            if (ticks[i + 1] - ticks[i - 1] < ticks[least_missed + 1] - ticks[least_missed - 1])
                least_missed = i;
        }
        checkpoints_.erase(ticks[least_missed]);
    }
}

}  // namespace meristem
