#pragma once

#include <meristem/framework/ids.h>

#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

namespace meristem {
class Insect;
enum class InsectId : std::uint64_t;
}  // namespace meristem

namespace meristem::detail {

/// The insects on one plant, by limb, each limb's oldest first.
class InsectsByLimb {
public:
    using Crowd = std::map<InsectId, Insect*>;

    [[nodiscard]] bool empty() const { return by_slot_.empty(); }

    [[nodiscard]] const Crowd& on(Slot slot) const {
        static const Crowd nobody;
        const auto found = by_slot_.find(slot);
        return found == by_slot_.end() ? nobody : found->second;
    }

    /// A copy, for those who move them.
    [[nodiscard]] std::vector<Insect*> list(Slot slot) const {
        std::vector<Insect*> insects;
        for (const auto& rider : on(slot)) insects.push_back(rider.second);
        return insects;
    }

    void add(Slot slot, InsectId id, Insect& insect) { by_slot_[slot].emplace(id, &insect); }

    void remove(Slot slot, InsectId id) {
        const auto found = by_slot_.find(slot);
        if (found == by_slot_.end()) return;
        found->second.erase(id);
        if (found->second.empty()) by_slot_.erase(found);
    }

    std::vector<Insect*> take(Slot slot) {
        std::vector<Insect*> insects = list(slot);
        by_slot_.erase(slot);
        return insects;
    }

private:
    std::unordered_map<Slot, Crowd> by_slot_;
};

}  // namespace meristem::detail
