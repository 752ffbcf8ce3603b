#pragma once

#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <map>
#include <span>
#include <vector>

namespace meristem::detail {

/// Finds the children on which an attribute is not 0. For a wide fork it keeps the list, until a child
/// joins it. One that leaves it is dropped when its turn comes.
class MarkedChildren {
public:
    void append(const PlantStore& plant, AttributeId attribute, Slot parent, std::size_t most,
                std::vector<Slot>& children);

    void note_written(const PlantStore& plant, AttributeId attribute, const SlotSet& slots);
    /// For limbs that are new, or have a new parent.
    void note_arrivals(const PlantStore& plant, std::span<const Slot> slots);
    void forget(std::span<const Slot> dead);

private:
    /// By parent, with the first child last.
    using Lists = std::map<Slot, std::vector<Slot>>;

    Lazy<std::map<AttributeId, Lists>> lists_;
};

}  // namespace meristem::detail
