#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/ground_scope.h>
#include <meristem/framework/detail/session/scene_versions.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

void check_rule(const SceneContents& scene, const SwitchRule& flip) {
    std::vector<std::string> names;
    for (const RuleEntry& rule : SpeciesModel::of(find_species(scene.species, flip.species))->rules) {
        if (!rule.is_helper) names.push_back(rule.name);
    }
    if (std::ranges::find(names, flip.rule) == names.end())
        throw InvalidInput(unknown_name("rule", flip.rule, names));
}

SceneContents compile_after(const SceneContents& before, std::span<const SceneEvent> events) {
    const SceneContents& plain = before.plain();
    SceneStore files = plain.files;
    SceneOptions options = plain.options;
    RuleNames rules_off = plain.rules_off;
    const Overloaded take_in{
        [&](const SetParameters& set) {
            options.set = overlaid(options.set, set.values);
            std::erase_if(options.set, [](const auto& entry) { return entry.second.empty(); });
        },
        [&](const SwitchRule& flip) {
            rules_off.emplace(flip.species, flip.rule);
            if (flip.on) rules_off.erase({flip.species, flip.rule});
        },
        [&](const ReloadFiles& reload) { files.replace(reload.texts); }, [](const auto& /*other*/) {}};
    for (const SceneEvent& event : events) std::visit(take_in, event.action);
    return compile_plain_scene(std::move(files), *plain.registry, options, std::move(rules_off));
}

// A running sum keeps no state, so a new value of a parameter also changes its past.
void warn_of_rewritten_sums(const SceneContents& before, const SceneContents& after,
                            const SceneEvent& event) {
    Clock clock(before.settings.dt * static_cast<double>(event.tick));
    clock.advance();
    Registers registers;
    const auto value_of = [&](const std::string& sum, const Species& species) {
        const Program& program = *SpeciesModel::of(species)->conditions.at(sum);
        return evaluate_at(program, {nullptr, &clock, 0, {}}, {}, {}, registers).front();
    };
    for (const Species& species : before.species) {
        for (const auto& [name, condition] : SpeciesModel::of(species)->parameters.surroundings->conditions) {
            if (!condition.is_summed) continue;
            const double old_sum = value_of(name, species);
            const double new_sum = value_of(name, find_species(after.species, species.name()));
            if (std::abs(new_sum - old_sum) <= 1e-9 * std::abs(old_sum)) continue;
            warn(event.where,
                 fmt::format(
                     "this makes '{}' jump from {:.6g} to {:.6g}, since a sum is worked out again from "
                     "its start; to change only its future, write if(time < {:.10g}, OLD, NEW) in "
                     "its formula",
                     name, old_sum, new_sum, clock.time()));
        }
    }
}

}  // namespace

bool makes_version(const EventAction& action) {
    return std::holds_alternative<SetParameters>(action) || std::holds_alternative<SwitchRule>(action) ||
           std::holds_alternative<ReloadFiles>(action);
}

SceneVersion version_after(const SceneVersion& before, std::span<const SceneEvent> events) {
    if (std::ranges::none_of(events, makes_version, &SceneEvent::action)) return before;
    return std::make_shared<const SceneContents>(compile_after(*before, events));
}

const Species& plantable_species(const SceneContents& scene, const std::string& name) {
    const Species& species = find_species(scene.species, name);
    if (!SpeciesModel::of(species)->start)
        throw InvalidInput(fmt::format("species '{}' has no 'start', so it cannot be planted", name));
    return species;
}

void check_events(const SceneContents& scene) {
    std::optional<SceneContents> latest;
    for (const SceneEvent& event : scene.all_events()) {
        const SceneContents& version = latest ? *latest : scene;
        try {
            std::visit(
                Overloaded{
                    [&](const PlaceInsect& insect) { std::ignore = version.insects.find(insect.species); },
                    [&](const AddPlant& plant) { std::ignore = plantable_species(version, plant.species); },
                    [&](const SwitchRule& flip) { check_rule(version, flip); }, [](const auto& /*other*/) {}},
                event.action);
            if (!makes_version(event.action)) continue;
            SceneContents next = compile_after(version, std::span(&event, 1));
            if (std::holds_alternative<SetParameters>(event.action) && event.tick > 0 &&
                event.tick <= scene.last_tick)
                warn_of_rewritten_sums(version, next, event);
            latest = std::move(next);
        } catch (const InvalidInput& error) {
            throw InvalidInput(event.where, error.where().line > 0 ? error.what() : error.cause());
        }
    }
}

FileTexts texts_between(const SceneStore& before, const SceneStore& after) {
    FileTexts texts;
    if (before.main.bytes != after.main.bytes) texts[after.own_name()] = after.main.text();
    for (const auto& [mention, file] : after.others) {
        const auto known = before.others.find(mention);
        if (known == before.others.end() || known->second.bytes != file.bytes)
            texts[mention.second] = file.text();
    }
    return texts;
}

}  // namespace meristem::detail
