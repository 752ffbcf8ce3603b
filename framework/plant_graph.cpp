#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/store/limb_graph.h>

namespace meristem {

PlantGraph graph_of(const Plant& plant) {
    static const LimbGraph empty(1);
    if (plant.size() == 0) return {empty, {}, LivingVertex{&empty}};
    const LimbGraph& links = detail::PlantState::of(plant).tree().children().view().links;
    return {links, {}, LivingVertex{&links}};
}

}  // namespace meristem
