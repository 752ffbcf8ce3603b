#include "same_job.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/mapped_file.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/version.h>

#include <fmt/ranges.h>

namespace meristem::cli {
namespace {

/// Something that has to be the same everywhere, and its value here.
using JobAspect = std::pair<std::string, std::string>;

std::string checksum_text(std::uint64_t key) {
    return fmt::format("the checksum {:016x}", key);
}

template <class Value>
std::string text_or_none(const std::optional<Value>& value) {
    return value ? fmt::format("{}", *value) : "none";
}

std::string file_or_none(const std::optional<std::filesystem::path>& path) {
    return path ? path->string() : "none";
}

// Where the scene has a say too, it is the outcome that counts.
std::vector<JobAspect> aspects_of(const Arguments& arguments, const Scene& scene) {
    const SceneOptions& options = arguments.options;
    const WorldSettings& settings = scene.settings();
    std::uint64_t plugins = 0;
    for (const std::filesystem::path& plugin : arguments.plugins)
        plugins = detail::combine_keys(plugins, detail::key_of(detail::map_file(plugin).bytes));
    const std::vector<std::string> outputs(arguments.outputs.begin(), arguments.outputs.end());
    const auto flag = [](bool is_given) { return is_given ? "it" : "none"; };
    return {{"the version", MERISTEM_VERSION},
            {"the command", arguments.command == Command::sweep ? "sweep" : "run"},
            {"the scene and its files", checksum_text(scene.key_of_files())},
            {"--plugin", checksum_text(plugins)},
            {"--preset", fmt::format("'{}'", options.preset)},
            {"--set", fmt::format("{}", options.set)},
            {"the seed", fmt::format("{}", settings.seed)},
            {"--dt", fmt::format("{}", settings.dt)},
            {"--until", text_or_none(settings.until)},
            {"the last tick", fmt::format("{}", scene.last_tick())},
            {"--max-limbs", fmt::format("{}", settings.max_limbs)},
            {"--strict", flag(options.strict)},
            {"--extrude", flag(options.extrude)},
            {"--no-sleep", flag(!options.sleep)},
            {"--out", fmt::format("{}", outputs)},
            {"--series", file_or_none(arguments.series)},
            {"--plants", file_or_none(arguments.plants)},
            {"--provenance", flag(arguments.provenance)},
            {"--checkpoint-every", text_or_none(arguments.checkpoint_every)},
            {"--triangles", text_or_none(arguments.triangles)},
            {"--animate", flag(arguments.animate)},
            {"--word", flag(arguments.word)},
            {"--drawn-word", flag(arguments.drawn_word)},
            {"--profile", flag(arguments.profile)},
            {"--json", flag(arguments.json)},
            {"--vary", fmt::format("{}", arguments.varied)},
            {"--seeds", text_or_none(arguments.seeds)},
            {"--meshes", file_or_none(arguments.meshes)},
            {"--sheet", file_or_none(arguments.sheet)},
            {"--size",
             arguments.size ? fmt::format("{}x{}", arguments.size->width, arguments.size->height) : "none"}};
}

}  // namespace

void require_same_job(const Arguments& arguments, const Scene& scene) {
    const detail::Collectives collectives(arguments.options.team);
    if (!collectives.is_divided()) return;
    const std::vector<JobAspect> own = aspects_of(arguments, scene);
    const std::vector<JobAspect> first =
        collectives.pool(collectives.is_first() ? own : std::vector<JobAspect>{});
    const auto [here, there] = std::ranges::mismatch(own, first);
    std::vector<std::string> differences;
    if (here != own.end() && there != first.end())
        differences.push_back(fmt::format("for {}, process 0 has {} but process {} has {}", here->first,
                                          there->second, detail::index_of(collectives.rank()), here->second));
    differences = collectives.pool(std::move(differences));
    if (!differences.empty())
        throw InvalidInput(
            "the processes do not all have the same scene and options: " + differences.front() +
            ". They share one job; for a run with each seed or value, use 'meristem sweep'");
}

}  // namespace meristem::cli
