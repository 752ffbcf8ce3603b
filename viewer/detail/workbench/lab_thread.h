#pragma once

#include <meristem/framework/inspection.h>
#include <meristem/framework/laboratory.h>
#include <meristem/viewer/detail/world_scene_graph.h>

#include <thread>

namespace meristem::detail {

struct PlotSample {
    Tick tick = 0;
    double time = 0.0;
    std::vector<Measurement> values;
};

/// How things stand in the laboratory. It is a copy, so panels never wait for a tick.
struct LabStatus {
    std::shared_ptr<const Experiment> experiment;
    std::optional<Scene> version;
    Tick tick = 0;
    Tick last_tick = 0;
    double time = 0.0;
    std::optional<Vec3> sun;
    std::optional<Tick> goal;
    std::size_t limbs = 0;
    std::size_t insects = 0;
    std::vector<Warning> warnings;
    std::vector<RuleTally> rules;
    std::vector<std::string> colourings;
    std::optional<LimbReport> limb;
    std::string to_undo;
    std::string to_redo;
    bool has_unsaved_events = false;
    std::exception_ptr failure;
    std::size_t commands_done = 0;
};

struct LabReport {
    LabStatus status;
    /// At most one of these two.
    std::optional<SceneGraphUpdate> changes;
    std::unique_ptr<WorldSceneGraph> picture;
    std::vector<PlotSample> samples;
    std::optional<Notice> notice;
    bool is_played = false;  ///< It is of a tick that should wait its turn to be shown.
};

/// Runs a laboratory on a thread of its own, and queues reports of it.
class LabThread {
public:
    using Command = std::function<void(Laboratory&)>;

    /// Throws InvalidInput if the scene cannot be planted, or coloured so.
    LabThread(const Scene& scene, const HistorySettings& history, const std::string& colour_by);
    LabThread(const LabThread&) = delete;
    LabThread& operator=(const LabThread&) = delete;
    /// A long tick is left to end by itself.
    ~LabThread();

    /// It runs after those before it, and once the laboratory has reached any goal, unless it `redirects`.
    void post(Command command, bool redirects = false);
    void colour_by(const std::string& name);
    void inspect(std::optional<LimbId> limb);
    [[nodiscard]] std::size_t commands_posted() const { return commands_posted_; }

    /// Lets the world run as far as this tick, with no more than so many reports waiting.
    void allow(Tick last, std::size_t ahead);
    /// The oldest. One that is played waits until it `is_due`, or has others behind it that are not.
    [[nodiscard]] std::optional<LabReport> take(bool is_due);

private:
    class Worker;

    std::shared_ptr<Worker> worker_;
    std::size_t commands_posted_ = 0;
    std::thread thread_;
};

}  // namespace meristem::detail
