#pragma once

#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/plant_view.h>

#include <vector>

namespace meristem::detail {

class PlantState;

/// A branch on its way to becoming a plant of its own, which only the world can make it.
struct Fragment {
    struct LimbCopy {
        Serial serial{};
        KindId kind{};
        double birth_tick = 0.0;
        bool lateral = false;
        std::size_t children = 0;
        IdVector<AttributeId, double> values{};
    };

    Vec3 foot;
    Rotation orientation;
    std::uint64_t random_key = 0;
    Serial last_serial{};
    std::vector<LimbCopy> limbs;  ///< Level by level, each limb's children in order.
    std::vector<PlantData::Arrival> arrivals{};
};

/// Copies the branch, and has systems take off what they keep on it. The caller removes it.
[[nodiscard]] Fragment copy_branch(PlantState& plant, Slot top);
/// Fills an empty plant.
void take_root(Fragment& fragment, PlantState& plant);

}  // namespace meristem::detail
