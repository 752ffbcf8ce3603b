#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/ground_scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/plant_recipe.h>
#include <meristem/framework/detail/scene/time_columns.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

enum RecipeOutput : std::size_t { planting_time, felling_time, first_parameter };

constexpr double no_end = std::numeric_limits<double>::max();

// The coordinates are never parameters, even where one has such a name. Nor does `H` take the column of `h`.
bool is_column(const CsvTable* table, const std::string& name, const Parameters& parameters) {
    if (table == nullptr || !table->has(name) || name == "x" || name == "y" || name == "z") return false;
    const std::string& heading = table->heading(name).text;
    return heading == name || std::ranges::count(parameters.declared_names({}), heading) == 0;
}

Species plantable(const Node& name, const SpeciesLibrary& library) {
    Species species = at_place(name.where, [&] { return library.find(name.text("the name of a species")); });
    if (!SpeciesModel::of(species)->start)
        name.fail(fmt::format("species '{}' has no 'start', so it cannot be planted", name.scalar));
    return species;
}

}  // namespace

PlantRecipe::Source PlantRecipe::source_of(const std::string& name, const Node* given, const Node& entry,
                                           const CsvTable* table, double if_empty,
                                           const std::optional<Calendar>& calendar) {
    Source source{given != nullptr ? given->where : entry.where};
    if (table == nullptr) return source;
    if (given != nullptr)
        given->fail(fmt::format("'{}' is a column of the file too; give it in one place", name));
    source.column = read_times(*table, {name}, entry, calendar, true).times;
    std::ranges::replace_if(
        source.column, [](double value) { return std::isnan(value); }, if_empty);
    for (std::size_t row = 0; row < source.column.size(); ++row) source.rows.push_back(table->place_of(row));
    return source;
}

PlantRecipe::PlantRecipe(const Node& entry, const Node& species_name, const CsvTable* table,
                         SpeciesLibrary& library)
    : species_(plantable(species_name, library)) {
    const Parameters& usual = library.parameters_of(species_.name());
    too_early_ = too_early(usual);
    Terms terms;
    const Scope scope = with_place(Scope(terms, usual).with_index());
    std::vector<Term> outputs;
    const auto add = [&](const std::string& name, const Node* given, Term term, double if_empty) {
        outputs.push_back(term);
        sources_.push_back(source_of(name, given, entry, is_column(table, name, usual) ? table : nullptr,
                                     if_empty, usual.surroundings->calendar));
    };
    for (const auto& [key, if_missing] : {std::pair{"time", 0.0}, {"until", no_end}}) {
        const Node* given = entry.find(key);
        add(key, given, given != nullptr ? scope.compile(*given) : terms.constant(if_missing), if_missing);
    }

    std::ignore = entry.section("params", "parameters and their values");
    const Node* params = entry.find("params");
    if (params == nullptr && table == nullptr) {
        values_ = Program(terms, outputs);
        return;
    }
    Parameters own = usual;
    std::vector<std::string> names;
    for (const Parameter& parameter : usual.list()) {
        names.push_back(parameter.name);
        const Node* given = params != nullptr ? params->find(parameter.name) : nullptr;
        const bool is_listed = is_column(table, parameter.name, usual);
        if (given == nullptr && !is_listed) continue;
        given_.push_back(parameter.name);
        const Term term = given != nullptr ? scope.compile(*given) : terms.constant(0);
        if (const auto value = terms.constant_value(term); value && !is_listed) {
            own.fix(parameter.name, *value, given->where);
            continue;
        }
        add(parameter.name, given, term, parameter.value);
        varied_.push_back(parameter);
    }
    if (params != nullptr) allow_keys(*params, "the scene's parameters", names);
    values_ = Program(terms, outputs);
    if (params == nullptr && varied_.empty()) return;
    const Parameters varying = own.varying(varied_);
    try {
        species_ = library.add_variant(species_.name(), varying);
    } catch (const InvalidInput& error) {
        (params != nullptr ? *params : entry)
            .fail(
                fmt::format("species '{}' cannot have these parameters: {}", species_.name(), error.what()));
    }
}

BookedPlant PlantRecipe::seedling(const Frame& frame, std::uint32_t index, const Vec3& place,
                                  Registers& registers) const {
    std::vector<double> values = evaluate_at(values_, frame, {index, index}, place, registers);
    const auto fail = [&](std::size_t output, const std::string& cause) {
        const Source& source = sources_[output];
        if (!source.rows.empty()) throw InvalidInput(source.rows[index], cause);
        throw InvalidInput(source.where, fmt::format("{}, for the plant of index {}", cause, index));
    };
    for (std::size_t output = 0; output < values.size(); ++output) {
        if (!sources_[output].column.empty()) values[output] = sources_[output].column[index];
        if (!std::isfinite(values[output])) fail(output, "this is not a finite number");
    }
    if (values[planting_time] < 0)
        fail(planting_time, fmt::format("time {}, but is {}", too_early_, values[planting_time]));
    if (values[felling_time] <= values[planting_time])
        fail(felling_time, fmt::format("until must be later than {}, but is {}", values[planting_time],
                                       values[felling_time]));

    BookedPlant seedling{.origin = {.species = SpeciesModel::of(species_), .foot = {place, {}}},
                         .time = values[planting_time]};
    if (values[felling_time] != no_end) seedling.until = values[felling_time];
    for (std::size_t i = 0; i < varied_.size(); ++i) {
        const double value = values[first_parameter + i];
        if (const auto why = objection(varied_[i], value)) fail(first_parameter + i, *why);
        seedling.origin.parameters.push_back(value + 0.0);
    }
    return seedling;
}

}  // namespace meristem::detail
