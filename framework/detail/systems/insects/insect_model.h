#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/systems/insects/cohorts.h>
#include <meristem/framework/insect_species.h>

#include <optional>
#include <string>
#include <vector>

namespace meristem::detail {

/// An insect's attribute: first its class's, then its species' own.
enum class TraitId : std::uint16_t {};

/// What formulas can read of an insect. Its traits follow these, and hide any from `stage` on.
enum class InsectValue : std::uint16_t {
    age,
    fed,
    neighbours,
    along,
    stage,
    stage_age,
    development,
    hunger,
    count,
    prey,
    first_trait
};

/// A year counts as 365.25.
[[nodiscard]] double days_in(Calendar::Unit unit);

struct InsectModel {
    /// Throws InvalidInput.
    InsectModel(const Registry& registry, InsectSettings stated);

    [[nodiscard]] static InsectSpecies wrap(InsectModel model);
    [[nodiscard]] static const std::shared_ptr<const InsectModel>& of(const InsectSpecies& species) {
        return species.model_;
    }

    /// Both throw InvalidInput. An empty name is the first stage's.
    [[nodiscard]] TraitId trait(std::string_view name) const;
    [[nodiscard]] StageId stage(std::string_view name) const;
    [[nodiscard]] const InsectSettings& in(StageId stage) const {
        return settings.stages.empty() ? settings : settings.stages[index_of(stage)];
    }
    [[nodiscard]] bool lives_on(const SpeciesModel& plant) const;
    /// What its formulas may read on a plant of that species.
    [[nodiscard]] Scope scope(Terms& terms, const SpeciesModel& plant, std::set<AttributeId>& used) const;

    InsectSettings settings;
    InsectClass insect_class;
    IdVector<TraitId, std::string> traits;
    IdVector<StageId, std::string> stages;  ///< One empty name, if it has none.
    bool has_life_cycle = false;
    Location where;
    /// Those of the scene that defined it; otherwise formulas read the plant's.
    std::optional<SpeciesParameters> parameters;
};

}  // namespace meristem::detail
