#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/replay.h>
#include <meristem/framework/detail/session/revision.h>
#include <meristem/framework/detail/session/saved_world.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/laboratory.h>
#include <meristem/framework/output_file.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace meristem {

using detail::CarriedEvent;
using detail::Reloading;
using detail::SceneContents;

namespace {

std::string name_of(const EventAction& action) {
    return std::visit(
        detail::Overloaded{
            [](const CutLimb& /*cut*/) { return std::string("the cut"); },
            [](const TendPlant& task) {
                return fmt::format("'{}'", tending::operation_types()[task.operation.index()].name);
            },
            [](const PlaceInsect& insect) { return "placing the " + insect.species; },
            [](const AddPlant& plant) { return "planting the " + plant.species; },
            [](const SetParameters& set) {
                return "setting " + (set.values.size() == 1 ? set.values.begin()->first : "parameters");
            },
            [](const SwitchRule& flip) {
                return fmt::format("switching '{}' {}", flip.rule, flip.on ? "on" : "off");
            },
            [](const ReloadFiles& /*reload*/) { return std::string("the reload"); }},
        action);
}

bool is_reload(const SceneEvent& event) {
    return std::holds_alternative<ReloadFiles>(event.action);
}

std::string news_of_reload(const Reloading& reloading, const std::string& obstacle, const Experiment& after) {
    std::string text = obstacle.empty()
                           ? "Reloaded. The plants follow the new rules from here on."
                           : fmt::format("Reloaded, and regrown from the start, because {}.", obstacle);
    if (!reloading.rewritten.empty())
        text += fmt::format(" The file takes the place of what you set for {}.",
                            fmt::join(reloading.rewritten, ", "));
    if (const std::string kept = detail::tally_of(detail::work_on_plants(after));
        !obstacle.empty() && !kept.empty())
        text += fmt::format(" Kept: {}.", kept);
    if (!after.set_aside.empty())
        text += fmt::format(
            " Gone, since the plants have changed: {}. Undo brings everything back, and the next "
            "reload tries again.",
            detail::tally_of(after.set_aside));
    return text;
}

}  // namespace

Laboratory::Laboratory(const Scene& scene, const HistorySettings& settings)
    : timeline_(Experiment::of(scene), settings), saved_(*timeline_.experiment()) {}

Tick Laboratory::last_tick() const {
    const SceneContents& scene = SceneContents::of(timeline_.experiment()->scene);
    const Tick revised = timeline_.version().plain().last_tick();
    if (!scene.saved && revised != scene.plain().last_tick) return revised;
    const std::optional<Scene>& replay = timeline_.experiment()->replay;
    return replay && replay->last_tick() != replay->played()->last_tick() ? replay->last_tick()
                                                                          : scene.last_tick;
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

void Laboratory::remember_fresh_start(Step before) {
    before.hides_unsaved_work =
        is_unsaved(before.experiment) && !std::ranges::all_of(before.experiment.events, is_reload);
    remember(std::move(before));
}

void Laboratory::go_to(Experiment experiment, Tick goal) {
    timeline_.change(std::move(experiment));
    seek(goal);
}

void Laboratory::perform(const EventAction& action) {
    const Tick now = world().ticks();
    const auto later = std::ranges::count_if(timeline_.experiment()->events,
                                             [now](const SceneEvent& event) { return event.tick > now; });
    try {
        timeline_.perform(action);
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
               return event.tick == 0 && detail::makes_version(event.action);
           });
}

void Laboratory::act(const EventAction& action, bool continues) {
    attempt([&] {
        Step before = present(name_of(action));
        if (std::holds_alternative<SetParameters>(action) && is_untouched()) {
            Experiment changed = before.experiment;
            changed.events.push_back({0, action});
            Experiment fresh = detail::restarted(changed);
            fresh.set_aside = changed.set_aside;
            go_to(std::move(fresh), 0);
            before.hides_unsaved_work = true;
        } else {
            perform(action);
        }
        if (!continues || to_undo() != before.name) remember(std::move(before));
    });
}

void Laboratory::start_over(Step before, Experiment fresh, Tick goal, const char* done) {
    SceneEvents lost = detail::work_on_plants(before.experiment);
    const SceneEvents kept = detail::work_on_plants(fresh);
    std::erase_if(lost,
                  [&](const SceneEvent& event) { return std::ranges::find(kept, event) != kept.end(); });
    go_to(std::move(fresh), goal);
    remember_fresh_start(std::move(before));
    if (!lost.empty())
        notice_ = {fmt::format("{}. Gone: {}. Undo brings everything back.", done, detail::tally_of(lost))};
}

