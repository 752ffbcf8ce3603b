#pragma once

#include <meristem/framework/detail/engine/births.h>
#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/store/plant_store.h>
#include <meristem/framework/rule.h>

#include <map>
#include <memory>
#include <typeindex>
#include <vector>

namespace meristem::detail {

/// One thread's scratch memory. It keeps its capacity, so that a warm tick allocates little.
struct Workspace {
    Registers registers;
    Edits edits;
    ForecastMemo memo;
    std::vector<Slot> tried;
    std::vector<Slot> departed;  ///< For a rule that hears of those.
    std::vector<Tick> due;
    std::vector<Slot> scratch;

    /// For rules: limbs that met a condition, that did not, and that were changed.
    std::vector<Slot> chosen;
    std::vector<Slot> rest;
    std::vector<Slot> acted;
    SlotSet marks;  ///< Empty between uses.

    /// For a RuleFor: the limbs that met its condition.
    std::vector<ChosenLimb> chosen_limbs;

    /// For `commit`.
    Relinks relinks;
    IdVector<BirthId, Slot> born;
    BirthScratch births;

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
