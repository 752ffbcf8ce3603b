#pragma once

#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/plant/edits.h>
#include <meristem/framework/detail/tick/forecast.h>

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
    std::vector<Tick> due;
    std::vector<Slot> scratch;

    /// For rules: limbs that met a condition, that did not, and that were changed.
    std::vector<Slot> chosen;
    std::vector<Slot> rest;
    std::vector<Slot> acted;
    SlotSet marks;  ///< Empty between uses.

    /// For `commit`.
    Relinks relinks;
    std::vector<BirthId> birth_order;
    IdVector<BirthId, Slot> born;
    IdVector<AttributeId, double> values;

    /// A rule type's own scratch memory.
    template <class Storage>
    [[nodiscard]] Storage& storage() {
        std::shared_ptr<void>& held = storages_[typeid(Storage)];
        if (!held) held = std::make_shared<Storage>();
        return *static_cast<Storage*>(held.get());
    }

private:
    std::map<std::type_index, std::shared_ptr<void>> storages_;
};

}  // namespace meristem::detail
