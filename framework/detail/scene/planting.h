#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/world.h>

#include <vector>

namespace meristem::detail {

/// One entry of a scene's `plants`.
class Planting {
public:
    /// Throws InvalidInput.
    Planting(const Node& node, Species species, const Parameters& parameters, const Vec3& default_place);

    void plant(World& world) const;

private:
    enum class Layout { none, grid, row };

    [[nodiscard]] Vec3 offset(std::size_t index, std::size_t count) const;

    Location where_;
    Species species_;
    Layout layout_ = Layout::grid;
    Program values_;  ///< count, spacing, then x, y and z.
};

/// Without `plants`, a scene has one plant of each species that its own file defines, in a row.
[[nodiscard]] std::vector<Planting> read_plantings(const Node& root, const std::vector<Species>& species,
                                                   const Parameters& parameters);

}  // namespace meristem::detail
