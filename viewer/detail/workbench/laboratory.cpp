#include <meristem/framework/detail/events/replay.h>
#include <meristem/framework/detail/snapshot/saved_world.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/output_file.h>
#include <meristem/viewer/detail/workbench/laboratory.h>
#include <meristem/viewer/detail/workbench/revision.h>

#include <fmt/core.h>

namespace meristem::detail {
namespace {

std::string name_of(const Deed& deed) {
    return std::visit(
        Overloaded{[](const CutLimb& /*cut*/) { return std::string("the cut"); },
                   [](const PlaceInsect& insect) { return "placing the " + insect.species; },
                   [](const AddPlant& plant) { return "planting the " + plant.species; },
                   [](const SetParameters& set) {
                       return "setting " +
                              (set.values.size() == 1 ? set.values.begin()->first : "parameters");
                   },
                   [](const SwitchRule& flip) {
                       return fmt::format("switching '{}' {}", flip.rule, flip.on ? "on" : "off");
                   },
                   [](const ReloadFiles& /*reload*/) { return std::string("the reload"); }},
        deed);
}

}  // namespace

Laboratory::Laboratory(const Scene& scene, const HistorySettings& settings)
    : timeline_(experiment_of(scene), settings), saved_(*timeline_.experiment()) {}

Tick Laboratory::last_tick() const {
    const SceneContents& scene = SceneContents::of(timeline_.experiment()->scene);
    const Tick revised = timeline_.edition()->plain().last_tick;
    return scene.saved || revised == scene.plain().last_tick ? scene.last_tick : revised;
}

void Laboratory::seek(Tick goal) {
    goal_ = std::max(goal, timeline_.experiment()->scene.first_tick());
    failure_ = nullptr;
}

void Laboratory::tick() {
    if (goal_) timeline_.approach(*goal_);
    const Tick before = world().ticks();
    try {
        if (goal_ != before) timeline_.tick();
    } catch (const std::exception& error) {
        seek(before);
        failure_ = std::current_exception();
        notice_ = {error.what(), true};
        return;
    }
    if (!goal_) on_change();
    if (goal_ == world().ticks()) goal_.reset();
}

void Laboratory::attempt(const std::function<void()>& action) {
    try {
        action();
    } catch (const InvalidInput& error) {
        notice_ = {error.where().file.starts_with("--set") ? error.cause() : error.what(), true};
    } catch (const std::exception& error) {
        notice_ = {error.what(), true};
    }
}

Laboratory::Step Laboratory::present(std::string name) const {
    return {std::move(name), *timeline_.experiment(), goal_.value_or(timeline_.world().ticks())};
}

void Laboratory::remember(Step before) {
    undone_by_.push_back(std::move(before));
    redone_by_.clear();
}

void Laboratory::go_to(Experiment experiment, Tick goal) {
    timeline_.change(std::move(experiment));
    seek(goal);
}

void Laboratory::perform(const Deed& deed) {
    const Tick now = world().ticks();
    const auto later = std::ranges::count_if(timeline_.experiment()->events,
                                             [now](const SceneEvent& event) { return event.tick > now; });
    try {
        timeline_.perform(deed);
    } catch (const GrowthError&) {
        seek(now);
        throw;
    }
    failure_ = nullptr;
    if (later > 0) notice_ = {"This takes the place of what you did in later ticks. Undo brings that back."};
    on_change();
}

// Then a change can reach what is only read at planting.
bool Laboratory::is_untouched() const {
    const Experiment& experiment = *timeline_.experiment();
    const SceneContents& scene = SceneContents::of(experiment.scene);
    return timeline_.world().ticks() == 0 && !scene.saved && !scene.played &&
           std::ranges::all_of(experiment.events, [](const SceneEvent& event) {
               return event.tick == 0 && makes_edition(event.deed);
           });
}

void Laboratory::act(const Deed& deed, bool continues) {
    attempt([&] {
        Step before = present(name_of(deed));
        if (std::holds_alternative<SetParameters>(deed) && is_untouched()) {
            Experiment changed = before.experiment;
            changed.events.push_back({0, deed});
            go_to(restarted(changed), 0);
        } else {
            perform(deed);
        }
        if (!continues || to_undo() != before.name) remember(std::move(before));
    });
}

void Laboratory::restart(std::optional<std::uint64_t> seed) {
    attempt([&] {
        Step before = present(seed ? "the new seed" : "the restart");
        if (!seed && before.experiment.events.empty()) return seek(0);
        go_to(restarted(before.experiment, seed), 0);
        remember(std::move(before));
    });
}

void Laboratory::regrow() {
    attempt([&] {
        Step before = present("the regrowing");
        go_to(restarted(before.experiment), before.tick);
        remember(std::move(before));
    });
}

void Laboratory::reload() {
    attempt([&] {
        Step before = present("the reload");
        has_broken_file_ = true;
        const Reloading reloading(*timeline_.edition());
        has_broken_file_ = false;
        notice_ = {"Reloaded. The plants follow the new rules from here on."};
        if (reloading.deeds.empty() && !reloading.needs_regrowing)
            return void(notice_ = {"Reloaded; nothing has changed."});
        std::string obstacle = reloading.needs_regrowing ? "the planting has changed" : "";
        const bool starts_anew = is_untouched();
        try {
            for (const Deed& deed : starts_anew ? std::vector<Deed>{} : reloading.deeds) perform(deed);
        } catch (const GrowthError& error) {
            obstacle = error.cause();
        }
        if (starts_anew || !obstacle.empty()) go_to(reloading.regrown(before.experiment), before.tick);
        if (!obstacle.empty())
            notice_ = {fmt::format("Reloaded, and regrown from the start, because {}.", obstacle)};
        remember(std::move(before));
    });
}

void Laboratory::open(const std::function<Scene()>& load) {
    attempt([&] {
        Step before = present("opening the scene");
        go_to(experiment_of(load()), 0);
        saved_ = *timeline_.experiment();
        has_broken_file_ = false;
        remember(std::move(before));
    });
}

// Within one scene it stays in the present, to show how things would have turned out.
void Laboratory::take_step(std::vector<Step>& from, std::vector<Step>& to, const char* verb) {
    if (from.empty()) return;
    attempt([&] {
        const Step step = from.back();
        Step now = present(step.name);
        const bool is_same_scene =
            &SceneContents::of(step.experiment.scene) == &SceneContents::of(now.experiment.scene);
        go_to(step.experiment,
              is_same_scene ? std::max(now.tick, step.experiment.first_difference(now.experiment) % never)
                            : step.tick);
        from.pop_back();
        to.push_back(std::move(now));
        notice_ = {fmt::format("{} {}.", verb, step.name)};
    });
}

void Laboratory::undo() {
    take_step(undone_by_, redone_by_, "Undid");
}

void Laboratory::redo() {
    take_step(redone_by_, undone_by_, "Redid");
}

bool Laboratory::has_unsaved_events() const {
    return !timeline_.experiment()->events.empty() &&
           timeline_.experiment()->first_difference(saved_) != never;
}

void Laboratory::save(const std::filesystem::path& path) {
    attempt([&] {
        const Experiment& experiment = *timeline_.experiment();
        const SceneContents& scene = SceneContents::of(experiment.scene);
        const std::string extension = extension_of(path);
        check_writable(path, experiment.scene.files());
        if (extension == ".yaml" || extension == ".yml") {
            if (scene.saved) check_writable(path, {scene.saved->file()});
            const std::string text =
                replay_text(scene, experiment.events, world().ticks(), path.parent_path());
            write_file(path, [&](std::ostream& out) { out << text; });
            saved_ = experiment;
        } else if (extension == ".meristem") {
            const Scene whole = experiment.events.empty()
                                    ? experiment.scene
                                    : replay_scene(experiment.scene, experiment.events,
                                                   std::max(last_tick(), world().ticks()));
            write_file(path, [&](std::ostream& out) {
                write_snapshot(SceneContents::of(whole), timeline_.edition()->species,
                               WorldState::of(world()), out);
            });
            saved_ = experiment;
        } else {
            save_world(SceneContents::wrap(timeline_.edition()), world(), path);
        }
        notice_ = {"Wrote " + path.string() +
                       (has_broken_file_
                            ? ". The scene's file still has an error, so this follows its last good text."
                            : ""),
                   has_broken_file_};
    });
}

}  // namespace meristem::detail
