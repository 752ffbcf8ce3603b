#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/detail/scene/shape_reader.h>
#include <meristem/framework/detail/scene/surroundings_reader.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

std::shared_ptr<const TimeTable> read_table(const Entry& entry, const ParameterLookup& parameters) {
    const Node& node = *entry.value;
    check_keys(node, Syntax::condition);
    const StoredFile& file =
        parameters.files->fetch(node.require("file", "a condition"), SceneStore::Use::table);
    const auto name = [&](const char* key, const std::string& usual) {
        return node.find(key) != nullptr ? node.find(key)->text("a column's name") : usual;
    };
    const CsvTable csv(file.text(), file.name, name("time", "time"));

    auto table = std::make_shared<TimeTable>();
    table->times = csv.numbers(name("time", "time"));
    table->values = csv.numbers(name("column", entry.name()));
    for (std::size_t row = 1; row < table->times.size(); ++row) {
        if (table->times[row] <= table->times[row - 1])
            throw InvalidInput(csv.place_of(row), "times must rise from row to row");
    }
    if (const Node* interpolate = node.find("interpolate"))
        table->interpolates = number(*interpolate, parameters) != 0;
    if (const Node* repeat = node.find("repeat")) {
        table->period = number(*repeat, parameters);
        const double covered = table->times.back() - table->times.front();
        if (table->period <= 0 || table->period < covered)
            repeat->fail(fmt::format(
                "repeat is the length of a cycle, so it must be positive and at least {}", covered));
    }
    return table;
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
    if (shape.parts().empty()) colour->fail("only solids and their unions can be drawn");
    for (Part part : shape.parts()) {
        part.colour = constant_colour(*colour, parameters);
        surroundings.props.push_back(part);
    }
}

}  // namespace

std::shared_ptr<const Surroundings> read_surroundings(const Sources& sources,
                                                      const ParameterLookup& parameters) {
    auto surroundings = std::make_shared<Surroundings>();
    // Included files first, so that the includer's stand.
    std::for_each(sources.files().rbegin(), sources.files().rend(), [&](const SourceFile& file) {
        for (const Entry& entry : file.root->map) {
            if (!has_key(Syntax::scene, entry.name())) surroundings->systems.insert(entry.name());
        }
        for (const Entry& entry : file.root->section("shapes", "shapes by name"))
            add_shape(entry, parameters, *surroundings);
        for (const Entry& entry : file.root->section("conditions", "conditions by name")) {
            check_name(entry);
            if (parameters.find(entry.name(), entry.key->where))
                entry.key->fail(fmt::format("'{}' is already a parameter", entry.name()));
            surroundings->conditions[entry.name()] = entry.value->type == Node::Type::map
                                                         ? Condition{nullptr, read_table(entry, parameters)}
                                                         : Condition{entry.value, nullptr};
        }
    });
    return surroundings;
}

}  // namespace meristem::detail
