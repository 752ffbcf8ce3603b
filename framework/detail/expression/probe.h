#pragma once

#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/ids.h>

#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace meristem::detail {

class PlantStore;
class Tree;

// clang-format off
enum class Quantity : std::uint8_t {
    attribute, parameter, plant_variable, planting_tick,
    birth_tick, level, order, lateral, children, has_parent, has_next, is_kind, kind, leaf_area,
    x, y, z, above_ground, heading_x, heading_y, heading_z,
};
// clang-format on

enum class Reduction : std::uint8_t { sum, min, max };

/// Something that an expression reads from a limb or its relatives. A missing relative reads as 0, except
/// that a root's parent has the pose of the plant's foot.
struct Probe {
    Quantity quantity = Quantity::attribute;
    Whose whose = Whose::own;
    AttributeId attribute{};
    KindId kind{};                         ///< For is_kind.
    Reduction reduction = Reduction::sum;  ///< Over children.

    /// While a total is being compiled, this marks what it reads of its members: see Terms::open_totals.
    std::uint8_t member_depth = 0;

    VariedId parameter{};
    PlantVariableId variable{};

    [[nodiscard]] auto key() const {
        return std::tie(quantity, whose, attribute, kind, reduction, member_depth, parameter, variable);
    }
};

[[nodiscard]] inline bool is_of_whole_plant(const Probe& probe) {
    return probe.whose == Whose::foot ||
           (probe.quantity >= Quantity::parameter && probe.quantity <= Quantity::planting_tick);
}

struct ProbeScratch {
    std::vector<Slot> relatives;
    std::vector<double> values;
};

/// Writes one value for each slot.
void read(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
          ProbeScratch& scratch);

/// The same values where they already lie side by side in a column; otherwise null.
[[nodiscard]] const double* find_block(const Probe& probe, const PlantStore& plant, const SlotBatch& slots);

/// Appends the limb itself, or those of its relatives that exist.
void append_relatives(const Tree& tree, Slot slot, Whose whose, std::vector<Slot>& relatives);

/// Adds what can change the probe's value.
void declare(const Probe& probe, Dependencies& dependencies);

}  // namespace meristem::detail
