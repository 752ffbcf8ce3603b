#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/insect_species.h>

#include <optional>
#include <string>
#include <vector>

namespace meristem::detail {

/// An insect's attribute: first its class's, then its species' own.
enum class TraitId : std::uint16_t {};

struct InsectModel {
    /// Throws InvalidInput.
    InsectModel(const Registry& registry, InsectSettings stated);

    [[nodiscard]] static InsectSpecies wrap(InsectModel model);
    [[nodiscard]] static const std::shared_ptr<const InsectModel>& of(const InsectSpecies& species) {
        return species.model_;
    }

    /// Throws InvalidInput.
    [[nodiscard]] TraitId trait(std::string_view name) const;
    [[nodiscard]] bool lives_on(const SpeciesModel& plant) const;
    /// What its formulas may read on a plant of that species.
    [[nodiscard]] Scope scope(Terms& terms, const SpeciesModel& plant, std::set<AttributeId>& used) const;

    InsectSettings settings;
    InsectClass insect_class;
    IdVector<TraitId, std::string> traits;
    Location where;
    /// Those of the scene that defined it; otherwise formulas read the plant's.
    std::optional<SpeciesParameters> parameters;
};

/// What formulas can read of an insect besides its traits, which follow these.
inline constexpr std::array<const char*, 4> insect_variables{"age", "fed", "neighbours", "along"};

/// An insect species' formulas, compiled for one species of plant. Throws InvalidInput.
struct CompiledBehaviour {
    struct Meal {
        Food food = Food::limbs;
        std::optional<KindId> kind{};  ///< None if the plant has no such kind.
        AttributeId sap{};
        std::string prey{};
        bool has_rate = false;
        Program when{}, rate{}, gain{};
    };

    CompiledBehaviour(const InsectModel& insect, const SpeciesModel& plant);

    std::vector<Meal> meals;
    Program seeks, speed, fork_time, upkeep, dies, breeds, flies, range;
    std::vector<std::pair<TraitId, Program>> set;
    std::vector<std::pair<AttributeId, Program>> set_limb;
};

}  // namespace meristem::detail
