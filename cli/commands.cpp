#include "commands.h"

#include <meristem/framework/errors.h>
#include <meristem/framework/limb_table.h>
#include <meristem/framework/scene_files.h>
#include <meristem/rules/builtins.h>
#include <meristem/viewer/window.h>

#include "output_file.h"
#include "progress_bar.h"
#include "reports.h"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>

namespace meristem::cli {
namespace {

namespace fs = std::filesystem;

enum class Format { csv, png };

Format format_of(const fs::path& path) {
    std::string extension = path.extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    if (extension == ".csv") return Format::csv;
    if (extension == ".png") return Format::png;
    throw InvalidInput(fmt::format("cannot write '{}': the extension must be .csv or .png", path.string()));
}

void check_outputs(const Arguments& arguments) {
    bool has_picture = false;
    for (const fs::path& path : arguments.outputs) {
        has_picture = has_picture || format_of(path) == Format::png;
        check_writable(path);
    }
    if (has_picture && arguments.command != Command::render)
        throw InvalidInput("pictures are made by 'meristem render'");
    if (!has_picture && arguments.command == Command::render)
        throw InvalidInput("render needs --out FILE.png");
}

void write_outputs(const Arguments& arguments, const World& world, const Renderer* renderer) {
    for (const fs::path& path : arguments.outputs) {
        write_file(path, [&](std::ostream& out) {
            if (format_of(path) == Format::csv) return write_limb_table(world, out);
            if (renderer != nullptr) renderer->write_png(out);
        });
        std::cerr << "Wrote " << path.string() << '\n';
    }
}

// The world is never freed: taking millions of limbs apart would only delay the exit.
World& grow(const Scene& scene, Tick last) {
    static auto* const world = new std::optional<World>;
    World& growing = world->emplace(scene.create_world());
    ProgressBar progress(last);
    while (growing.ticks() < last) {
        growing.tick();
        progress.update(growing);
    }
    return growing;
}

std::string run(const Arguments& arguments, const Scene& scene, Tick last) {
    const World& world = grow(scene, last);
    write_outputs(arguments, world, nullptr);
    return run_report(scene, world, std::nullopt, arguments.json);
}

// The last frame follows from the one before it, as it would in the viewer.
std::string render(const Arguments& arguments, const Scene& scene) {
    Renderer renderer(arguments.size);
    World& world = grow(scene, scene.last_tick() - 1);
    renderer.colour_by(world, arguments.colour_by.value_or(scene.colour_by()));
    FrameCost frame = renderer.draw(world);
    if (world.ticks() < scene.last_tick()) {
        world.tick();
        frame = renderer.draw_changes(world);
    }
    write_outputs(arguments, world, &renderer);
    return run_report(scene, world, frame, arguments.json);
}

// The window's world runs ahead of what it shows; runs are exact, so growing it again gives that tick.
std::string view(const Arguments& arguments, const Scene& scene) {
    const Tick shown = meristem::view(
        scene, {arguments.size, arguments.paused, arguments.colour_by.value_or(scene.colour_by())});
    return arguments.json || !arguments.outputs.empty() ? run(arguments, scene, shown) : "";
}

std::string list(const Arguments& arguments, const Registry& registry) {
    std::vector<SceneListing> scenes;
    for (const ShippedScene& scene : shipped_scenes()) {
        scenes.push_back({scene.name, Scene::load(scene.path.string(), registry).title()});
    }
    return list_report(scenes, arguments.json);
}

}  // namespace

std::string execute(const Arguments& arguments) {
    const Registry registry = builtin_registry();
    if (arguments.command == Command::list) return list(arguments, registry);
    const Scene scene = Scene::load(arguments.scene, registry, arguments.options);
    check_outputs(arguments);
    switch (arguments.command) {
        case Command::view: return view(arguments, scene);
        case Command::render: return render(arguments, scene);
        case Command::check: return check_report(scene, grow(scene, 0), arguments.json);
        default: return run(arguments, scene, scene.last_tick());
    }
}

}  // namespace meristem::cli
