#pragma once

#include <meristem/framework/ids.h>

#include <span>
#include <unordered_map>
#include <vector>

namespace meristem {
class Insect;
}

namespace meristem::detail {

/// The insects on one plant, by limb, each limb's in the order of their arrival.
class Riders {
public:
    [[nodiscard]] bool empty() const { return by_slot_.empty(); }

    [[nodiscard]] std::span<Insect* const> on(Slot slot) const {
        const auto found = by_slot_.find(slot);
        if (found == by_slot_.end()) return {};
        return found->second;
    }

    void add(Slot slot, Insect& insect) { by_slot_[slot].push_back(&insect); }

    void remove(Slot slot, Insect& insect) {
        const auto found = by_slot_.find(slot);
        if (found == by_slot_.end()) return;
        std::erase(found->second, &insect);
        if (found->second.empty()) by_slot_.erase(found);
    }

    std::vector<Insect*> take(Slot slot) {
        auto entry = by_slot_.extract(slot);
        return entry ? std::move(entry.mapped()) : std::vector<Insect*>{};
    }

private:
    std::unordered_map<Slot, std::vector<Insect*>> by_slot_;
};

}  // namespace meristem::detail
