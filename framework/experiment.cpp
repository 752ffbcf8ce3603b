#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/replay.h>
#include <meristem/framework/detail/session/scene_versions.h>
#include <meristem/framework/timeline.h>

#include <algorithm>

namespace meristem {

using detail::never;
using detail::SceneContents;

Experiment Experiment::of(const Scene& scene) {
    const SceneContents& contents = SceneContents::of(scene);
    if (!contents.played || contents.saved) return {scene};
    return {SceneContents::wrap(contents.played), contents.events, {}, scene};
}

Tick Experiment::first_difference(const Experiment& other) const {
    if (scene != other.scene) return 0;
    const auto [own, others] = std::ranges::mismatch(events, other.events);
    return std::min(own != events.end() ? own->tick : never,
                    others != other.events.end() ? others->tick : never);
}

Scene Experiment::as_scene(Tick last) const {
    return events.empty() ? scene : detail::replay_scene(scene, events, last);
}

// A version holds no warnings, so one that differs from the scene is loaded again for them.
std::vector<Warning> Experiment::warnings(const Scene& version) const {
    const SceneContents& loaded = SceneContents::of(scene);
    const SceneContents& plain = SceneContents::of(version).plain();
    std::vector<Warning> warnings = loaded.warnings;
    if (plain.options.set != loaded.plain().options.set ||
        !texts_between(loaded.plain().files, plain.files).empty()) {
        SceneOptions lenient = plain.options;
        lenient.strict = false;
        try {
            warnings = compile_scene(plain.files, *plain.registry, lenient).warnings;
        } catch (const InvalidInput& error) {
            warnings = {{error.where(), error.cause()}};
        }
    }
    if (replay) {
        std::ranges::copy_if(replay->warnings(), std::back_inserter(warnings),
                             [&](const Warning& warning) { return warning.where.file == replay->file(); });
    }
    return warnings;
}

}  // namespace meristem
