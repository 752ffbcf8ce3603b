#pragma once

#include <meristem/framework/timeline.h>

#include <exception>
#include <filesystem>
#include <functional>

namespace meristem {

namespace detail {
struct Reloading;
}

struct Notice {
    std::string text;
    bool is_error = false;
};

/// What a user can do to an experiment, with undo and redo. What goes wrong becomes a notice, and leaves the
/// world as it was. It knows nothing of threads or windows.
class Laboratory {
public:
    /// Throws InvalidInput if the scene cannot be planted.
    explicit Laboratory(const Scene& scene, const HistorySettings& settings = {});

    [[nodiscard]] Timeline& timeline() { return timeline_; }
    [[nodiscard]] World& world() { return timeline_.world(); }

    /// While there is one, the world is not the one to show: call `tick` until there is none.
    [[nodiscard]] std::optional<Tick> goal() const { return goal_; }
    /// If a rule fails, it heads for the tick before.
    void tick();
    void seek(Tick goal);

    /// @name Steps that can be undone
    /// Call them only while there is no goal.
    /// @{
    /// An action that `continues` the last, as a slider does while it is dragged, is undone with it.
    void act(const EventAction& action, bool continues = false);
    void restart(std::optional<std::uint64_t> seed = std::nullopt);
    /// Restarts, and heads for the present tick.
    void regrow();
    /// From the files on disk; in place if it can. It keeps all that the user did and that can still apply.
    void reload();
    void open(const std::function<Scene()>& load);
    /// @}
    void undo();
    void redo();
    /// Empty if there is nothing.
    [[nodiscard]] std::string to_undo() const { return undone_by_.empty() ? "" : undone_by_.back().name; }
    [[nodiscard]] std::string to_redo() const { return redone_by_.empty() ? "" : redone_by_.back().name; }

    /// By its extension: the events as a .yaml, or anything that `save_world` writes.
    void save(const std::filesystem::path& path);
    /// Also if a restart, a reload or another scene has taken their place since the last save.
    [[nodiscard]] bool has_unsaved_events() const;

    /// Where the run ends, which a parameter may have changed.
    [[nodiscard]] Tick last_tick() const;
    /// What keeps the world from going on, if anything does.
    [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }
    [[nodiscard]] std::optional<Notice> take_notice() { return std::exchange(notice_, std::nullopt); }

    /// Called after each tick and action, unless there is a goal, while the change set says what it did.
    std::function<void()> on_change = [] {};

private:
    struct Step {
        std::string name;
        Experiment experiment;
        Tick tick = 0;
        bool hides_unsaved_work = false;  ///< After it, the events alone do not tell that there is any.
    };

    void attempt(const std::function<void()>& action);
    [[nodiscard]] Step present(std::string name) const;
    void remember(Step before);
    /// For a step that leads to another scene, or plants this one anew.
    void remember_fresh_start(Step before);
    void start_over(Step before, Experiment fresh, Tick goal, const char* done);
    /// Returns why the plants had to be regrown, if they had.
    std::string take_up(const detail::Reloading& reloading, const Step& before);
    void mark_saved();
    [[nodiscard]] bool is_unsaved(const Experiment& experiment) const;
    void perform(const EventAction& action);
    void go_to(Experiment experiment, Tick goal);
    void take_step(std::vector<Step>& from, std::vector<Step>& to, const char* verb);
    [[nodiscard]] bool is_untouched() const;

    Timeline timeline_;
    std::optional<Tick> goal_;
    std::vector<Step> undone_by_;
    std::vector<Step> redone_by_;
    Experiment saved_;
    bool has_broken_file_ = false;
    std::exception_ptr failure_;
    std::optional<Notice> notice_;
};

}  // namespace meristem
