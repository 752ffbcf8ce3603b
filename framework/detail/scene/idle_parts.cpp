#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/scene/idle_parts.h>
#include <meristem/framework/detail/systems/shade/light_roles.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace meristem::detail {
namespace {

using PlantedSpecies = std::vector<const SpeciesModel*>;

bool casts_shade(const SpeciesModel* species) {
    return std::ranges::any_of(LightRoles(*species).by_kind,
                               [](const LightRole& role) { return role.opacity > 0; });
}

void warn_of_missing_shade(const PlantedSpecies& planted) {
    if (std::ranges::any_of(planted, casts_shade)) return;
    for (const SpeciesModel* species : planted) {
        for (const RuleEntry& rule : species->rules) {
            if (!rule.needs_shade) continue;
            warn(rule.where,
                 "this rule goes by the light, but no planted species casts shade, so the light is "
                 "the same everywhere; give one a rule of 'type: light' that casts some");
        }
    }
}

void warn_of_absent_insects(const SceneContents& scene, const PlantedSpecies& planted) {
    const SceneEvents events = scene.all_events();
    for (const InsectSpecies& insect : scene.insects.without_release) {
        const auto places_it = [&](const SceneEvent& event) {
            const auto* place = std::get_if<PlaceInsect>(&event.action);
            return place != nullptr && place->species == insect.name();
        };
        if (std::ranges::any_of(events, places_it)) continue;
        warn(InsectModel::of(insect)->where,
             fmt::format("insect '{}' has no 'release', so none ever appears; add one, such as 'release: "
                         "{{count: 5}}', or 'release: []' if you place them yourself",
                         insect.name()));
    }
    for (const Release& release : scene.insects.releases) {
        const InsectModel& insect = *release.model;
        const bool is_own_length = !scene.options.ticks && !scene.options.until && !scene.files.is_sealed;
        if (is_own_length &&
            release.time > Clock(scene.settings.dt).duration(static_cast<double>(scene.last_tick)))
            note(release.where,
                 fmt::format("this release comes after the run's last tick, {}", scene.last_tick));
        if (std::ranges::any_of(planted, [&](const SpeciesModel* host) { return insect.lives_on(*host); }))
            continue;
        warn(release.where,
             fmt::format("insect '{}' never appears, since none of its hosts is planted; plant {}",
                         insect.settings.name, fmt::join(insect.settings.hosts, " or ")));
    }
}

void warn_of_stuck_stage(const InsectModel& insect, const SceneInsects& insects) {
    const std::vector<InsectSettings>& stages = insect.settings.stages;
    if (std::ranges::any_of(stages,
                            [](const InsectSettings& stage) { return stage.becomes || stage.offspring; }))
        return;
    std::size_t latest_release = 0;
    for (const Release& release : insects.releases) {
        if (release.model.get() == &insect)
            latest_release = std::max(latest_release, index_of(release.stage));
    }
    for (std::size_t i = latest_release; i + 1 < stages.size(); ++i) {
        if (stages[i].lasts || stages[i].ends) continue;
        return warn(insect.where,
                    fmt::format("stage '{}' never ends, so '{}' is never reached; give it 'lasts' or 'ends'",
                                stages[i].name, stages[i + 1].name));
    }
}

void warn_of_stalled_lives(const SceneContents& scene) {
    const std::optional<Calendar>& calendar = scene.settings.calendar;
    for (const InsectSpecies& species : scene.insects.species) {
        const InsectModel& insect = *InsectModel::of(species);
        warn_of_stuck_stage(insect, scene.insects);
        if (insect.has_life_cycle && !insect.settings.unit && calendar &&
            calendar->unit() == Calendar::Unit::year)
            warn(insect.where,
                 fmt::format("the times and rates of insect '{}' are in years, as this scene's are; add "
                             "'unit: day', or 'unit: year' if that is meant",
                             insect.settings.name));
    }
}

}  // namespace

void warn_of_idle_parts(const SceneContents& scene) {
    const PlantedSpecies planted = scene.planted_species();
    // Then it is a library, for other scenes or a program.
    if (planted.empty()) return;
    warn_of_missing_shade(planted);
    warn_of_absent_insects(scene, planted);
    warn_of_stalled_lives(scene);
}

}  // namespace meristem::detail
