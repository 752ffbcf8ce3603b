#include <meristem/framework/detail/engine/plant_list.h>

#include <fmt/format.h>

namespace meristem::detail {

void PlantList::check_id(PlantId id) const {
    if (id >= next_id())
        throw InvalidInput(fmt::format("there is no plant {}; they count from 0", index_of(id)));
}

Plant& PlantList::facade(PlantId id) const {
    if (const PlantState* state = (*this)[id]) return state->facade();
    const std::scoped_lock lock(facades_mutex_);
    std::unique_ptr<Plant>& facade = facades_of_dead_[id];
    if (!facade) facade = PlantState::new_facade(*this, id, nullptr);
    return *facade;
}

void PlantList::add(const PlantHeader& header, std::unique_ptr<PlantState> state) {
    const std::size_t number = headers.size();
    pages_.resize(number / page_size + 1);
    headers.add(header);
    if (!state) return;
    std::unique_ptr<Page>& page = pages_.back();
    if (!page) page = std::make_unique<Page>();
    own_.push_back(state.get());
    page->states[number % page_size] = std::move(state);
    ++page->count;
}

void PlantList::free_dead(std::span<PlantState* const> dead) {
    std::erase_if(own_, [&](PlantState* plant) { return std::ranges::binary_search(dead, plant); });
    for (PlantState* plant : dead) {
        const std::size_t number = index_of(plant->id());
        if (auto facade = plant->release_facade()) facades_of_dead_[plant->id()] = std::move(facade);
        if (auto graph = plant->tree().children().release()) viewed_graphs_.push_back(std::move(graph));
        std::unique_ptr<Page>& page = pages_[number / page_size];
        page->states[number % page_size].reset();
        if (--page->count == 0) page.reset();
    }
}

}  // namespace meristem::detail
