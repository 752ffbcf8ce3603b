#pragma once

#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/store/plant_store.h>
#include <meristem/framework/rule.h>

#include <map>
#include <memory>
#include <typeindex>
#include <vector>

namespace meristem::detail {

/// What one commit writes to each new limb of a kind.
struct Newborn {
    bool is_ready = false;
    IdVector<AttributeId, double> values;  ///< The kind's defaults, between births.
    std::vector<AttributeId> written;      ///< The columns that may hold something else.
    IdVector<AttributeId, std::uint8_t> is_written;

    void give(AttributeId attribute, double value) {
        values[attribute] = value;
        if (std::exchange(is_written[attribute], 1) == 0) written.push_back(attribute);
    }
};

/// One thread's scratch memory. It keeps its capacity, so that a warm tick allocates little.
struct Workspace {
    Registers registers;
    Edits edits;
    ForecastMemo memo;
    std::vector<Slot> tried;
    std::vector<Tick> due;
    std::vector<Slot> scratch;

    /// For rules: limbs that met a condition, that did not, and that were changed.
    std::vector<Slot> chosen;
    std::vector<Slot> rest;
    std::vector<Slot> acted;
    SlotSet marks;  ///< Empty between uses.

    /// For a RuleFor: the limbs that met its condition, and what it has written.
    std::vector<ChosenLimb> chosen_limbs;
    HeldWrites held_writes;

    /// For `commit`.
    Relinks relinks;
    std::vector<std::pair<Serial, BirthId>> birth_order;
    IdVector<BirthId, Slot> born;
    IdVector<KindId, Newborn> newborns;
    Write write;

    /// A rule type's own scratch memory.
    template <class Storage>
    [[nodiscard]] Storage& storage() {
        std::shared_ptr<void>& held = storages[typeid(Storage)];
        if (!held) held = std::make_shared<Storage>();
        return *static_cast<Storage*>(held.get());
    }
    std::map<std::type_index, std::shared_ptr<void>> storages;
};

}  // namespace meristem::detail
