#pragma once

#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/engine/planting_schedule.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/scene.h>

#include <vector>

namespace meristem::detail {

/// What an entry of `plants` says of its plants of one species: their parameters, and when they come and go.
/// Everything throws InvalidInput.
class PlantRecipe {
public:
    /// `table` is the entry's file, or null. The library gains a variant if the entry changes parameters.
    PlantRecipe(const Node& entry, const Node& species_name, const CsvTable* table, SpeciesLibrary& library);

    [[nodiscard]] const Species& species() const { return species_; }
    /// The parameters to which the entry or its file gives values.
    [[nodiscard]] const std::vector<std::string>& given() const { return given_; }

    /// For the entry's plant of this index. It still lacks its random key.
    [[nodiscard]] BookedPlant seedling(const Frame& frame, std::uint32_t index, const Vec3& place,
                                       Registers& registers) const;

private:
    /// Where one of the program's outputs comes from.
    struct Source {
        Location where;
        std::vector<double> column{};  ///< Stands in for the output, unless it is empty.
        std::vector<Location> rows{};
    };

    /// `table` is null unless it has a column for the name.
    [[nodiscard]] static Source source_of(const std::string& name, const Node* given, const Node& entry,
                                          const CsvTable* table, double if_empty,
                                          const std::optional<Calendar>& calendar);

    Species species_;
    std::string too_early_;  ///< For a message.
    Program values_;         ///< time, until, then the varied parameters.
    std::vector<Source> sources_;
    std::vector<Parameter> varied_;
    std::vector<std::string> given_;
};

}  // namespace meristem::detail
