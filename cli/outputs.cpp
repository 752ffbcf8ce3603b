#include "outputs.h"

#include <meristem/framework/errors.h>
#include <meristem/framework/limb_table.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/snapshot.h>

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace meristem::cli {
namespace {

namespace fs = std::filesystem;

// In the order of writing, so that the snapshot is safe first.
enum class Format { snapshot, csv, png, glb, obj, ply, graphml, mtg };
constexpr std::array<std::string_view, 8> extensions{".meristem", ".csv", ".png",     ".glb",
                                                     ".obj",      ".ply", ".graphml", ".mtg"};

constexpr Tick most_frames = 60;

Format format_of(const fs::path& path) {
    std::string extension = path.extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    const auto* const known = std::ranges::find(extensions, extension);
    if (known == extensions.end())
        throw InvalidInput(fmt::format("cannot write '{}': the extension must be one of {}", path.string(),
                                       fmt::join(extensions, ", ")));
    return static_cast<Format>(known - extensions.begin());
}

void check_free(const fs::path& path, const Scene& scene) {
    check_writable(path);
    for (const std::string& input : scene.files()) {
        std::error_code error;
        if (fs::equivalent(path, input, error) && fs::is_regular_file(path, error))
            throw InvalidInput(fmt::format("cannot write '{}': the scene reads it", path.string()));
    }
}

}  // namespace

void check_outputs(const Arguments& arguments, const Scene& scene) {
    if (arguments.series) {
        if (!scene.has_measures())
            throw InvalidInput({scene.file()}, "--series needs the scene to name some 'measures'");
        if (format_of(*arguments.series) != Format::csv) throw InvalidInput("--series writes a .csv file");
        if (std::ranges::count(arguments.outputs, *arguments.series) > 0)
            throw InvalidInput("--series and --out name the same file");
        check_free(*arguments.series, scene);
    }
    for (const fs::path& path : arguments.outputs) {
        if (format_of(path) == Format::obj) check_writable(materials_beside(path));
        check_free(path, scene);
    }
    const auto has = [&](Format format) {
        return std::ranges::count(arguments.outputs, format, format_of) > 0;
    };
    if (has(Format::png) && arguments.command != Command::render)
        throw InvalidInput("pictures are made by 'meristem render'");
    if (!has(Format::png) && arguments.command == Command::render)
        throw InvalidInput("render needs --out FILE.png");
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

std::vector<fs::path> Outputs::write(const fs::path& path, const World& world, const WritePicture& picture) {
    const Provenance provenance = Provenance::of(scene_, world);
    const MeshSettings mesh{arguments_.triangles};
    const Format format = format_of(path);
    if (format == Format::obj) return save_obj(world, provenance, path, mesh);
    if (format == Format::snapshot) {
        save_snapshot(scene_, world, path);
        return {path};
    }
    write_file(path, [&](std::ostream& out) {
        switch (format) {
            case Format::csv:
                return path == arguments_.series ? series_.write(out) : write_limb_table(world, out);
            case Format::glb:
                return animation_ ? animation_->write_glb(provenance, out)
                                  : write_glb(world, provenance, out, mesh);
            case Format::ply: return write_ply(world, provenance, out, mesh);
            case Format::graphml: return write_graphml(world, provenance, out);
            case Format::mtg: return write_mtg(world, provenance, out);
            default: return picture(out);
        }
    });
    return {path};
}

void Outputs::write_all(const World& world, const WritePicture& picture) {
    if (animation_) animation_->add_frame(world);
    std::vector<fs::path> paths = arguments_.outputs;
    if (arguments_.series) paths.push_back(*arguments_.series);
    std::ranges::stable_sort(paths, {}, format_of);
    std::exception_ptr failure;
    for (const fs::path& path : paths) {
        try {
            for (const fs::path& written : write(path, world, picture))
                std::cerr << "Wrote " << written.string() << '\n';
        } catch (const std::exception& error) {
            if (failure) std::cerr << "meristem: " << error.what() << '\n';
            if (!failure) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace meristem::cli
