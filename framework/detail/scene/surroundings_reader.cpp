#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/shape_reader.h>
#include <meristem/framework/detail/scene/surroundings_reader.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

Condition read_condition(const Entry& entry, const ParameterLookup& parameters, const RunSpan& run) {
    const Node& node = *entry.value;
    if (node.type != Node::Type::map) return {entry.value};
    check_keys(node, Syntax::condition);
    const bool is_summed = node.find("sum") != nullptr;
    for (const Entry& key : node.map) {
        if ((key.name() == "sum" || key.name() == "from" || key.name() == "reset") == is_summed) continue;
        key.key->fail(fmt::format("'{}' goes with '{}'; a table and its running sum are two conditions",
                                  key.name(), is_summed ? "file" : "sum"));
    }
    if (!is_summed) return {nullptr, read_weather_table(entry, parameters, run)};
    // They share the ownership of the condition's node.
    const auto part = [&](const char* key) {
        return node.find(key) != nullptr ? NodePtr(entry.value, node.find(key)) : nullptr;
    };
    return {part("sum"), nullptr, true, part("from"), part("reset")};
}

void check_name(const Entry& entry) {
    if (!is_identifier(entry.name()))
        entry.key->fail(
            fmt::format("'{}' cannot be a name: use letters, digits and underscores", entry.name()));
}

void add_shape(const Entry& entry, const ParameterLookup& parameters, Surroundings& surroundings) {
    check_name(entry);
    Node geometry = *entry.value;
    std::erase_if(geometry.map,
                  [](const Entry& key) { return key.name() == "colour" || key.name() == "color"; });
    const Shape shape = read_shape(geometry, parameters, [&](const Node& name) {
        return at_place(name.where, [&] { return surroundings.shape(name.scalar); });
    });
    surroundings.shapes.insert_or_assign(entry.name(), shape);
    const Node* colour = entry.value->find(entry.value->find("color") != nullptr ? "color" : "colour");
    if (colour == nullptr) return;
    surroundings.drawn_shapes.push_back(shape);
    if (shape.parts().empty()) colour->fail("only solids and their unions can be drawn");
    for (Part part : shape.parts()) {
        part.colour = constant_colour(*colour, parameters);
        surroundings.props.push_back(part);
    }
}

}  // namespace

void read_surroundings(const Sources& sources, const std::vector<SpeciesText>& species,
                       const ParameterLookup& parameters, const RunSpan& run, Surroundings& surroundings) {
    surroundings.end_of_run = run.end;
    // Any of them may turn out to be planted.
    for (const SpeciesText& text : species) {
        for (const auto& [key, node] : text.brought) {
            if (key != "site") surroundings.systems.emplace(key, node);
        }
    }
    // Included files first, so that the includer's stand.
    std::for_each(sources.files().rbegin(), sources.files().rend(), [&](const SourceFile& file) {
        for (const Entry& entry : file.root->map) {
            if (!has_key(Syntax::scene, entry.name())) surroundings.systems[entry.name()] = entry.value;
        }
        for (const Entry& entry : file.root->section("shapes", "shapes by name"))
            add_shape(entry, parameters, surroundings);
        for (const Entry& entry : file.root->section("conditions", "conditions by name")) {
            check_name(entry);
            if (parameters.find(entry.name(), entry.key->where))
                entry.key->fail(fmt::format("'{}' is already a parameter", entry.name()));
            surroundings.conditions[entry.name()] = read_condition(entry, parameters, run);
        }
    });
}

}  // namespace meristem::detail
