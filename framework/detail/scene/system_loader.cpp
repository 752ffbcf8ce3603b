#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/scene/system_loader.h>
#include <meristem/framework/detail/systems/insects/insect_model.h>

#include <fmt/format.h>

namespace meristem::detail {

namespace {

void check_unused(const SystemClass& type, const SceneContents& scene, const SpeciesLibrary& library) {
    for (const SpeciesModel* species : scene.planted_species()) {
        for (const std::string& name : species->kinds.system_values_read) {
            if (name.substr(0, name.find('.')) != type.name) continue;
            library.text_of(species->name)
                .name->fail(fmt::format("this species needs the key '{}', here or at the top of the scene",
                                        type.name));
        }
    }
}

// Insects' formulas are otherwise compiled when they first land, by which time systems have met the plants.
void note_values_read_by_insects(const SceneContents& scene) {
    for (const InsectSpecies& insect : scene.insects.species) {
        for (const Species& species : scene.species) {
            const InsectModel& model = *InsectModel::of(insect);
            try {
                if (model.lives_on(*SpeciesModel::of(species)))
                    std::ignore = CompiledBehaviour(model, *SpeciesModel::of(species));
            } catch (const InvalidInput&) {
                // It may never land there.
                continue;
            }
        }
    }
}

}  // namespace

std::optional<StatedKey> key_in_force(std::string_view key, const Sources& sources,
                                      const Parameters& parameters, const SpeciesLibrary& library,
                                      const SceneContents& scene) {
    if (const Node* own = sources.main().root->find(key)) return StatedKey{own, &parameters};
    for (const SpeciesModel* species : scene.planted_species()) {
        const auto& brought = library.text_of(species->name).brought;
        if (const auto found = brought.find(key); found != brought.end())
            return StatedKey{found->second.get(), &library.parameters_of(species->name)};
    }
    const Node* included = sources.find(key);
    return included != nullptr ? std::optional(StatedKey{included, &parameters}) : std::nullopt;
}

std::vector<SceneSystem> load_systems(const Sources& sources, const Parameters& parameters,
                                      const SpeciesLibrary& library, const SceneContents& scene) {
    std::vector<SceneSystem> systems;
    for (const SystemClass& type : scene.registry->systems()) {
        const auto stated = key_in_force(type.name, sources, parameters, library, scene);
        if (!stated) {
            check_unused(type, scene, library);
            continue;
        }
        const Node& node = *stated->node;
        const std::string owner = "'" + type.name + "'";
        allow_keys(node, owner, names_of(type.keys));
        const KindTable kinds(*scene.registry);
        const RuleSource source{node, *stated->parameters, kinds, {}, owner};
        systems.push_back(
            {&type, node.where, at_place(node.where, [&] { return type.read(RuleSettings(source)); })});
    }
    if (!systems.empty()) note_values_read_by_insects(scene);
    return systems;
}

void add_systems(const std::vector<SceneSystem>& systems, WorldState& world) {
    for (const auto& [type, where, make] : systems)
        world.systems().add({type->name, make(), SystemList::Source::scene, where});
}

}  // namespace meristem::detail
