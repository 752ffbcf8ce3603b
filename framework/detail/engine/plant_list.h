#pragma once

#include <meristem/framework/detail/engine/plant_headers.h>
#include <meristem/framework/detail/engine/plant_state.h>

#include <mutex>

namespace meristem::detail {

/// A world's plants. It walks over those whose state this process holds, in the order of their ids.
class PlantList {
public:
    [[nodiscard]] auto begin() const { return own_.begin(); }
    [[nodiscard]] auto end() const { return own_.end(); }
    [[nodiscard]] std::span<PlantState* const> own() const { return own_; }

    /// Null if another process holds it, or it has been freed.
    PlantState* operator[](PlantId id) const {
        const std::unique_ptr<Page>& page = pages_[index_of(id) / page_size];
        return page ? page->states[index_of(id) % page_size].get() : nullptr;
    }
    /// Also for a freed one.
    [[nodiscard]] Plant& facade(PlantId id) const;
    [[nodiscard]] PlantId next_id() const { return headers.next_id(); }
    /// For a number that a user gave. Throws InvalidInput unless there has been such a plant.
    void check_id(PlantId id) const;

    /// With no state, for a dead plant or another process's.
    void add(const PlantHeader& header, std::unique_ptr<PlantState> state);
    /// Frees the states of these dead plants, which are sorted. What a program holds of them stays valid.
    void free_dead(std::span<PlantState* const> dead);

    PlantHeaders headers;

private:
    static constexpr std::size_t page_size = 63;
    /// It lasts as long as any of its states, so that ids which are spent leave nothing behind.
    struct Page {
        std::array<std::unique_ptr<PlantState>, page_size> states;
        std::size_t count = 0;
    };

    std::vector<std::unique_ptr<Page>> pages_;
    mutable std::map<PlantId, std::unique_ptr<Plant>> facades_of_dead_;
    mutable std::mutex facades_mutex_;
    std::vector<std::shared_ptr<const void>> viewed_graphs_;
    std::vector<PlantState*> own_;
};

}  // namespace meristem::detail
