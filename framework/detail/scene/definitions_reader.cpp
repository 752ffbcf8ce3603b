#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/definitions_reader.h>
#include <meristem/framework/detail/scene/key_checks.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

Calendar read_calendar(const Node& node) {
    if (node.type != Node::Type::scalar) check_keys(node, Syntax::calendar);
    const Node& start = node.type == Node::Type::scalar ? node : node.require("start", "a calendar");
    const Moment moment = at_place(start.where, [&] { return Calendar::parse(start.text("a date")); });
    const Node* unit = node.find("unit");
    if (unit == nullptr) return Calendar(moment);
    const std::vector<std::string> names{"hour", "day", "year"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (unit->text("hour, day or year") == names[i] || unit->scalar == names[i] + "s")
            return Calendar(moment, static_cast<Calendar::Unit>(i));
    }
    unit->fail(unknown_name("unit of time", unit->scalar, names));
}

std::optional<Calendar> first_calendar(const Sources& sources) {
    std::optional<Calendar> first;
    for (const SourceFile& file : sources.files()) {
        const Node* node = file.root->find("calendar");
        if (node == nullptr) continue;
        const Calendar own = read_calendar(*node);
        first = first.value_or(own);
        if (own.unit() != first->unit())
            node->warn(
                "the scene's calendar has another unit of time than this one, and nothing is converted");
    }
    return first;
}

std::shared_ptr<const TimeTable> read_curve_file(const Node& function, const Node& mention,
                                                 SceneStore& files) {
    const StoredFile& file = files.fetch(mention, SceneStore::Use::table);
    CsvTable::Names stated;
    for (const Node* name : function.items("columns")) stated.push_back(name->text("a column's name"));
    if (function.find("columns") != nullptr && stated.size() != 2)
        function.find("columns")->fail("expected two columns' names, as [argument, value]");
    const CsvTable csv(file.text(), file.name, std::vector<CsvTable::Names>{stated});
    if (stated.empty()) stated = {csv.header()[0].text, csv.header()[1].text};
    const Node* interpolate = function.find("interpolate");
    TableRows rows{csv.numbers(stated[0]), csv.numbers(stated[1]),
                   interpolate == nullptr || number(*interpolate, SpeciesParameters()) != 0};
    for (std::size_t row = 1; row < rows.times.size(); ++row) {
        if (rows.times[row] <= rows.times[row - 1])
            throw InvalidInput(csv.place_of(row),
                               fmt::format("column '{}' must rise from row to row", stated[0]));
    }
    return std::make_shared<const TimeTable>(std::move(rows));
}

void read_function(const Entry& entry, SceneStore& files, OwnFunction& function) {
    const Node& node = *entry.value;
    if (node.type != Node::Type::map) {
        std::ignore = node.text("a formula, or {points: [...]}");
        function.formula = entry.value;
        return;
    }
    check_keys(node, Syntax::function);
    if (function.arguments.size() > 1) entry.key->fail("a function by points has one argument");
    const Node* points = node.find("points");
    const Node* file = node.find("file");
    if ((points == nullptr) == (file == nullptr)) node.fail("a function has either 'points' or 'file'");
    if (file != nullptr || points->type == Node::Type::scalar) {
        function.table = read_curve_file(node, file != nullptr ? *file : *points, files);
        return;
    }
    if (const Node* columns = node.find("columns")) columns->fail("'columns' goes with a 'file'");
    // They share the ownership of the function's node.
    function.points = NodePtr(entry.value, points);
    if (const Node* interpolate = node.find("interpolate"))
        function.interpolate = NodePtr(entry.value, interpolate);
}

}  // namespace

std::shared_ptr<Surroundings> read_definitions(const Sources& sources, SceneStore& files) {
    auto surroundings = std::make_shared<Surroundings>();
    if (const auto calendar = first_calendar(sources)) surroundings->set_calendar(*calendar, std::nullopt);
    // Included files first, so that the includer's stand.
    std::for_each(sources.files().rbegin(), sources.files().rend(), [&](const SourceFile& file) {
        std::set<const OwnFunction*> own;
        for (const Entry& entry : file.root->section("functions", "functions by name")) {
            OwnFunction& function = surroundings->add_function(*entry.key);
            if (!own.insert(&function).second) entry.key->fail("there is already a function of this name");
            read_function(entry, files, function);
        }
    });
    return surroundings;
}

Site read_site(const Node& node, const ParameterLookup& parameters) {
    check_keys(node, Syntax::site);
    const auto within = [&](const char* key, double most, const char* unit) {
        const Node& given = node.require(key, "a site");
        const double value = number(given, parameters);
        if (std::abs(value) > most)
            given.fail(fmt::format("{0} must be from -{1} to {1} {2}, but is {3}", key, most, unit, value));
        return value;
    };
    Site site{within("latitude", 90, "degrees")};
    if (node.find("longitude") != nullptr) site.longitude = within("longitude", 360, "degrees");
    if (node.find("utc_offset") != nullptr) site.utc_offset = within("utc_offset", 14, "hours");
    return site;
}

}  // namespace meristem::detail
