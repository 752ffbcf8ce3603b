#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/session/compile_scene.h>
#include <meristem/framework/detail/session/revision.h>

#include <algorithm>

namespace meristem::detail {
namespace {

RuleNames rules_switched_off(const SceneEvents& events) {
    RuleNames rules_off;
    for (const SceneEvent& event : events) {
        const auto* flip = std::get_if<SwitchRule>(&event.action);
        if (flip != nullptr && flip->on) rules_off.erase({flip->species, flip->rule});
        if (flip != nullptr && !flip->on) rules_off.emplace(flip->species, flip->rule);
    }
    return rules_off;
}

Experiment planted_anew(const Experiment& experiment, const SceneStore& files, const SceneOptions& options) {
    const SceneVersion& scene = SceneContents::shared(experiment.scene);
    Experiment fresh{SceneContents::wrap(compile_scene(files, *scene->registry, options))};
    fresh.replay = experiment.replay;
    RuleNames rules_off = rules_switched_off(experiment.events);
    for (const Species& species : SceneContents::of(fresh.scene).species) {
        for (const RuleEntry& rule : SpeciesModel::of(species)->rules) {
            if (rules_off.erase({species.name(), rule.name}) > 0)
                fresh.events.emplace_back().action = SwitchRule{species.name(), rule.name};
        }
    }
    return fresh;
}

std::optional<double> value_in(const SceneContents& scene, const std::string& name) {
    const auto found = std::ranges::find(scene.parameters, name, &Parameter::name);
    return found == scene.parameters.end() ? std::nullopt : std::optional(found->value);
}

// A species may give the parameter a value of its own.
bool is_rewritten(const std::string& name, const SceneContents& before, const SceneContents& after) {
    const auto values = [&](const SceneContents& scene) {
        std::vector<std::optional<double>> all{value_in(scene, name)};
        for (const Species& species : scene.species)
            all.push_back(SpeciesModel::of(species)->parameters.find(name, {}));
        all.erase(std::unique(all.begin(), all.end()), all.end());
        return all;
    };
    return values(before) != values(after);
}

}  // namespace

SceneEvents work_on_plants(const Experiment& experiment) {
    SceneEvents events = experiment.events;
    for (const SceneContents* scene = &SceneContents::of(experiment.scene); scene->played;
         scene = scene->played.get())
        events = merged(scene->events, events);
    std::erase_if(events, [](const SceneEvent& event) { return makes_version(event.action); });
    return events;
}

Experiment restarted(const Experiment& experiment, std::optional<std::uint64_t> seed) {
    const SceneVersion& scene = SceneContents::shared(experiment.scene);
    if (!seed && (scene->saved || scene->played)) {
        Experiment again = experiment;
        again.set_aside.clear();
        std::erase_if(again.events, [](const SceneEvent& event) { return !makes_version(event.action); });
        for (SceneEvent& event : again.events) event.tick = scene->first_tick;
        return again;
    }
    const SceneVersion latest = version_after(scene, experiment.events);
    SceneOptions options = latest->plain().options;
    if (seed) options.seed = seed;
    return planted_anew(experiment, latest->plain().files, options);
}

// A value that the user has just written in the file beats one that a slider or an option gave earlier.
Reloading::Reloading(const SceneContents& version) : options_(version.plain().options) {
    const SceneContents& plain = version.plain();
    SceneOptions bare = options_;
    bare.set.clear();
    const std::string& file = plain.files.main.name;
    const SceneContents after =
        compile_scene(store_of(read_bytes(file, largest_text_mib), file), *plain.registry, bare);
    if (after.played) throw InvalidInput({file}, "it now plays another scene, so open it again");
    const SceneContents before = compile_plain_scene(plain.files, *plain.registry, bare);
    SetParameters given_back;
    for (const auto& [name, value] : plain.options.set) {
        if (!is_rewritten(SetTarget(name).parameter, before, after)) continue;
        given_back.values[name] = "";
        options_.set.erase(name);
        rewritten.push_back(name);
    }
    files_ = after.files;
    std::ignore = compile_plain_scene(files_, *plain.registry, options_);
    needs_regrowing = before.planting_key != after.planting_key;
    if (needs_regrowing) return;
    if (!given_back.values.empty()) actions.emplace_back(given_back);
    if (FileTexts texts = texts_between(plain.files, files_); !texts.empty())
        actions.emplace_back(ReloadFiles{std::move(texts)});
}

Experiment Reloading::regrown(const Experiment& experiment, std::vector<CarriedEvent> carried) const {
    Experiment fresh = planted_anew(experiment, files_, options_);
    for (const auto& [species, rule] : rules_switched_off(experiment.events)) {
        const SceneEvent flip{0, SwitchRule{species, rule}};
        if (std::ranges::find(fresh.events, flip) == fresh.events.end()) carried.push_back({flip});
    }
    return carried_into(std::move(fresh), std::move(carried));
}

}  // namespace meristem::detail
