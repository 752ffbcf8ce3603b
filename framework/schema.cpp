#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/detail/scene/take_reader.h>
#include <meristem/framework/schema.h>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace meristem {
namespace detail {
namespace {

using Schema = nlohmann::ordered_json;

std::string definition_name(Syntax form) {
    static const std::map<Syntax, std::string> of_registry{{Syntax::anything, "anything"},
                                                           {Syntax::number, "number"},
                                                           {Syntax::text, "text"},
                                                           {Syntax::colour, "colour"},
                                                           {Syntax::point, "point"},
                                                           {Syntax::values, "values"},
                                                           {Syntax::kind, "kind"},
                                                           {Syntax::shoot, "shoot"},
                                                           {Syntax::rule, "rule"},
                                                           {Syntax::rule_case, "case"},
                                                           {Syntax::insect_class, "insect-class"},
                                                           {Syntax::insect_event, "placed-insect"}};
    if (of_registry.contains(form)) return of_registry.at(form);
    std::string name = key_section(form).owner;
    std::ranges::replace(name, ' ', '-');
    return name;
}

Schema reference(Syntax form) {
    return {{"$ref", "#/definitions/" + definition_name(form)}};
}

Schema schema_of(const SceneKey& key) {
    Schema schema{{"description", key.meaning}};
    if (!key.choices.empty()) {
        schema["enum"] = key.choices;
    } else if (key.plurality == Plurality::by_name) {
        schema["type"] = Schema::array({"object", "null"});
        schema["additionalProperties"] = reference(key.form);
    } else if (key.plurality == Plurality::one_or_more) {
        schema["if"] = {{"type", "array"}};
        schema["then"] = {{"items", reference(key.form)}};
        schema["else"] = reference(key.form);
    } else {
        schema["allOf"] = Schema::array({reference(key.form)});
    }
    return schema;
}

// Other keys pass only without a value: inside {}, YAML makes such keys of what follows a comma in
// `uniform(1, 2)`.
Schema closed_map(const std::vector<SceneKey>& keys) {
    Schema schema{{"type", Schema::array({"object", "null"})},
                  {"properties", Schema::object()},
                  {"additionalProperties", {{"type", "null"}}}};
    for (const SceneKey& key : keys) schema["properties"][key.name] = schema_of(key);
    return schema;
}

// A scene's own attributes may stand among these keys.
Schema with_attributes(std::vector<SceneKey> keys, const Registry& registry) {
    for (const auto& kind : registry.kinds()) {
        for (const Attribute& attribute : kind->attributes) {
            const std::string meaning = attribute.info.meaning +
                                        (attribute.info.unit.empty() ? "" : " (" + attribute.info.unit + ")");
            if (attribute.name.ends_with("_r"))
                keys.push_back({attribute.name.substr(0, attribute.name.size() - 2), Syntax::colour,
                                attribute.info.meaning});
            keys.push_back({attribute.name, Syntax::number, meaning});
        }
    }
    Schema schema = closed_map(keys);
    schema["additionalProperties"] = reference(Syntax::colour);
    return schema;
}

std::vector<std::string> kind_names(const Registry& registry) {
    std::vector<std::string> names;
    for (const auto& kind : registry.kinds()) names.push_back(kind->name);
    return names;
}

Schema kind_schema(const Registry& registry) {
    Schema schema = with_attributes(
        {{"extends", Syntax::text, "The kind that it extends"},
         {"attributes", Syntax::quantity, "New attributes, with their defaults", Plurality::by_name}},
        registry);
    schema["properties"]["extends"]["examples"] = kind_names(registry);
    return schema;
}

Schema shoot_schema(const Registry& registry) {
    Schema schema = with_attributes(
        {{"kind", Syntax::text, "The new limb's kind"},
         {"lateral", Syntax::number, "Whether it starts a side branch"},
         {"beside", Syntax::number, "Whether it is a lateral from the limb's base"},
         {"chance", Syntax::number, "The probability that it is born"},
         {"count", Syntax::number, "So many copies side by side"},
         {"repeat", Syntax::number, "So many copies end to end"},
         {"let", Syntax::values, "Names, drawn afresh for each copy"},
         {"sprout", Syntax::shoot, "Shoots that it bears from birth", Plurality::one_or_more}},
        registry);
    schema["properties"]["kind"]["examples"] = kind_names(registry);
    schema["type"] = Schema::array({"object", "number", "string"});
    return schema;
}

// A class says what its keys mean, but only its constructor knows their forms.
std::vector<SceneKey> keys_of(const RuleClass& rule) {
    static const std::map<std::string, Syntax> of_actions{
        {"sprout", Syntax::shoot},   {"insert", Syntax::shoot},     {"split", Syntax::shoot},
        {"else", Syntax::rule_case}, {"events", Syntax::rule_case}, {"set", Syntax::values},
        {"follow", Syntax::values},  {"when", Syntax::number}};
    std::vector<SceneKey> keys;
    for (const RuleKey& key : rule.keys) {
        const bool is_known =
            (rule.name == "if-then" || rule.name == "continuous") && of_actions.contains(key.name);
        const Syntax form = is_known ? of_actions.at(key.name) : Syntax::anything;
        keys.push_back(
            {key.name, form, key.meaning,
             form == Syntax::shoot || form == Syntax::rule_case ? Plurality::one_or_more : Plurality::one});
    }
    if (can_take(rule))
        keys.push_back(
            {"take", Syntax::take, "The highest or lowest so many of the limbs that meet the condition"});
    return keys;
}

Schema rule_schema(const Registry& registry) {
    std::vector<std::string> types;
    for (const RuleClass& rule : registry.rule_types()) types.push_back(rule.name);
    const SceneKey type{"type", Syntax::text, "The rule's class; if-then by default", Plurality::one, types};
    Schema schema{{"properties", {{"type", schema_of(type)}}}};
    for (const RuleClass& rule : registry.rule_types()) {
        std::vector<SceneKey> keys = keys_of(rule);
        keys.insert(keys.end(),
                    {{"name", Syntax::text, "For messages, the summary, and replacing the rule"},
                     {"type", Syntax::text, type.meaning},
                     {"for", Syntax::text, "The kinds that it covers, or plant", Plurality::one_or_more},
                     {"before", Syntax::text, "The inherited rule that it goes before"},
                     {"after", Syntax::text, "The inherited rule that it goes after"}});
        Schema condition{{"properties", {{"type", {{"const", rule.name}}}}}};
        if (rule.name != "if-then") condition["required"] = Schema::array({"type"});
        schema["allOf"].push_back({{"if", condition}, {"then", closed_map(keys)}});
    }
    return schema;
}

Schema case_schema(const Registry& registry) {
    const auto if_then = std::ranges::find(registry.rule_types(), "if-then", &RuleClass::name);
    std::vector<SceneKey> keys =
        if_then != registry.rule_types().end() ? keys_of(*if_then) : std::vector<SceneKey>{};
    keys.push_back({"rate", Syntax::number, "How often a continuous rule's event happens in a unit of time"});
    return closed_map(keys);
}

void add_systems(const Registry& registry, Schema& scene) {
    for (const SystemClass& system : registry.systems()) {
        if (scene["properties"].contains(system.name)) continue;
        std::vector<SceneKey> keys;
        keys.reserve(system.keys.size());
        for (const RuleKey& key : system.keys) keys.push_back({key.name, Syntax::anything, key.meaning});
        scene["properties"][system.name] = closed_map(keys);
    }
}

Schema definitions(const Registry& registry) {
    Schema all;
    const auto define = [&](Syntax form) -> Schema& { return all[definition_name(form)]; };
    const Schema scalar = Schema::array({"number", "string", "boolean"});
    define(Syntax::anything) = Schema::object();
    define(Syntax::number) = {{"type", scalar}};
    define(Syntax::text) = {{"type", scalar}};
    define(Syntax::point) = {{"type", "array"}, {"minItems", 3}, {"items", reference(Syntax::number)}};
    define(Syntax::colour) = {{"type", Schema::array({"number", "string", "boolean", "array", "null"})}};
    define(Syntax::values) = {{"type", Schema::array({"object", "null"})},
                              {"additionalProperties", reference(Syntax::colour)}};
    define(Syntax::kind) = kind_schema(registry);
    define(Syntax::shoot) = shoot_schema(registry);
    define(Syntax::rule) = rule_schema(registry);
    define(Syntax::rule_case) = case_schema(registry);
    for (const InsectClass& insect : registry.insect_classes())
        define(Syntax::insect_class)["enum"].push_back(insect.name);
    for (KeySection section : scene_sections()) {
        if (section.form == Syntax::shape) {
            for (const char* name : {"colour", "color"})
                section.keys.push_back({name, Syntax::colour, "Draws a named shape"});
        }
        Schema& schema = define(section.form) = closed_map(section.keys);
        if (section.form == Syntax::scene || section.form == Syntax::species) add_systems(registry, schema);
        if (section.has_short_form) schema["type"].insert(schema["type"].end(), scalar.begin(), scalar.end());
    }
    return all;
}

}  // namespace
}  // namespace detail

std::string scene_schema(const Registry& registry) {
    using detail::Schema;
    const Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                        {"title", "A Meristem scene"},
                        {"if", {{"required", Schema::array({"plays"})}}},
                        {"then", detail::reference(detail::Syntax::replay)},
                        {"else", detail::reference(detail::Syntax::scene)},
                        {"definitions", detail::definitions(registry)}};
    return schema.dump(1, ' ', false, Schema::error_handler_t::replace) + '\n';
}

}  // namespace meristem
