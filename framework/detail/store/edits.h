#pragma once

#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/shoot.h>

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace meristem::detail {

/// A birth's place in its queue.
enum class BirthId : std::uint32_t { none = std::numeric_limits<std::uint32_t>::max() };

/// Where a new limb goes, seen from its anchor.
enum class Place : std::uint8_t {
    straight,  ///< At its tip, continuing the axis if nothing else does.
    lateral,   ///< At its tip.
    beside,    ///< A lateral at its base.
    below,     ///< Between it and its parent.
    after,     ///< Between it and its straight child.
    above,     ///< Between it and its children, as a copy of it.
};

struct Birth {
    Slot origin{};                   ///< The limb whose rule asked for it.
    BirthId bearer = BirthId::none;  ///< The anchor, if that is a new limb too; otherwise the origin is.
    KindId kind{};
    Place place = Place::straight;
    bool same_kind = false;     ///< Takes its origin's kind instead.
    double anchor_keeps = 1.0;  ///< For Place::above: the share of its length that the anchor keeps.
    std::size_t first_value = 0;
    std::size_t end_value = 0;
};

struct AttributeValue {
    AttributeId attribute{};
    double value = 0.0;
};

struct Write {
    std::vector<Slot> slots;
    std::vector<double> values;
    /// Other limbs, whose slots need no list.
    std::vector<SlotRun> runs;
    std::vector<double> run_values;
};

struct Conversion {
    Slot slot{};
    KindId kind{};
};

struct Trim {
    Slot slot{};
    double keep = 0.0;
};

/// What a pass has decided to do to one plant. `commit` carries it out, in the order of the members.
struct Edits {
    std::vector<Slot> detachments;
    std::vector<Trim> trims;
    std::vector<Slot> cuts;
    std::vector<Conversion> conversions;
    IdVector<AttributeId, Write> writes;
    std::vector<Birth> births;
    std::vector<Slot> dissolutions;
    /// What births are given in place of their kinds' defaults.
    std::vector<AttributeValue> values;

    Write& writes_to(AttributeId attribute);
    void write(AttributeId attribute, Slot slot, double value);
    /// Spares the queue several moves as it grows.
    void expect_births(std::size_t count, std::size_t values_each);
    /// Values given from now until the next birth belong to this one.
    BirthId add_birth(Birth birth);
    void give(AttributeId attribute, double value) {
        AttributeValue& added = values.emplace_back();
        added.attribute = attribute;
        added.value = value;
        ++births.back().end_value;
    }
    /// One more value for each birth from that place in the queue on.
    void give_all(std::size_t first_birth, const AttributeValue& value);
    [[nodiscard]] std::span<const AttributeValue> given(const Birth& birth) const {
        return std::span(values).subspan(birth.first_value, birth.end_value - birth.first_value);
    }

    /// Queues a sprout with all it bears, or an insertion. Throws InvalidInput for an unknown name.
    BirthId add_shoot(const KindTable& kinds, Slot origin, const Shoot& shoot, bool insert = false);
    /// Both throw InvalidInput unless `at` is from 0 to 1.
    void add_cut(Slot slot, double at);
    BirthId add_split(Slot origin, double at);
    void clear();
};

}  // namespace meristem::detail
