#include "outputs.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/warning_collector.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/plant_table.h>
#include <meristem/framework/snapshot.h>
#include <meristem/framework/warning.h>

#include "failure.h"
#include "output_set.h"
#include "table_provenance.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

namespace meristem::cli {
namespace {

namespace fs = std::filesystem;

// In the order of writing, so that the snapshot is safe first.
enum class Format { snapshot, csv, png, glb, obj, ply, graphml, mtg, mp4, gif };
constexpr std::array<std::string_view, 10> output_extensions{".meristem", ".csv",     ".png", ".glb", ".obj",
                                                             ".ply",      ".graphml", ".mtg", ".mp4", ".gif"};

constexpr Tick most_frames = 60;

Format format_of(const fs::path& path) {
    const std::string extension = extension_of(path);
    const auto* const known = std::ranges::find(output_extensions, extension);
    if (known == output_extensions.end())
        throw InvalidInput(fmt::format("cannot write '{}': the extension must be one of {}", path.string(),
                                       fmt::join(output_extensions, ", ")));
    return static_cast<Format>(known - output_extensions.begin());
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

void check_output_files(const Arguments& arguments, const Scene& scene) {
    OutputSet files(arguments, scene);
    const detail::Collectives collectives(arguments.options.team);
    for (const fs::path& path : arguments.outputs) {
        const bool has_parts = format_of(path) >= Format::glb && collectives.is_divided();
        files.add(path, "--out");
        if (has_parts) files.add(part_of(path, collectives.rank()), "a process's part of --out");
    }
    if (arguments.series) files.add(*arguments.series, "--series");
    if (arguments.plants) files.add(*arguments.plants, "--plants");
    files.check_textures();
}

}  // namespace

bool is_film(const fs::path& path) {
    return format_of(path) >= Format::mp4;
}

bool is_mesh(const fs::path& path) {
    return format_of(path) >= Format::glb && format_of(path) <= Format::ply;
}

void LateWarnings::add(const Warning& warning) {
    if (arguments_.options.strict) detail::refuse_warnings({warning});
    std::cerr << all_.emplace_back(warning).text() + '\n';
}

MeshSettings LateWarnings::mesh_settings(const fs::path& path) {
    // An animation has many meshes, but one warning will do.
    const auto warn = [this, where = Location{path.string()}](const std::string& cause) {
        const auto is_same_file = [&](const Warning& other) { return other.where.file == where.file; };
        if (std::ranges::none_of(all_, is_same_file)) add({where, cause});
    };
    return {.triangles = arguments_.triangles, .warn = warn};
}

void check_outputs(const Arguments& arguments, const Scene& scene) {
    if (arguments.series) {
        if (!scene.has_measures())
            throw InvalidInput({scene.file()}, "--series needs the scene to name some 'measures'");
        if (format_of(*arguments.series) != Format::csv) throw InvalidInput("--series writes a .csv file");
    }
    if (arguments.plants && extension_of(*arguments.plants) != ".csv")
        throw InvalidInput("--plants writes a .csv file");
    check_output_files(arguments, scene);
    const auto has = [&](Format format) {
        return std::ranges::count(arguments.outputs, format, format_of) > 0;
    };
    check_pictures(arguments);
    if (arguments.checkpoint_every && !has(Format::snapshot))
        throw InvalidInput("--checkpoint-every needs --out FILE.meristem");
    if (arguments.provenance && !has(Format::csv) && !arguments.series && !arguments.plants)
        throw InvalidInput(
            "--provenance needs --series, --plants or --out FILE.csv; other formats hold their own");
    if (arguments.animate && !has(Format::glb)) throw InvalidInput("--animate needs --out FILE.glb");
    if (arguments.triangles && std::ranges::none_of(arguments.outputs, is_mesh))
        throw InvalidInput("--triangles needs --out with a .glb, .obj or .ply");
}

Outputs::Outputs(const Arguments& arguments, const Scene& scene, Tick last)
    : arguments_(arguments), scene_(scene), last_(last) {
    if (arguments.animate)
        animation_.emplace(
            warnings_.mesh_settings(*std::ranges::find(arguments.outputs, Format::glb, format_of)));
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
        if (!detail::Collectives(arguments_.options.team).is_first()) return {};
        write_file(path, [&](std::ostream& out) { series_.write(out); });
    } else if (path == arguments_.plants) {
        const PlantTable table(scene_, world);
        if (!detail::Collectives(arguments_.options.team).is_first()) return {};
        write_file(path, [&](std::ostream& out) { table.write(out); });
    } else if (format == Format::glb && animation_) {
        const std::optional<fs::path> part = own_part_of(world, path);
        if (!part) return {};
        write_file(*part,
                   [&](std::ostream& out) { animation_->write_glb(Provenance::of(scene_, world), out); });
        return {*part};
    } else {
        return save_world(scene_, world, path, warnings_.mesh_settings(path));
    }
    return {path};
}

void Outputs::write_all(const World& world, const Pictures& pictures) {
    if (animation_) animation_->add_frame(world);
    std::vector<fs::path> paths = arguments_.outputs;
    if (arguments_.series) paths.push_back(*arguments_.series);
    if (arguments_.plants) paths.push_back(*arguments_.plants);
    std::ranges::stable_sort(paths, {}, format_of);
    std::exception_ptr failure;
    for (const fs::path& path : paths) {
        try {
            for (const fs::path& written : write(path, world, pictures)) {
                std::cerr << "Wrote " + written.string() + '\n';
                if (format_of(path) == Format::csv)
                    write_provenance(path, Provenance::of(scene_, world).json(), arguments_.provenance);
            }
        } catch (...) {
            // The others would be out of step with it.
            if (detail::Collectives(arguments_.options.team).is_divided()) throw;
            if (failure) std::cerr << present_failure().second + '\n';
            if (!failure) failure = std::current_exception();
        }
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace meristem::cli
