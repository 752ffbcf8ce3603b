#pragma once

#include <meristem/framework/events.h>
#include <meristem/framework/scene.h>

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace meristem {

namespace detail {

struct Checkpoint;

/// Tells a plant from others, even when a change to the planting has changed their numbers.
struct PlantName {
    std::string species;
    std::optional<std::pair<double, double>> planted_at{};  ///< The x and z of one that the user added.
    std::size_t rank = 0;                                   ///< Among those that are alike in the other two.

    friend bool operator==(const PlantName&, const PlantName&) = default;
};

/// An event on its way from one world to another.
struct CarriedEvent {
    SceneEvent event;
    std::optional<PlantName> plant{};  ///< Of the limb that it names, if that is known.
};

}  // namespace detail

/// A scene, and what a user has done to it. Runs are exact, so these decide the world at every tick.
struct Experiment {
    /// The events of a scene that plays another become the user's own, to be undone and added to.
    [[nodiscard]] static Experiment of(const Scene& scene);

    Scene scene;
    SceneEvents events{};
    /// What a reload could not keep. The file may have been half written, so the next reload tries again.
    std::vector<detail::CarriedEvent> set_aside{};
    /// The file that was opened, if that only plays `scene`. It has its own end, title and warnings.
    std::optional<Scene> replay{};

    /// The first tick at which their worlds may differ; beyond any run if there is none.
    [[nodiscard]] Tick first_difference(const Experiment& other) const;
    /// A scene that plays this one's with these events, and ends at that tick. Throws InvalidInput.
    [[nodiscard]] Scene as_scene(Tick last) const;
    /// Of the scene as the events have left it: see Timeline::version.
    [[nodiscard]] std::vector<Warning> warnings(const Scene& version) const;
};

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
    /// The scene as events have left it: with other parameters, texts, or rules switched off.
    [[nodiscard]] Scene version() const;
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
    [[nodiscard]] static World start_of(const Experiment& experiment);
    void reschedule();
    void restore(const detail::Checkpoint& checkpoint);
    void keep_checkpoint();
    void thin_out();

    HistorySettings settings_;
    std::shared_ptr<const Experiment> experiment_;
    World world_;
    bool is_sound_ = true;
    std::map<Tick, std::shared_ptr<const detail::Checkpoint>> checkpoints_;
    std::chrono::duration<double> unsaved_work_{};
    std::chrono::duration<double> cost_of_saving_{};
};

}  // namespace meristem
