#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/inspection.h>

#include <algorithm>

namespace meristem {

using detail::Field;
using detail::PlantState;

namespace {

LimbReport::Relative relative(const Limb& limb) {
    return {limb.id(), limb.kind(), limb.is_lateral()};
}

std::vector<LimbReport::Value> values_of(const Limb& limb, const PlantState& plant) {
    std::vector<LimbReport::Value> values{
        {"level", static_cast<double>(limb.level()), "", "The root is 1"},
        {"order", static_cast<double>(limb.order()), "", "The trunk is 0, and each lateral adds 1"},
        {"age", limb.age(), "", "Time since its birth"},
        {"y", limb.tip().y, "", "The height of its tip"}};
    const auto& fields = plant.kinds()[plant.kind(limb.id().slot)].fields;
    for (const bool from_scene : {true, false}) {
        fields.for_each_id([&](AttributeId attribute) {
            const Field& field = fields[attribute];
            if (!field.present || field.from_scene != from_scene || plant.kinds().is_internal(attribute))
                return;
            const std::string& name = plant.kinds().attribute_names()[attribute];
            AttributeInfo info = field.declaration != nullptr ? field.declaration->info : AttributeInfo{};
            if (const auto own = plant.kinds().attribute_texts.find(name);
                own != plant.kinds().attribute_texts.end())
                info = {own->second.unit, own->second.doc};
            values.push_back({name, plant.get(attribute, limb.id().slot), info.unit, info.meaning});
        });
    }
    for (const std::string& name : plant.kinds().plant_variable_names()) {
        const auto& [unit, doc] = plant.kinds().plant_variables()[plant.kinds().plant_variable(name)].text;
        values.push_back({"plant." + name, limb.plant().get(name), unit, doc});
    }
    return values;
}

}  // namespace

LimbReport::LimbReport(const Limb& limb)
    : self(relative(limb)), species(limb.plant().species()), child_count(limb.child_count()) {
    const PlantState& plant = PlantState::of(limb.plant());
    values = values_of(limb, plant);
    if (limb.parent() != nullptr) parent = relative(*limb.parent());
    if (limb.next() != nullptr) children.push_back(relative(*limb.next()));
    for (const Limb& child : limb.laterals()) {
        if (children.size() < most_children_listed) children.push_back(relative(child));
    }
    std::vector<Slot> siblings;
    plant.tree().append_children(plant.tree().parent(self.id.slot), siblings);
    const auto place = static_cast<std::size_t>(std::ranges::find(siblings, self.id.slot) - siblings.begin());
    if (siblings.size() > 1) next_sibling = plant.id_of(siblings[(place + 1) % siblings.size()]);

    plant.species().rules.for_each_id([&](RuleId rule) {
        if (const auto tick = plant.trace->last_change(rule, self.id.slot))
            changes.insert(changes.begin(), {plant.species().rules[rule].name, *tick});
    });
    std::ranges::stable_sort(changes, std::greater<>(), &Change::tick);
}

std::vector<std::string> limb_value_names(const World& world) {
    std::vector<std::string> declared;
    std::vector<std::string> others{"age", "level", "order"};
    std::set<const detail::KindTable*> seen;
    std::vector<const detail::SpeciesModel*> all = detail::WorldState::of(world).schedule().booked_species();
    for (const auto& planted : detail::WorldState::of(world).plants().headers.all_species())
        all.push_back(planted.get());
    for (const detail::SpeciesModel* species : all) {
        const detail::KindTable& kinds = species->kinds;
        if (!seen.insert(&kinds).second) continue;
        for (const std::string& name : kinds.public_attribute_names()) {
            const AttributeId attribute = kinds.find_attribute(name).value();
            const auto declares = [attribute](const detail::KindEntry& kind) {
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

}  // namespace meristem
