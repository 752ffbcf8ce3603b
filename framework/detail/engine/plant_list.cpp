#include <meristem/framework/detail/engine/plant_list.h>

namespace meristem::detail {

Plant& PlantList::facade(PlantId id) const {
    if (states_[id]) return states_[id]->facade();
    if (!facades_of_dead_[id]) facades_of_dead_[id] = PlantState::new_facade(*this, id, nullptr);
    return *facades_of_dead_[id];
}

void PlantList::add(PlantHeader header, std::unique_ptr<PlantState> state) {
    headers.push_back(std::move(header));
    if (state) own_.push_back(state.get());
    states_.push_back(std::move(state));
    facades_of_dead_.emplace_back();
}

void PlantList::free_dead(std::span<PlantState* const> dead) {
    for (PlantState* plant : dead) {
        facades_of_dead_[plant->id()] = plant->release_facade();
        if (auto graph = plant->tree().release_graph()) viewed_graphs_.push_back(std::move(graph));
    }
    std::erase_if(own_, [this](const PlantState* plant) { return facades_of_dead_[plant->id()] != nullptr; });
    for (const PlantState* plant : dead) states_[plant->id()].reset();
}

}  // namespace meristem::detail
