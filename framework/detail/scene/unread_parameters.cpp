#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/unread_parameters.h>

#include <algorithm>

namespace meristem::detail {
namespace {

using Words = std::set<std::string_view>;

void add_words(const Node* node, Words& words) {
    if (node == nullptr) return;
    for (auto start = node->scalar.begin(); start != node->scalar.end();) {
        const auto end = std::find_if_not(start, node->scalar.end(), is_identifier_character);
        words.emplace(start, end);
        start = std::find_if(end, node->scalar.end(), is_identifier_character);
    }
    for (const NodePtr& item : node->list) add_words(item.get(), words);
    for (const Entry& entry : node->map) {
        if (entry.name() == "doc" || entry.name() == "name") continue;
        // A production may be split into a key and a value.
        if (!is_identifier(entry.name())) add_words(entry.key.get(), words);
        add_words(entry.value.get(), words);
    }
}

void add_words(const SpeciesText& species, Words& words) {
    for (const Node* node : {species.start, species.light}) add_words(node, words);
    for (const auto& [key, node] : species.brought) add_words(node.get(), words);
    for (const Node* values : species.params) add_words(values, words);
    for (const Entry& variable : species.plant_variables) add_words(variable.value.get(), words);
    for (const NeedText& need : species.needs) add_words(need.condition, words);
    for (const RuleText& rule : species.rules) add_words(rule.node, words);
    for (const KindText& kind : species.kinds) {
        for (const Node* layer : kind.layers) add_words(layer, words);
    }
}

}  // namespace

std::set<std::string> unread_parameters(const SceneContents& scene, const Sources& sources,
                                        const SpeciesLibrary& library) {
    const Node& root = *sources.main().root;
    // Then any species may be planted.
    if (scene.plantings.empty() || !scene.events.empty() || sources.files().size() == 1) return {};
    Words words;
    for (const Entry& entry : root.map) {
        if (entry.name() != "title" && entry.name() != "description") add_words(entry.value.get(), words);
    }
    for (const SourceFile& file : sources.files()) {
        for (const char* key : {"params", "shapes", "site", "conditions", "functions", "insects"})
            add_words(file.root->find(key), words);
        for (const SceneSystem& system : scene.systems) add_words(file.root->find(system.type->name), words);
    }
    std::set<std::string> planted;
    for (const SpeciesModel* species : scene.planted_species()) planted.insert(species->name);
    for (const std::string& name : planted) add_words(library.text_of(name), words);

    std::set<std::string> unread;
    for (const Parameter& parameter : scene.parameters) {
        if (!words.contains(parameter.name)) unread.insert(parameter.name);
    }
    return unread;
}

std::set<std::string> words_of(const SpeciesText& species) {
    Words words;
    add_words(species, words);
    return {words.begin(), words.end()};
}

bool is_read_only_by_scene(const std::string& parameter, const SpeciesText& species, const Sources& sources) {
    Words of_species;
    Words of_scene;
    add_words(species, of_species);
    for (const SourceFile& file : sources.files()) {
        for (const Entry& entry : file.root->map) {
            const std::string& key = entry.name();
            if (key == "species" || key == "title" || key == "description") continue;
            const bool is_per_species =
                key == "params" || key == "conditions" || key == "functions" || key == "plants";
            add_words(entry.value.get(), is_per_species ? of_species : of_scene);
        }
    }
    return of_scene.contains(parameter) && !of_species.contains(parameter);
}

}  // namespace meristem::detail
