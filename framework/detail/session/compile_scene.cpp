#include <meristem/framework/detail/base/warning_collector.h>
#include <meristem/framework/detail/base/yaml_reader.h>
#include <meristem/framework/detail/scene/idle_parts.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/replay.h>
#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/output_file.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

void note_assumptions(const SceneContents& scene) {
    for (const std::string& file : scene.files.guessed())
        note({file}, "this is not UTF-8, so it is read as Windows-1252");
    for (const std::string& name : scene.unread_parameters) {
        if (scene.options.set.contains(name))
            note({"--set " + name}, "nothing that this scene plants reads it");
    }
    if (scene.options.ticks || scene.options.until || scene.files.is_sealed) return;
    const SceneEvents events = scene.all_events();
    const auto late = std::ranges::upper_bound(events, scene.last_tick, {}, &SceneEvent::tick);
    if (late != events.end())
        note(late->where, fmt::format("this event comes after the run's last tick, {}", scene.last_tick));
}

}  // namespace

SceneContents with_date_resolved(SceneOptions options,
                                 const std::function<SceneContents(const SceneOptions&)>& load) {
    const std::optional<Moment> date = std::exchange(options.until_date, std::nullopt);
    if (!date) return load(options);
    if (options.until) throw InvalidInput("give until as either a time or a date, not both");
    SceneOptions lenient = options;
    lenient.strict = false;
    const SceneContents first = load(lenient);
    if (!first.settings.calendar)
        throw InvalidInput({first.files.main.name},
                           "until is a date, but the scene has no calendar; give it a time");
    options.until = first.settings.calendar->time_of(*date);
    return load(options);
}

SceneContents compile_scene(SceneStore files, const Registry& registry, const SceneOptions& options) {
    WarningCollector collector;
    const bool is_yaml = !registry.formats().contains(extension_of(files.main.name));
    const NodePtr root = is_yaml ? parse_yaml(files.main.text(), files.main.name, files.is_sealed) : nullptr;
    SceneContents contents = is_yaml && root->find("plays") != nullptr
                                 ? compile_replay(std::move(files), *root, registry, options)
                                 : compile_plain_scene(std::move(files), registry, options);
    // So far, these are the warnings of any scene that it plays.
    for (const Warning& warning : contents.warnings) collector.add(warning);
    check_events(contents);
    // A scene that plays this one may add what it lacks.
    if (contents.files.depth == 0) warn_of_idle_parts(contents);
    note_assumptions(contents);
    contents.warnings = collector.warnings();
    if (options.strict) refuse_warnings(contents.warnings);
    return contents;
}

}  // namespace meristem::detail
