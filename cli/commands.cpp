#include "commands.h"

#include <meristem/framework/errors.h>
#include <meristem/framework/limb_table.h>
#include <meristem/framework/scene_files.h>
#include <meristem/framework/series.h>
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

void check_outputs(const Arguments& arguments, const Scene& scene) {
    if (arguments.series) {
        if (!scene.has_measures())
            throw InvalidInput({scene.file()}, "--series needs the scene to name some 'measures'");
        if (format_of(*arguments.series) != Format::csv) throw InvalidInput("--series writes a .csv file");
        if (std::ranges::count(arguments.outputs, *arguments.series) > 0)
            throw InvalidInput("--series and --out name the same file");
        check_writable(*arguments.series);
    }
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

// One run of a scene, with the files that were asked for.
class Run {
public:
    Run(const Arguments& arguments, const Scene& scene, Tick last)
        : arguments_(arguments),
          scene_(scene),
          world_(lasting_world().emplace(scene.create_world())),
          progress_(std::in_place, last) {
        record();
    }

    [[nodiscard]] World& world() const { return world_; }

    void grow_to(Tick tick) {
        while (world_.ticks() < tick) {
            world_.tick();
            record();
            progress_->update(world_);
        }
    }

    std::string finish(const Renderer* renderer = nullptr,
                       const std::optional<FrameCost>& frame = std::nullopt) {
        progress_.reset();
        for (const fs::path& path : arguments_.outputs) {
            write(path, [&](std::ostream& out) {
                if (format_of(path) == Format::csv) return write_limb_table(world_, out);
                if (renderer != nullptr) renderer->write_png(out);
            });
        }
        if (arguments_.series) write(*arguments_.series, [this](std::ostream& out) { series_.write(out); });
        return run_report(scene_, world_, frame, arguments_.json);
    }

private:
    // Never freed: taking millions of limbs apart would only delay the exit.
    static std::optional<World>& lasting_world() {
        static auto* const world = new std::optional<World>;
        return *world;
    }

    static void write(const fs::path& path, const std::function<void(std::ostream&)>& contents) {
        write_file(path, contents);
        std::cerr << "Wrote " << path.string() << '\n';
    }

    void record() {
        if (arguments_.series) series_.record(scene_, world_);
    }

    const Arguments& arguments_;
    const Scene& scene_;
    World& world_;
    std::optional<ProgressBar> progress_;
    Series series_;
};

std::string run(const Arguments& arguments, const Scene& scene, Tick last) {
    Run run(arguments, scene, last);
    run.grow_to(last);
    return run.finish();
}

// The last frame follows from the one before it, as it would in the viewer.
std::string render(const Arguments& arguments, const Scene& scene) {
    Renderer renderer(arguments.size);
    renderer.look_from(scene.camera());
    renderer.set_full_detail(arguments.full_detail);
    Run run(arguments, scene, scene.last_tick());
    renderer.colour_by(run.world(), arguments.colour_by.value_or(scene.colour_by()));
    run.grow_to(scene.last_tick() - 1);
    FrameCost frame = renderer.draw(run.world());
    if (run.world().ticks() < scene.last_tick()) {
        run.grow_to(scene.last_tick());
        frame = renderer.draw_changes(run.world());
    }
    return run.finish(&renderer, frame);
}

// The window's world runs ahead of what it shows; runs are exact, so growing it again gives that tick.
std::string view(const Arguments& arguments, const Scene& scene) {
    const Tick shown =
        meristem::view(scene, {arguments.size, arguments.paused,
                               arguments.colour_by.value_or(scene.colour_by()), arguments.full_detail});
    return arguments.json || arguments.series || !arguments.outputs.empty() ? run(arguments, scene, shown)
                                                                            : "";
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
    check_outputs(arguments, scene);
    switch (arguments.command) {
        case Command::view: return view(arguments, scene);
        case Command::render: return render(arguments, scene);
        case Command::check: return check_report(scene, scene.create_world(), arguments.json);
        default: return run(arguments, scene, scene.last_tick());
    }
}

}  // namespace meristem::cli
