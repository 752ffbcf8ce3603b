#include "commands.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/plugin.h>
#include <meristem/framework/scene_files.h>
#include <meristem/framework/schema.h>
#include <meristem/rules/builtins.h>
#include <meristem/rules/productions.h>
#include <meristem/viewer/film.h>
#include <meristem/viewer/window.h>

#include "interruption.h"
#include "launch.h"
#include "new_scene.h"
#include "outputs.h"
#include "progress_bar.h"
#include "reports.h"
#include "same_job.h"
#include "sweep/sweep.h"

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <sstream>

namespace meristem::cli {
namespace {

// One run of a scene, with the files that were asked for.
class Run {
public:
    Run(const Arguments& arguments, const Scene& scene, Tick last)
        : arguments_(arguments),
          scene_(scene),
          last_(last),
          world_(lasting_world().emplace(scene.create_world())),
          progress_(std::in_place, last),
          outputs_(arguments, scene, last) {
        if (arguments.word || arguments.drawn_word) check_words(scene, world_);
        catch_interruption();
        if (!collectives_.is_divided())
            world_.abandon_tick_when([this] { return is_tick_too_long_to_wait_for(); });
        outputs_.record(world_);
    }

    [[nodiscard]] World& world() const { return world_; }

    void grow_to(Tick tick) {
        while (world_.ticks() < tick && !collectives_.any(is_interrupted())) {
            if (!tick_unless_interrupted()) return;
            outputs_.record(world_);
            if (collectives_.is_first()) progress_->update(world_);
        }
    }

    Result finish(const Outputs::Pictures& pictures = {},
                  const std::optional<FrameCost>& frame = std::nullopt) {
        progress_.reset();
        const bool is_complete = world_.ticks() >= last_;
        if (!is_complete && collectives_.is_first())
            std::cerr << "Interrupted after tick " << world_.ticks() << " of " << last_ << '\n';
        if (frame || std::ranges::any_of(arguments_.outputs, is_mesh)) {
            for (const Warning& warning : blank_word_warnings(world_)) {
                if (collectives_.is_first()) outputs_.warnings().add(warning);
            }
        }
        outputs_.write_all(world_, pictures);
        if (arguments_.word || arguments_.drawn_word)
            return {word_report(world_, arguments_.drawn_word), is_complete};
        return {run_report(scene_, world_, frame, outputs_.warnings().all(), arguments_.json), is_complete};
    }

private:
    using Stopwatch = std::chrono::steady_clock;

    // Once it has taken longer than all before it, growing those again is the quicker way to stop.
    [[nodiscard]] bool is_tick_too_long_to_wait_for() const {
        constexpr std::chrono::milliseconds patience(500);
        return is_interrupted() && Stopwatch::now() - tick_began_ > tick_began_ - began_ + patience;
    }

    // Runs are exact, so a world that is left in the middle of a tick can be grown again to the one before.
    bool tick_unless_interrupted() {
        const Tick whole = world_.ticks();
        tick_began_ = Stopwatch::now();
        try {
            world_.tick();
            return true;
        } catch (const TickAbandoned&) {
            world_ = scene_.create_world();
            world_.run_to(whole);
            return false;
        }
    }

    // Never freed: taking millions of limbs apart would only delay the exit.
    static std::optional<World>& lasting_world() {
        static auto* const world = new std::optional<World>;
        return *world;
    }

