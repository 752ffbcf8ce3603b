#pragma once

#include <meristem/framework/detail/scene/layout.h>
#include <meristem/framework/detail/scene/plant_recipe.h>
#include <meristem/framework/world.h>

#include <vector>

namespace meristem::detail {

/// One entry of a scene's `plants`.
class Planting {
public:
    /// Throws InvalidInput.
    Planting(const Node& node, SpeciesLibrary& library, const Parameters& parameters,
             const Vec3& default_place);

    /// Plants those that are due at time 0, and books the others. Returns the random key of each.
    std::vector<std::uint64_t> plant(World& world) const;

    /// The columns of its file, but for those of places and species: a name, and a text for each plant.
    using Labels = std::vector<std::pair<std::string, std::vector<std::string>>>;
    [[nodiscard]] const Labels& labels() const { return labels_; }

    /// One for each species that it plants.
    [[nodiscard]] const std::vector<PlantRecipe>& recipes() const { return recipes_; }

private:
    void read_mix(const Node& node, const CsvTable* table, SpeciesLibrary& library,
                  const Parameters& parameters);
    void read_species_column(const Node& node, const CsvTable& table, SpeciesLibrary& library);
    /// Which recipe each of so many plants follows.
    [[nodiscard]] std::vector<std::size_t> deal(std::size_t count, std::uint64_t key) const;

    Location where_;
    std::optional<Layout> layout_;
    Labels labels_;
    std::vector<PlantRecipe> recipes_;
    std::vector<double> shares_;       ///< Of each recipe, unless the file says.
    std::vector<std::size_t> by_row_;  ///< If it does.
};

/// Without `plants`, a scene has one plant of each species that its own file defines, in a row.
[[nodiscard]] std::vector<Planting> read_plantings(const Node& root, SpeciesLibrary& library,
                                                   const Parameters& parameters);

}  // namespace meristem::detail