void Laboratory::restart(std::optional<std::uint64_t> seed) {
    attempt([&] {
        const Step before = present(seed ? "the new seed" : "the restart");
        if (!seed && before.experiment.events.empty() && before.experiment.set_aside.empty()) return seek(0);
        start_over(before, detail::restarted(before.experiment, seed), 0, "Restarted");
    });
}

void Laboratory::regrow() {
    attempt([&] {
        const Step before = present("the regrowing");
        start_over(before, detail::restarted(before.experiment), before.tick, "Regrown");
    });
}

std::string Laboratory::take_up(const Reloading& reloading, const Step& before) {
    const Experiment& earlier = before.experiment;
    std::vector<CarriedEvent> work = detail::to_carry(timeline_, detail::work_on_plants(earlier));
    work.insert(work.end(), earlier.set_aside.begin(), earlier.set_aside.end());
    SceneEvents later = earlier.events;
    std::erase_if(later,
                  [&](const SceneEvent& event) { return event.tick <= before.tick || is_reload(event); });
    const std::vector<CarriedEvent> to_come = detail::to_carry(timeline_, later);
    // A new planting starts with the parameters of the present tick.
    std::ranges::copy_if(to_come, std::back_inserter(work), [](const CarriedEvent& carried) {
        return std::holds_alternative<SetParameters>(carried.event.action);
    });

    if (reloading.needs_regrowing || is_untouched()) {
        go_to(reloading.regrown(earlier, work), before.tick);
        return reloading.needs_regrowing ? "the planting has changed" : "";
    }
    if (!earlier.set_aside.empty()) {
        Experiment fresh = reloading.regrown(earlier, work);
        if (fresh.set_aside.size() < earlier.set_aside.size()) {
            go_to(std::move(fresh), before.tick);
            return "more of what you did can apply again";
        }
    }
    try {
        for (const EventAction& action : reloading.actions) perform(action);
    } catch (const GrowthError& error) {
        go_to(reloading.regrown(earlier, work), before.tick);
        return error.cause();
    }
    if (!to_come.empty()) go_to(detail::carried_into(*timeline_.experiment(), to_come), before.tick);
    return "";
}

void Laboratory::reload() {
    attempt([&] {
        Step before = present("the reload");
        has_broken_file_ = true;
        const Reloading reloading(SceneContents::of(timeline_.version()));
        has_broken_file_ = false;
        if (reloading.actions.empty() && !reloading.needs_regrowing)
            return void(notice_ = {"Reloaded; nothing has changed."});
        const std::string obstacle = take_up(reloading, before);
        notice_ = {news_of_reload(reloading, obstacle, *timeline_.experiment())};
        remember_fresh_start(std::move(before));
    });
}

void Laboratory::open(const std::function<Scene()>& load) {
    attempt([&] {
        Step before = present("opening the scene");
        const bool leaves_work = has_unsaved_events();
        go_to(Experiment::of(load()), 0);
        remember_fresh_start(std::move(before));
        saved_ = *timeline_.experiment();
        has_broken_file_ = false;
        if (leaves_work) notice_ = {"What you did to the scene before is not saved. Undo goes back to it."};
    });
}

// Within one scene it stays in the present, to show how things would have turned out.
void Laboratory::take_step(std::vector<Step>& from, std::vector<Step>& to, const char* verb) {
    if (from.empty()) return;
    attempt([&] {
        const Step step = from.back();
        Step now = present(step.name);
        now.hides_unsaved_work = step.hides_unsaved_work;
        const bool is_same_scene = step.experiment.scene == now.experiment.scene;
        go_to(step.experiment,
              is_same_scene
                  ? std::max(now.tick, step.experiment.first_difference(now.experiment) % detail::never)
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

bool Laboratory::is_unsaved(const Experiment& experiment) const {
    return !experiment.events.empty() && experiment.first_difference(saved_) != detail::never;
}

bool Laboratory::has_unsaved_events() const {
    return is_unsaved(*timeline_.experiment()) || std::ranges::any_of(undone_by_, &Step::hides_unsaved_work);
}

void Laboratory::mark_saved() {
    saved_ = *timeline_.experiment();
    for (Step& step : undone_by_) step.hides_unsaved_work = false;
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
            mark_saved();
        } else if (extension == ".meristem") {
            const Scene whole = experiment.as_scene(std::max(last_tick(), world().ticks()));
            write_file(path, [&](std::ostream& out) {
                write_snapshot(SceneContents::of(whole), timeline_.version().all_species(),
                               detail::WorldState::of(world()), out);
            });
            mark_saved();
        } else {
            save_world(timeline_.version(), world(), path);
        }
        notice_ = {"Wrote " + path.string() +
                       (has_broken_file_
                            ? ". The scene's file still has an error, so this follows its last good text."
                            : ""),
                   has_broken_file_};
    });
}

}  // namespace meristem
