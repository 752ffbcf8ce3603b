#include <meristem/framework/detail/formats/limb_columns.h>

namespace meristem::detail {

std::set<std::string> other_attributes(const WorldState& world) {
    std::set<std::string> names;
    std::set<const KindEntry*> seen;
    for (const auto& plant : world.plants()) {
        const KindTable& kinds = plant->kinds();
        kinds.kinds().for_each_id([&](KindId kind) {
            if (plant->limbs_of(kind).empty() || !seen.insert(&kinds[kind]).second) return;
            kinds.attribute_names().for_each_id([&](AttributeId attribute) {
                if (kinds[kind].fields[attribute].present) names.insert(kinds.attribute_names()[attribute]);
            });
        });
    }
    names.erase("length");
    names.erase("radius");
    return names;
}

std::string prefixed_attribute(std::string name, const std::set<std::string>& attributes) {
    while (attributes.contains(name)) name.insert(0, "limb_");
    return name;
}

}  // namespace meristem::detail
