#pragma once

#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/detail/store/column.h>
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
    bool same_kind = false;  ///< Takes its origin's kind instead.
};

/// What so many births in a row get in place of their kinds' default.
struct GivenValues {
    AttributeId attribute{};
    bool is_shared = false;  ///< All get the same one.
    BirthId first{};
    std::size_t count = 0;
    std::size_t first_value = 0;  ///< Among the attribute's.
};

struct AttributeValue {
    AttributeId attribute{};
    double value = 0.0;
};

struct Write {
    std::vector<Slot> slots;
    std::vector<double> values;
    /// Other limbs: see PlantStore::stage.
    std::vector<SlotRun> runs;
    SpareColumn staged;
    std::uint64_t structure_version = 0;  ///< The plant's, when those were checked.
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
    std::vector<std::pair<PlantVariableId, double>> plant_writes;
    std::vector<Birth> births;
    std::vector<Slot> dissolutions;
    /// For one birth and attribute, a later entry overrides an earlier.
    std::vector<GivenValues> given;
    struct ValueList {
        std::vector<double> values;
        std::size_t last_entry = 0;  ///< In `given`, if there are any values.
    };
    IdVector<AttributeId, ValueList> values;
    /// For Place::above: the share of its length that the anchor keeps.
    IdVector<BirthId, double> kept_shares;

    Write& writes_to(AttributeId attribute);
    void write(AttributeId attribute, Slot slot, double value);
    BirthId add_birth(const Birth& birth) {
        births.push_back(birth);
        return static_cast<BirthId>(births.size() - 1);
    }
    /// For the last birth. The second throws InvalidInput unless the share is from 0 to 1.
    void give(AttributeId attribute, double value);
    void let_anchor_keep(double share);
    /// One value for all births from that place in the queue on.
    void give_all(std::size_t first_birth, const AttributeValue& value);
    /// One value each for so many of the last births.
    void give_each(AttributeId attribute, std::span<const double> each);
    [[nodiscard]] std::span<const double> values_of(const GivenValues& entry) const {
        return std::span(values[entry.attribute].values)
            .subspan(entry.first_value, entry.is_shared ? 1 : entry.count);
    }

    /// Queues a sprout with all it bears, or an insertion. Throws InvalidInput for an unknown name.
    BirthId add_shoot(const KindTable& kinds, Slot origin, const Shoot& shoot, bool insert = false);
    /// Both throw InvalidInput unless `at` is from 0 to 1.
    void add_cut(Slot slot, double at);
    BirthId add_split(Slot origin, double at);
    void clear();
};

}  // namespace meristem::detail
