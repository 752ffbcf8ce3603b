#include "commands.h"

#include <meristem/framework/errors.h>
#include <meristem/framework/plugin.h>
#include <meristem/framework/scene_files.h>
#include <meristem/rules/builtins.h>
#include <meristem/viewer/window.h>

#include "interruption.h"
#include "outputs.h"
#include "progress_bar.h"
#include "reports.h"

#include <iostream>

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
        catch_interruption();
        outputs_.record(world_);
    }

    [[nodiscard]] World& world() const { return world_; }

    void grow_to(Tick tick) {
        while (world_.ticks() < tick && !is_interrupted()) {
            world_.tick();
            outputs_.record(world_);
            progress_->update(world_);
        }
    }

    Result finish(const Outputs::WritePicture& picture = {},
                  const std::optional<FrameCost>& frame = std::nullopt) {
        progress_.reset();
        const bool is_complete = world_.ticks() >= last_;
        if (!is_complete) std::cerr << "Interrupted after tick " << world_.ticks() << " of " << last_ << '\n';
        outputs_.write_all(world_, picture);
        return {run_report(scene_, world_, frame, arguments_.json), is_complete};
    }

private:
    // Never freed: taking millions of limbs apart would only delay the exit.
    static std::optional<World>& lasting_world() {
        static auto* const world = new std::optional<World>;
        return *world;
    }

    const Arguments& arguments_;
    const Scene& scene_;
    Tick last_;
    World& world_;
    std::optional<ProgressBar> progress_;
    Outputs outputs_;
};

Result run(const Arguments& arguments, const Scene& scene, Tick last) {
    Run run(arguments, scene, last);
    run.grow_to(last);
    return run.finish();
}

#ifdef MERISTEM_HAS_VIEWER

// The last frame follows from the one before it, as it would in the viewer.
Result render(const Arguments& arguments, const Scene& scene) {
    Renderer renderer(arguments.size);
    renderer.look_from(scene.camera());
    renderer.set_full_detail(arguments.full_detail);
    Run run(arguments, scene, scene.last_tick());
    renderer.colour_by(run.world(), arguments.colour_by.value_or(scene.colour_by()));
    run.grow_to(scene.last_tick() - 1);
    FrameCost frame = renderer.draw(run.world());
    const Tick drawn = run.world().ticks();
    run.grow_to(scene.last_tick());
    if (run.world().ticks() > drawn) frame = renderer.draw_changes(run.world());
    return run.finish([&](std::ostream& out) { renderer.write_png(out); }, frame);
}

// The window's world runs ahead of what it shows; runs are exact, so growing it again gives that tick.
Result view(const Arguments& arguments, const Scene& scene) {
    catch_interruption();
    const Tick shown = meristem::view(
        scene, {arguments.size, arguments.paused, arguments.colour_by.value_or(scene.colour_by()),
                arguments.full_detail, is_interrupted});
    const bool was_interrupted = is_interrupted();
    forget_interruption();
    Result result = arguments.json || arguments.series || !arguments.outputs.empty()
                        ? run(arguments, scene, shown)
                        : Result{};
    result.is_complete = result.is_complete && !was_interrupted;
    return result;
}

Result show(const Arguments& arguments, const Scene& scene) {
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
        return Scene::load(arguments.scene, registry, arguments.options);
    } catch (const InvalidInput& error) {
        const std::string& cause = error.cause();
        const bool names_class = cause.starts_with("unknown rule type") ||
                                 cause.starts_with("unknown kind") ||
                                 cause.starts_with("unknown insect class");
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

Result execute(const Arguments& arguments) {
    Registry registry = builtin_registry();
    if (arguments.command == Command::list) return {list(arguments, registry)};
    for (const std::filesystem::path& plugin : arguments.plugins) load_plugin(plugin, registry);
    const Scene scene = load(arguments, registry);
    check_outputs(arguments, scene);
    if (arguments.command == Command::check)
        return {check_report(scene, scene.create_world(), arguments.json)};
    return arguments.command == Command::run ? run(arguments, scene, scene.last_tick())
                                             : show(arguments, scene);
}

}  // namespace meristem::cli
