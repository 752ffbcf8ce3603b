#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/store/tree_links.h>

namespace meristem {

PlantGraph graph_of(const Plant& plant) {
    static const LimbGraph empty(1);
    if (plant.size() == 0) return {empty, {}, LivingVertex{&empty}};
    detail::Tree& tree = detail::PlantState::of(plant).tree();
    tree.is_graph_viewed = true;
    const LimbGraph& links = tree.graph().links;
    return {links, {}, LivingVertex{&links}};
}

}  // namespace meristem
