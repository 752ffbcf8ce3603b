#include "files.h"

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/output_file.h>

#include "../graphics.h"
#include "../output_set.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace meristem::cli {
namespace {

void require_extension(const std::filesystem::path& path, const char* option,
                       std::initializer_list<std::string_view> allowed) {
    if (std::ranges::count(allowed, extension_of(path)) == 0)
        throw InvalidInput(fmt::format("a sweep's {} has to end in {}", option, fmt::join(allowed, " or ")));
}

}  // namespace

std::filesystem::path mesh_path(const std::filesystem::path& pattern, RunId run, std::size_t runs) {
    return pattern.parent_path() / fmt::format("{}-{:0{}}{}", pattern.stem().string(),
                                               detail::index_of(run) + 1, std::to_string(runs).size(),
                                               pattern.extension().string());
}

std::filesystem::path journal_beside(const std::filesystem::path& table) {
    return table.string() + ".unfinished";
}

void check_sweep_files(const Arguments& arguments, const SweepPlan& plan) {
    if (arguments.outputs.size() != 1)
        throw InvalidInput("a sweep needs one --out, for its table; see --meshes and --sheet for more");
    if (arguments.triangles && !arguments.meshes) throw InvalidInput("--triangles needs --meshes");
    if (arguments.size && !arguments.sheet) throw InvalidInput("--size needs --sheet");
    OutputSet files(arguments, plan.scene());
    require_extension(arguments.outputs.front(), "--out", {".csv"});
    files.add(arguments.outputs.front(), "--out");
    files.add(journal_beside(arguments.outputs.front()), "the list of finished runs");
    if (arguments.plants) {
        require_extension(*arguments.plants, "--plants", {".csv"});
        files.add(*arguments.plants, "--plants");
    }
    if (arguments.sheet) {
        require_extension(*arguments.sheet, "--sheet", {".png"});
        files.add(*arguments.sheet, "--sheet");
        graphics().check_sheet(plan.size(), arguments.size.value_or(ImageSize{320, 320}));
    }
    if (!arguments.meshes) return;
    require_extension(*arguments.meshes, "--meshes",
                      {".glb", ".obj", ".ply", ".graphml", ".mtg", ".csv", ".meristem"});
    std::error_code error;
    std::filesystem::create_directories(arguments.meshes->parent_path(), error);
    for (std::size_t run = 0; run < plan.size(); ++run)
        files.add(mesh_path(*arguments.meshes, static_cast<RunId>(run), plan.size()),
                  fmt::format("run {} of --meshes", run + 1));
    files.check_textures();
}

}  // namespace meristem::cli
