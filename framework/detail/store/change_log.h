#pragma once

#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/base/slot_set.h>

#include <vector>

namespace meristem::detail {

/// One plant's part of a change set.
struct ChangeLog {
    SlotSet born;
    SlotSet moved;
    SlotSet reshaped;
    SlotSet recoloured;
    Lazy<std::vector<LimbId>> removed;

    [[nodiscard]] bool empty() const {
        return born.empty() && moved.empty() && reshaped.empty() && recoloured.empty() && removed->empty();
    }

    void expect_removals(std::size_t count) {
        if (count > 0) removed.edit().reserve(capacity_for(removed->size() + count, removed->capacity()));
    }
    /// Call `forget` afterwards.
    void record_removal(LimbId id) {
        if (!born.contains(id.slot)) removed.edit().push_back(id);
    }
    void forget(std::span<const Slot> slots) {
        for (SlotSet* set : {&born, &moved, &reshaped, &recoloured}) set->erase(slots);
    }

    void list_newborn_only_as_born() {
        for (SlotSet* set : {&moved, &reshaped, &recoloured}) set->erase(born);
    }

    void clear() {
        for (SlotSet* set : {&born, &moved, &reshaped, &recoloured}) set->clear();
        removed = {};
    }
};

}  // namespace meristem::detail
