#pragma once

#include <meristem/framework/detail/base/slot_set.h>

#include <vector>

namespace meristem::detail {

/// One plant's part of a change set.
struct ChangeLog {
    SlotSet born;
    SlotSet moved;
    SlotSet reshaped;
    SlotSet recoloured;
    std::vector<LimbId> removed;

    [[nodiscard]] bool empty() const {
        return born.empty() && moved.empty() && reshaped.empty() && recoloured.empty() && removed.empty();
    }

    void record_removal(LimbId id) {
        if (!born.contains(id.slot)) removed.push_back(id);
        for (SlotSet* set : {&born, &moved, &reshaped, &recoloured}) set->erase(id.slot);
    }

    void list_newborn_only_as_born() {
        for (SlotSet* set : {&moved, &reshaped, &recoloured}) set->erase(born);
    }

    void clear() {
        for (SlotSet* set : {&born, &moved, &reshaped, &recoloured}) set->clear();
        removed.clear();
    }
};

}  // namespace meristem::detail
