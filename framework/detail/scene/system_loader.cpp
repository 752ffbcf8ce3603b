#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/detail/scene/system_loader.h>

namespace meristem::detail {

std::vector<SceneSystem> load_systems(const Sources& sources, const Parameters& parameters,
                                      const Registry& registry) {
    std::vector<SceneSystem> systems;
    for (const SystemClass& type : registry.systems()) {
        const auto file = std::ranges::find_if(sources.files(), [&](const SourceFile& source) {
            return source.root->find(type.name) != nullptr;
        });
        if (file == sources.files().end()) continue;
        const Node& node = *file->root->find(type.name);
        const std::string owner = "'" + type.name + "'";
        std::vector<std::string> keys;
        keys.reserve(type.keys.size());
        for (const RuleKey& key : type.keys) keys.push_back(key.name);
        allow_keys(node, owner, keys);
        const KindTable kinds(registry);
        const RuleSource source{node, parameters, kinds, {}, owner};
        systems.push_back(
            {&type, node.where, at_place(node.where, [&] { return type.read(RuleSettings(source)); })});
    }
    return systems;
}

void add_systems(const std::vector<SceneSystem>& systems, WorldState& world) {
    for (const auto& [type, where, make] : systems)
        world.systems().add({type->name, make(), SystemList::Source::scene, where});
}

}  // namespace meristem::detail
