#pragma once

#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/plant_view.h>

#include <algorithm>
#include <memory>
#include <typeinfo>
#include <vector>

namespace meristem {
class WorldSystem;
}

namespace meristem::detail {

/// What world systems keep with one plant.
struct SystemLinks {
    /// The limbs that have changed since one system last looked.
    struct Watcher {
        const WorldSystem* system = nullptr;
        std::vector<AttributeId> attributes;
        SlotSet changed{};
        bool follows_shapes = false;
    };

    [[nodiscard]] std::span<Watcher> each_watcher() {
        return watchers->empty() ? std::span<Watcher>() : watchers.edit();
    }

    /// For limbs that were born, moved, changed in kind or removed.
    template <class Slots>
    void note_changed(const Slots& slots) {
        for (Watcher& watcher : each_watcher()) watcher.changed.insert(slots);
    }

    void note_reshaped(Slot slot) {
        for (Watcher& watcher : each_watcher()) {
            if (watcher.follows_shapes) watcher.changed.insert(slot);
        }
    }

    void note_written(AttributeId attribute, const SlotSet& slots) {
        for (Watcher& watcher : each_watcher()) {
            if (std::ranges::count(watcher.attributes, attribute) > 0) watcher.changed.insert(slots);
        }
    }

    [[nodiscard]] bool has_unseen_changes() const {
        return std::ranges::any_of(*watchers,
                                   [](const Watcher& watcher) { return !watcher.changed.empty(); });
    }

    /// Null if the system does not watch the plant.
    [[nodiscard]] SlotSet* changes_for(const WorldSystem& system) {
        const std::span<Watcher> all = each_watcher();
        const auto found = std::ranges::find(all, &system, &Watcher::system);
        return found == all.end() ? nullptr : &found->changed;
    }

    /// Null if there is none of that class.
    [[nodiscard]] PlantData* find(const std::type_info& type) const {
        const auto found = std::ranges::find_if(*data, [&](const auto& own) { return *own.first == type; });
        return found == data->end() ? nullptr : found->second.get();
    }

    /// A visit may add more, which is left out.
    template <class Visit>
    void for_each_data(Visit visit) const {
        // NOLINTNEXTLINE(modernize-loop-convert): adding would invalidate an iterator.
        for (std::size_t i = 0, count = data->size(); i < count; ++i) visit(*(*data)[i].second);
    }

    Lazy<std::vector<Watcher>> watchers;
    Lazy<std::vector<std::pair<const std::type_info*, std::unique_ptr<PlantData>>>> data;
};

}  // namespace meristem::detail
