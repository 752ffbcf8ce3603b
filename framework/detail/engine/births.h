#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/store/edits.h>

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace meristem::detail {

class PlantState;
struct Workspace;

struct BirthScratch {
    /// The origin's serial in the upper half, and the BirthId in the lower.
    std::vector<std::uint64_t> order;
    /// In that order: each new limb, the limb whose pose it starts with, and its source for
    /// PlantData::on_born.
    std::vector<Slot> slots;
    std::vector<Slot> bases;
    std::vector<Slot> sources;
    std::vector<KindId> kinds;  ///< Those with any limbs.
    IdVector<KindId, std::vector<Slot>> by_kind;
    /// All births before this place in the queue are given a value.
    IdVector<AttributeId, std::size_t> given_until;
    IdVector<AttributeId, SlotSet> given_to;
    /// The limbs that take a default which is a formula, and their values.
    std::vector<Slot> lacking;
    std::vector<double> defaults;
};

/// The step of a commit that carries out its births.
void bear(PlantState& plant, const Edits& edits, Workspace& workspace);

/// If so, its limbs take their defaults one at a time, and each sees those before it finished.
[[nodiscard]] bool has_defaults_from_relatives(const KindEntry& kind);
/// Gives limbs of one kind those of its defaults that are formulas, except where they have a value.
void work_out_defaults(PlantState& plant, std::span<const Slot> alike, Workspace& workspace,
                       const std::function<bool(AttributeId, Slot)>& has_value);

}  // namespace meristem::detail
