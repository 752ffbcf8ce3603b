#pragma once

#include <meristem/framework/scene.h>

#include <string>
#include <vector>

namespace meristem {

/// What a forester would measure of a plant, in the scene's unit of length. Wood is every limb that is drawn
/// as a tube from its base to its tip.
struct PlantSize {
    /// All are 0 for a plant without limbs.
    explicit PlantSize(const Plant& plant);

    double height = 0.0;  ///< Of the highest tip over the foot.
    /// The diameter at 1.3 above the foot, or 0 below that. Several stems give the root of the sum of
    /// squares.
    double dbh = 0.0;
    double crown_width = 0.0;  ///< The mean of the tips' extents along x and along z.
    double wood_volume = 0.0;
    double leaf_area = 0.0;  ///< See Limb::leaf_area.
};

/// A row for each living plant, in the order of their numbers.
struct PlantTable {
    /// For a world that the scene created. In a divided world all processes call it, and the first gets the
    /// rows.
    PlantTable(const Scene& scene, const World& world);

    /// plant, species, x, z, age, limbs, those of PlantSize, the scene's measures by plant, and the user's
    /// own columns from files of plants.
    std::vector<std::string> columns;
    std::vector<std::string> rows;  ///< Each a line of CSV, without its end.

    /// As CSV. A column whose name an earlier one has gains an underscore.
    void write(std::ostream& out) const;
};

}  // namespace meristem
