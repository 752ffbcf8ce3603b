#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/species_text.h>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace meristem::detail {
namespace {

std::vector<RuleText>::iterator find_rule(SpeciesText& species, const Node& name) {
    const auto rule = std::ranges::find(species.rules, name.text("the name of a rule"), &RuleText::name);
    if (rule != species.rules.end()) return rule;
    std::vector<std::string> names;
    names.reserve(species.rules.size());
    for (const RuleText& known : species.rules) names.push_back(known.name);
    name.fail(unknown_name("rule", name.scalar, names));
}

void merge_rules(SpeciesText& species, const Node& rules) {
    if (rules.type != Node::Type::list && rules.type != Node::Type::empty) {
        rules.fail_type("a list of rules, each starting with '-'");
    }
    std::map<std::string, int> lines;
    std::set<std::string> inherited;
    for (const RuleText& rule : species.rules) inherited.insert(rule.name);
    for (const NodePtr& node : rules.list) {
        if (node->type != Node::Type::map) node->fail_type("the keys of a rule");
        const Node* name = node->find("name");
        const RuleText rule{
            name != nullptr ? name->text("a name") : fmt::format("rule {}", species.rules.size() + 1),
            node.get()};
        if (const auto [first, is_new] = lines.emplace(rule.name, node->where.line); !is_new) {
            (name != nullptr ? *name : *node)
                .fail(fmt::format("there is already a rule '{}' on line {}", rule.name, first->second));
        }
        auto place = inherited.contains(rule.name)
                         ? std::ranges::find(species.rules, rule.name, &RuleText::name)
                         : species.rules.end();
        if (place != species.rules.end()) place = species.rules.erase(place);
        const Node* before = node->find("before");
        const Node* after = node->find("after");
        if (before != nullptr && after != nullptr) after->fail("give either before or after, not both");
        if (before != nullptr) place = find_rule(species, *before);
        if (after != nullptr) place = find_rule(species, *after) + 1;
        species.rules.insert(place, rule);
    }
}

void merge_kinds(SpeciesText& species, const Node& kinds) {
    for (const Entry& entry : kinds.entries("kinds of limb by name")) {
        std::ignore = entry.value->entries("the keys of a kind");
        auto kind = std::ranges::find(species.kinds, entry.name(),
                                      [](const KindText& known) { return known.name->scalar; });
        if (kind == species.kinds.end()) kind = species.kinds.insert(kind, {entry.key.get(), {}});
        kind->layers.push_back(entry.value.get());
    }
}

void merge_need(SpeciesText& species, const Node& node) {
    NeedText need{"", &node, ""};
    if (node.type == Node::Type::map) {
        check_keys(node, Syntax::need);
        need.condition = &node.require("that", "a need");
        if (const Node* name = node.find("name")) need.name = name->text("a name");
        if (const Node* reason = node.find("because")) need.reason = reason->text("a reason");
    }
    std::erase_if(species.needs,
                  [&](const NeedText& other) { return !need.name.empty() && other.name == need.name; });
    species.needs.push_back(std::move(need));
}

void merge(SpeciesText& species, const Entry& definition) {
    const Node& node = *definition.value;
    species.name = definition.key.get();
    species.descent.push_back(definition.key->where);
    for (const Node* need : node.items("needs")) merge_need(species, *need);
    if (const Node* params = node.find("params")) species.params.push_back(params);
    if (const Node* look = node.find("look")) species.looks.push_back(look);
    if (const Node* kinds = node.find("limbs")) merge_kinds(species, *kinds);
    for (const Entry& entry : node.section("plant", "variables and their values at planting")) {
        const auto inherited = std::ranges::find(species.plant_variables, entry.name(), &Entry::name);
        (inherited != species.plant_variables.end() ? *inherited : species.plant_variables.emplace_back()) =
            entry;
    }
    if (const Node* start = node.find("start")) species.start = start;
    if (const Node* light = node.find("light")) species.light = light;
    for (const Entry& entry : node.map) {
        if (entry.name() == "site" || !has_key(Syntax::species, entry.name()))
            species.brought[entry.name()] = entry.value;
    }
    if (const Node* without = node.find("without")) {
        for (const Node* name : without->one_or_more()) species.rules.erase(find_rule(species, *name));
    }
    if (const Node* rules = node.find("rules")) merge_rules(species, *rules);
}

using DefinitionsByName = std::map<std::string_view, const Entry*>;

std::vector<const Entry*> list_definitions(const Sources& sources, DefinitionsByName& by_name) {
    std::vector<const Entry*> definitions;
    for (const SourceFile& file : sources.files()) {
        const Node* section = file.root->find("species");
        if (section == nullptr) continue;
        for (const Entry& entry : section->entries("species by name")) {
            check_keys(*entry.value, Syntax::species, sources.system_names());
            if (const auto [twin, is_new] = by_name.emplace(entry.name(), &entry); !is_new) {
                twin->second->key->fail(fmt::format(
                    "species '{}' is also defined at {}:{}; give this one a new name, and extend that one",
                    entry.name(), entry.key->where.file, entry.key->where.line));
            }
            definitions.push_back(&entry);
        }
    }
    return definitions;
}

// The definition, then the one that it extends, and so on.
std::vector<const Entry*> descent_of(const Entry& definition, const DefinitionsByName& definitions) {
    constexpr std::size_t longest_descent = 100;
    std::vector<const Entry*> descent{&definition};
    while (const Node* base = base_of(*descent.back()->value)) {
        const auto found = definitions.find(base->text("the name of a species"));
        if (found == definitions.end()) {
            std::vector<std::string> names;
            for (const auto& [name, known] : definitions) {
                if (known != descent.back()) names.push_back(known->name());
            }
            base->fail(unknown_name("species", base->scalar, names));
        }
        if (std::ranges::find(descent, found->second) != descent.end()) {
            base->fail(fmt::format("species '{}' extends itself", base->scalar));
        }
        if (descent.size() > longest_descent)
            base->fail(fmt::format("species extend one another more than {} deep", longest_descent));
        descent.push_back(found->second);
    }
    return descent;
}

}  // namespace

const Node* base_of(const Node& node) {
    const Node* extends = node.find("extends");
    const Node* extend = node.find("extend");
    if (extends != nullptr && extend != nullptr) extend->fail("give either extends or extend, not both");
    return extends != nullptr ? extends : extend;
}

std::vector<SpeciesText> collect_species(const Sources& sources) {
    DefinitionsByName by_name;
    const std::vector<const Entry*> definitions = list_definitions(sources, by_name);
    std::vector<SpeciesText> all;
    for (const Entry* definition : definitions) {
        const std::vector<const Entry*> descent = descent_of(*definition, by_name);
        SpeciesText& species = all.emplace_back();
        std::for_each(descent.rbegin(), descent.rend(), [&](const Entry* layer) { merge(species, *layer); });
    }
    return all;
}

}  // namespace meristem::detail
