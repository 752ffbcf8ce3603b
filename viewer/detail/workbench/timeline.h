#pragma once

#include <meristem/framework/detail/engine/trace.h>
#include <meristem/viewer/detail/workbench/experiment.h>

#include <chrono>

namespace meristem::detail {

class SavedWorld;

struct HistorySettings {
    std::size_t bytes = std::size_t{512} << 20U;
    /// A snapshot is kept once it would spare this much work, and several times what it costs.
    std::chrono::duration<double> worth_keeping{0.05};
};

/// The world of one experiment, which goes back in time by restoring a snapshot and ticking on from there.
class Timeline {
public:
    /// Throws InvalidInput if the scene cannot be planted.
    Timeline(Experiment experiment, const HistorySettings& settings);

    [[nodiscard]] const std::shared_ptr<const Experiment>& experiment() const { return experiment_; }
    [[nodiscard]] World& world() { return world_; }
    [[nodiscard]] const World& world() const { return world_; }
    [[nodiscard]] const SceneVersion& version() const;
    [[nodiscard]] std::size_t history_bytes() const;
    [[nodiscard]] std::vector<Tick> kept_ticks() const;

    /// After either has thrown, call `approach`.
    void tick();
    /// Now, and in place of any later events. The change set then lists what it did.
    void perform(const EventAction& action);
    /// Call `approach` next. If this throws, nothing has changed.
    void change(Experiment experiment);
    /// Puts the world where ticking on reaches this tick soonest.
    void approach(Tick goal);

private:
    struct Checkpoint {
        std::shared_ptr<const SavedWorld> saved;
        SceneVersion version;
        std::map<PlantId, Trace> traces;
        std::size_t bytes = 0;
    };

    [[nodiscard]] static World start_of(const Experiment& experiment);
    void reschedule();
    void restore(const Checkpoint& checkpoint);
    void keep_checkpoint();
    void thin_out();

    HistorySettings settings_;
    std::shared_ptr<const Experiment> experiment_;
    World world_;
    bool is_sound_ = true;
    std::map<Tick, Checkpoint> checkpoints_;
    std::chrono::duration<double> unsaved_work_{};
    std::chrono::duration<double> cost_of_saving_{};
};

}  // namespace meristem::detail
