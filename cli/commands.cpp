#include "commands.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/plugin.h>
#include <meristem/framework/scene_files.h>
#include <meristem/framework/schema.h>
#include <meristem/rules/builtins.h>

#include "graphics.h"
#include "launch.h"
#include "new_scene.h"
#include "outputs.h"
#include "reports.h"
#include "run.h"
#include "same_job.h"
#include "sweep/sweep.h"

#include <iostream>

namespace meristem::cli {
namespace {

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
    if (arguments.command == Command::run) return run(arguments, scene, scene.last_tick());
    return graphics("; 'meristem run --out FILE.glb' exports a mesh").show(arguments, scene);
}

}  // namespace meristem::cli
