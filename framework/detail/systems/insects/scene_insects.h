#pragma once

#include <meristem/framework/detail/systems/insects/habits.h>

// What a scene says of insects.
namespace meristem::detail {

/// Insects that a scene lets loose.
struct Release {
    std::shared_ptr<const InsectModel> model;
    /// They appear in the first tick that reaches it, and act from the next; with a life cycle, from the next
    /// step.
    double time = 0.0;
    std::size_t count = 1;
    std::size_t groups = 1;  ///< Each is put on one limb.
    StageId stage{};
    std::optional<PlantId> plant;  ///< Otherwise each group on a host picked at random.
    bool at_foot = false;          ///< Otherwise each on a limb picked at random.
    Location where;
};

/// Kills some of one species at once.
struct Spray {
    std::shared_ptr<const InsectModel> model;
    double time = 0.0;
    Formula kills = 1;  ///< The chance for each insect.
    std::optional<PlantId> plant;
    Location where;

    /// Throws InvalidInput.
    [[nodiscard]] InsectFormula compile(const SpeciesModel& host) const;
};

struct SceneInsects {
    std::vector<InsectSpecies> species;
    /// Those that suit any plant, and that every scene has unless it uses their names.
    std::vector<InsectSpecies> stock;
    std::vector<Release> releases;
    std::vector<Spray> sprays;
    /// Those of the main file that do not have the key.
    std::vector<InsectSpecies> without_release;

    [[nodiscard]] std::vector<InsectSpecies> all() const;
    [[nodiscard]] bool holds(const std::shared_ptr<const InsectModel>& model) const;
    /// Throws InvalidInput if there is none of that name.
    [[nodiscard]] const InsectSpecies& find(std::string_view name) const;
};

}  // namespace meristem::detail
