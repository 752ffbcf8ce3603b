#include "outputs.h"

#include <meristem/framework/detail/team/crew.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/snapshot.h>

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace meristem::cli {
namespace {

namespace fs = std::filesystem;

// In the order of writing, so that the snapshot is safe first.
enum class Format { snapshot, csv, png, glb, obj, ply, graphml, mtg, mp4, gif };
constexpr std::array<std::string_view, 10> extensions{".meristem", ".csv",     ".png", ".glb", ".obj",
                                                      ".ply",      ".graphml", ".mtg", ".mp4", ".gif"};

constexpr Tick most_frames = 60;

Format format_of(const fs::path& path) {
    const std::string extension = extension_of(path);
    const auto* const known = std::ranges::find(extensions, extension);
    if (known == extensions.end())
        throw InvalidInput(fmt::format("cannot write '{}': the extension must be one of {}", path.string(),
                                       fmt::join(extensions, ", ")));
    return static_cast<Format>(known - extensions.begin());
}

void check_pictures(const Arguments& arguments) {
    const bool has_png = std::ranges::count(arguments.outputs, Format::png, format_of) > 0;
    const bool has_film = std::ranges::any_of(arguments.outputs, is_film);
    if ((has_png || has_film) && arguments.command != Command::render)
        throw InvalidInput("pictures are made by 'meristem render'");
    if (!has_png && !has_film && arguments.command == Command::render)
        throw InvalidInput("render needs --out FILE.png, .mp4 or .gif");
    if (arguments.stages && !has_png) throw InvalidInput("--stages needs --out FILE.png");
    if ((arguments.fps || arguments.seconds || arguments.turns) && !has_film)
        throw InvalidInput("--fps, --seconds, --turntable and --turns need --out with an .mp4 or .gif");
}

}  // namespace

bool is_film(const fs::path& path) {
    return format_of(path) >= Format::mp4;
}

void check_outputs(const Arguments& arguments, const Scene& scene) {
    if (arguments.series) {
        if (!scene.has_measures())
            throw InvalidInput({scene.file()}, "--series needs the scene to name some 'measures'");
        if (format_of(*arguments.series) != Format::csv) throw InvalidInput("--series writes a .csv file");
        if (std::ranges::count(arguments.outputs, *arguments.series) > 0)
            throw InvalidInput("--series and --out name the same file");
        check_writable(*arguments.series, scene.files());
    }
    for (const fs::path& path : arguments.outputs) {
        if (format_of(path) == Format::obj) check_writable(materials_beside(path));
        check_writable(path, scene.files());
    }
    const auto has = [&](Format format) {
        return std::ranges::count(arguments.outputs, format, format_of) > 0;
    };
    check_pictures(arguments);
    if (arguments.checkpoint_every && !has(Format::snapshot))
        throw InvalidInput("--checkpoint-every needs --out FILE.meristem");
    if (arguments.animate && !has(Format::glb)) throw InvalidInput("--animate needs --out FILE.glb");
    if (arguments.triangles && !has(Format::glb) && !has(Format::obj) && !has(Format::ply))
        throw InvalidInput("--triangles needs --out with a .glb, .obj or .ply");
}

Outputs::Outputs(const Arguments& arguments, const Scene& scene, Tick last)
    : arguments_(arguments), scene_(scene), last_(last) {
    if (arguments.animate) animation_.emplace(MeshSettings{arguments.triangles});
}

void Outputs::record(const World& world) {
    const Tick done = world.ticks() - scene_.first_tick();
    if (arguments_.series) series_.record(scene_, world);
    const Tick frame = done * most_frames / std::max<Tick>(last_ - scene_.first_tick(), 1);
    if (animation_ && std::exchange(last_frame_, frame) != frame) animation_->add_frame(world);

    if (!arguments_.checkpoint_every || done == 0 || world.ticks() == last_ ||
        world.ticks() % *arguments_.checkpoint_every != 0)
        return;
    for (const fs::path& path : arguments_.outputs) {
        if (format_of(path) == Format::snapshot) save_snapshot(scene_, world, path);
    }
}

std::vector<fs::path> Outputs::write(const fs::path& path, const World& world, const Pictures& pictures) {
    const Format format = format_of(path);
    if (is_film(path)) {
        pictures.save_film(path);
    } else if (format == Format::png) {
        write_file(path, pictures.write_png);
    } else if (path == arguments_.series) {
        if (!detail::Crew(arguments_.options.team).is_first()) return {};
        write_file(path, [&](std::ostream& out) { series_.write(out); });
    } else if (format == Format::glb && animation_) {
        const std::optional<fs::path> part = own_part_of(world, path);
        if (!part) return {};
        write_file(*part,
                   [&](std::ostream& out) { animation_->write_glb(Provenance::of(scene_, world), out); });
        return {*part};
    } else {
        return save_world(scene_, world, path, {arguments_.triangles});
    }
    return {path};
}

void Outputs::write_all(const World& world, const Pictures& pictures) {
    if (animation_) animation_->add_frame(world);
    std::vector<fs::path> paths = arguments_.outputs;
    if (arguments_.series) paths.push_back(*arguments_.series);
    std::ranges::stable_sort(paths, {}, format_of);
    std::exception_ptr failure;
    for (const fs::path& path : paths) {
        try {
            for (const fs::path& written : write(path, world, pictures))
                std::cerr << "Wrote " + written.string() + '\n';
        } catch (const std::exception& error) {
            // The others would be out of step with it.
            if (detail::Crew(arguments_.options.team).is_divided()) throw;
            if (failure) std::cerr << "meristem: " << error.what() << '\n';
            if (!failure) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace meristem::cli
