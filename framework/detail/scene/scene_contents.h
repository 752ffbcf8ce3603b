#pragma once

#include <meristem/framework/detail/engine/division.h>
#include <meristem/framework/detail/scene/event.h>
#include <meristem/framework/detail/scene/insect_loader.h>
#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/detail/scene/system_loader.h>
#include <meristem/framework/detail/systems/extrusion/plan.h>
#include <meristem/framework/scene.h>

namespace meristem::detail {

class SavedWorld;

/// Where a scene's entries of plants will plant, now or later.
struct PlantingSurvey {
    std::vector<Load> loads;
    std::vector<std::vector<std::uint64_t>> random_keys;  ///< Of each entry's plants.
};

struct SceneContents {
    [[nodiscard]] static const SceneContents& of(const Scene& scene) { return *scene.contents_; }
    [[nodiscard]] static const std::shared_ptr<const SceneContents>& shared(const Scene& scene) {
        return scene.contents_;
    }
    [[nodiscard]] static Scene wrap(std::shared_ptr<const SceneContents> contents) {
        return Scene(std::move(contents));
    }
    [[nodiscard]] static Scene wrap(SceneContents contents) {
        return wrap(std::make_shared<const SceneContents>(std::move(contents)));
    }

    /// The scene that has the species: this one, unless it plays another.
    [[nodiscard]] const SceneContents& plain() const { return played ? played->plain() : *this; }
    /// Its own, and those of any scene that it plays.
    [[nodiscard]] SceneEvents all_events() const {
        return played ? merged(played->all_events(), events) : events;
    }

    /// What its entries of plants and its events plant, in that order. A species can come up more than once.
    [[nodiscard]] std::vector<const SpeciesModel*> planted_species() const;
    [[nodiscard]] PlantingSurvey survey() const;

    /// What it was made from.
    SceneStore files;
    SceneOptions options;
    std::shared_ptr<const Registry> registry;
    RuleNames rules_off;
    /// Null unless it plays another, from which it then has all that it does not state.
    std::shared_ptr<const SceneContents> played;
    /// Null unless it came from a snapshot.
    std::shared_ptr<const SavedWorld> saved;

    std::vector<Warning> warnings;
    std::string title;
    std::string colour_by;
    std::optional<Camera> camera;
    Lighting lighting;
    WorldSettings settings;
    Tick first_tick = 0;
    Tick last_tick = 0;
    std::vector<Parameter> parameters;
    /// They are left out of those, unless they were set.
    std::set<std::string> unread_parameters;
    std::vector<SpeciesValues> species_parameters;
    std::vector<Species> species;
    std::vector<Planting> plantings;
    std::vector<Part> props;
    SceneInsects insects;
    std::vector<SceneSystem> systems;
    std::vector<Measure> measures;
    SceneEvents events;
    std::shared_ptr<const ExtrusionPlan> extrusion;
    /// A hash of the text that only a new world can follow: what is planted, where, and with which seed.
    std::uint64_t planting_key = 0;
};

/// For a scene that plays no other. Its events are not checked. Throws InvalidInput.
[[nodiscard]] SceneContents compile_plain_scene(SceneStore files, const Registry& registry,
                                                const SceneOptions& options, RuleNames rules_off = {});
[[nodiscard]] std::uint64_t read_seed(const Node& node, const ParameterLookup& parameters);

}  // namespace meristem::detail
