#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/viewer/detail/colouring.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace meristem::detail {

std::vector<std::string> colourable_names(const World& world) {
    std::vector<std::string> declared;
    std::vector<std::string> others{"age", "level", "order"};
    std::set<const KindTable*> seen;
    std::vector<const SpeciesModel*> all = WorldState::of(world).nursery().booked_species();
    for (const PlantHeader& plant : WorldState::of(world).plants().headers)
        all.push_back(plant.species.get());
    for (const SpeciesModel* species : all) {
        const KindTable& kinds = species->kinds;
        if (!seen.insert(&kinds).second) continue;
        for (const std::string& name : kinds.public_attribute_names()) {
            const AttributeId attribute = kinds.find_attribute(name).value();
            const auto declares = [attribute](const KindEntry& kind) {
                return kind.fields[attribute].from_scene;
            };
            (std::ranges::any_of(kinds.kinds(), declares) ? declared : others).push_back(name);
        }
    }
    declared.insert(declared.end(), others.begin(), others.end());
    std::set<std::string> listed;
    std::erase_if(declared, [&](const std::string& name) { return !listed.insert(name).second; });
    return declared;
}

void prepare_colouring(World& world, const std::string& name) {
    if (name.empty() || name == what_changed) return;
    const std::vector<std::string> names = colourable_names(world);
    if (!world.plants().empty() && std::ranges::find(names, name) == names.end()) {
        throw InvalidInput("cannot colour by it: " + unknown_name("attribute", name, names));
    }
    world.watch(name);
}

std::optional<double> colouring_value(const World& world, const Limb& limb, const std::string& name) {
    if (name == what_changed) {
        const ChangeLog& changes = PlantState::of(limb.plant()).published();
        const auto lists_it = [&](const SlotSet* limbs) { return limbs->contains(limb.id().slot); };
        const bool has_changed =
            std::ranges::binary_search(world.changes(), limb.plant().id(), {},
                                       [](const PlantChanges& of) { return of.plant().id(); }) &&
            std::ranges::any_of(
                std::array{&changes.born, &changes.moved, &changes.reshaped, &changes.recoloured}, lists_it);
        return has_changed ? static_cast<double>(world.ticks()) : -1;
    }
    if (name == "age") return limb.age() - world.time();
    if (name == "level") return limb.level();
    if (name == "order") return limb.order();
    return limb.has(name) ? std::optional(limb.get(name)) : std::nullopt;
}

double colouring_offset(const World& world, const std::string& name) {
    return name == "age" ? world.time() : 0.0;
}

}  // namespace meristem::detail