    const Arguments& arguments_;
    const Scene& scene_;
    Tick last_;
    Stopwatch::time_point began_ = Stopwatch::now();
    Stopwatch::time_point tick_began_;
    World& world_;
    std::optional<ProgressBar> progress_;
    Outputs outputs_;
    detail::Collectives collectives_{arguments_.options.team};
};

Result run(const Arguments& arguments, const Scene& scene, Tick last) {
    Run run(arguments, scene, last);
    run.grow_to(last);
    return run.finish();
}

#ifdef MERISTEM_HAS_VIEWER

Lighting lighting_for(const Arguments& arguments, const Scene& scene) {
    Lighting lighting = scene.lighting();
    lighting.hour = arguments.hour.value_or(lighting.hour);
    lighting.wind = arguments.wind.value_or(lighting.wind);
    lighting.check();
    return lighting;
}

FilmSettings film_settings(const Arguments& arguments, const Scene& scene) {
    FilmSettings film{.size = arguments.size.value_or(ImageSize{}),
                      .turns = arguments.turns.value_or(0),
                      .colour_by = arguments.colour_by,
                      .lighting = lighting_for(arguments, scene),
                      .quality = arguments.quality.value_or(Quality::high),
                      .full_detail = arguments.full_detail};
    film.frames_a_second = arguments.fps.value_or(film.frames_a_second);
    film.seconds = arguments.seconds.value_or(film.seconds);
    if (std::ranges::any_of(arguments.outputs, is_film)) check_film(film);
    return film;
}

// The last frame follows from the one before it, as it would in the viewer.
FrameCost draw_last_tick(Run& run, const Scene& scene, const FilmSettings& settings, std::ostream& png) {
    Renderer renderer(settings.size);
    renderer.look_from(scene.camera());
    renderer.set_full_detail(settings.full_detail);
    renderer.set_quality(settings.quality);
    renderer.set_lighting(settings.lighting.value_or(scene.lighting()));
    renderer.colour_by(run.world(), settings.colour_by.value_or(scene.colour_by()));
    run.grow_to(scene.last_tick() - 1);
    FrameCost frame = renderer.draw(run.world());
    const Tick drawn = run.world().ticks();
    run.grow_to(scene.last_tick());
    if (run.world().ticks() > drawn) frame = renderer.draw_changes(run.world());
    renderer.write_png(Provenance::of(scene, run.world()), png);
    return frame;
}

Result render(const Arguments& arguments, const Scene& scene) {
    const FilmSettings settings = film_settings(arguments, scene);
    Run run(arguments, scene, scene.last_tick());
    std::ostringstream last_tick;
    last_tick.exceptions(std::ios::badbit);  // Or a lack of memory would cut it short in silence.
    const FrameCost frame = draw_last_tick(run, scene, settings, last_tick);
    const auto shoot = [&](const auto& write) {
        ProgressBar progress(scene.last_tick());
        FilmSettings watched = settings;
        watched.goes_on = [&](double share) {
            progress.update_drawing(share);
            return !is_interrupted();
        };
        write(watched);
    };
    const auto write_png = [&](std::ostream& out) {
        if (!arguments.stages) return void(out << last_tick.str());
        shoot([&](FilmSettings strip) {
            if (!arguments.size) strip.size = {std::min(*arguments.stages, 25) * 320, 420};
            write_stages(scene, *arguments.stages, out, strip);
        });
    };
    const auto save = [&](const std::filesystem::path& path) {
        shoot([&](const FilmSettings& film) { save_film(scene, path, film); });
    };
    Result result = run.finish({write_png, save}, frame);
    result.is_complete = result.is_complete && !is_interrupted();
    return result;
}

// The window's world may be in the middle of a tick; runs are exact, so growing it again gives the one shown.
Result view(const Arguments& arguments, const Scene& scene) {
    catch_interruption();
    WindowSettings settings{.size = arguments.size.value_or(WindowSettings{}.size),
                            .paused = arguments.paused,
                            .colour_by = arguments.colour_by.value_or(scene.colour_by()),
                            .full_detail = arguments.full_detail,
                            .should_close = is_interrupted,
                            .lighting = lighting_for(arguments, scene),
                            .quality = arguments.quality,
                            .scale = arguments.scale,
                            .starts_by_choosing = arguments.scene.empty()};
    if (arguments.history_mib)
        settings.history_bytes = std::min(*arguments.history_mib, std::size_t{1} << 30U) << 20U;
    std::optional<Scene> shown;
    if (arguments.json || arguments.word || arguments.drawn_word || arguments.series ||
        !arguments.outputs.empty())
        settings.on_close = [&](const Scene& replay) { shown = replay; };
    const Tick tick = meristem::view(scene, settings);
    const bool was_interrupted = is_interrupted();
    forget_interruption();
    Result result = shown ? run(arguments, *shown, tick) : Result{};
    result.is_complete = result.is_complete && !was_interrupted;
    return result;
}

Result show(const Arguments& arguments, const Scene& scene) {
    // Mesa's software OpenGL has threads of its own, one for each core unless it is told. With 0 it draws on
    // ours.
    if (const int threads = std::min(arguments.options.threads, usual_threads(nullptr)); threads > 0)
        setenv("LP_NUM_THREADS", std::to_string(threads == 1 ? 0 : threads).c_str(), 0);
    return arguments.command == Command::view ? view(arguments, scene) : render(arguments, scene);
}

#else

Result show(const Arguments& /*arguments*/, const Scene& /*scene*/) {
    throw std::runtime_error(
        "this copy was built without graphics; 'meristem run --out FILE.glb' exports a mesh");
}

#endif

// A name that is nothing like a known one is more likely a plug-in's than a slip.
Scene load(const Arguments& arguments, const Registry& registry) {
    try {
        const bool is_yet_to_be_chosen = arguments.command == Command::view && arguments.scene.empty();
        return Scene::load(is_yet_to_be_chosen ? "apple" : arguments.scene, registry, arguments.options);
    } catch (const InvalidInput& error) {
        const std::string& cause = error.cause();
        const bool names_class =
            cause.starts_with("unknown rule type") || cause.starts_with("unknown kind") ||
            cause.starts_with("unknown insect class") ||
            (cause.starts_with("unknown key") && cause.find("' in a scene") != std::string::npos &&
             cause.find("' in a scene that") == std::string::npos);
        if (!names_class || cause.find("did you mean") != std::string::npos) throw;
        throw InvalidInput(error.where(), cause + "; a class of your own needs --plugin");
    }
}

std::string list(const Arguments& arguments, const Registry& registry) {
    std::vector<SceneListing> scenes;
    for (const ShippedScene& scene : shipped_scenes())
        scenes.push_back({scene.name, Scene::load(scene.path.string(), registry).title()});
    return list_report(scenes, arguments.json);
}

}  // namespace

Result execute(Arguments arguments) {
    if ((arguments.command == Command::view || arguments.command == Command::render) && is_one_of_several())
        throw InvalidInput(
            "pictures are drawn by one process: run the scene with --out FILE.meristem, and open that "
            "without mpirun");
    std::cerr << note_on_binding(arguments.options.threads, arguments.options.team);
    if (arguments.options.team && arguments.options.threads == 0)
        arguments.options.threads = usual_threads(arguments.options.team.get());
    if (arguments.command == Command::create) return {write_new_scene(arguments.scene, arguments.json)};
    Registry registry = builtin_registry();
    if (arguments.command == Command::list) return {list(arguments, registry)};
    for (const std::filesystem::path& plugin : arguments.plugins) load_plugin(plugin, registry);
    if (arguments.command == Command::schema) return {scene_schema(registry)};
    if (arguments.command == Command::sweep) return sweep(arguments, registry);
    const Scene scene = load(arguments, registry);
    require_same_job(arguments, scene);
    if (detail::Collectives(arguments.options.team).is_first()) {
        for (const Warning& warning : scene.warnings()) std::cerr << warning.text() + '\n';
    }
    check_outputs(arguments, scene);
    if (arguments.command == Command::check)
        return {check_report(scene, scene.create_world(), arguments.json)};
    return arguments.command == Command::run ? run(arguments, scene, scene.last_tick())
                                             : show(arguments, scene);
}

}  // namespace meristem::cli
