#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/scene/ground_scope.h>
#include <meristem/framework/detail/scene/layout.h>
#include <meristem/framework/detail/scene/listed_places.h>
#include <meristem/framework/detail/scene/scatter.h>

#include <fmt/format.h>

#include <cmath>

namespace meristem::detail {
namespace {

constexpr double default_spacing = 5;
constexpr double most_plants = 1e6;

enum Output : std::size_t { plant_count, between_rows, along_row, x, y, z };

std::pair<Term, Term> read_spacings(const Node& node, const Scope& scope) {
    if (node.type == Node::Type::list && node.list.size() != 2)
        node.fail("expected a distance, or [between rows, along a row]");
    std::vector<Term> gaps;
    for (const Node* gap : node.one_or_more()) {
        if (scope.terms().constant_value(gaps.emplace_back(scope.compile(*gap))).value_or(0) < 0)
            gap->fail("spacing must not be negative");
    }
    return {gaps.front(), gaps.back()};
}

}  // namespace

Layout::Layout(const Node& node, const CsvTable* table, const ParameterLookup& parameters,
               const Vec3& default_place) {
    Terms terms;
    const Scope scope(terms, parameters);
    std::vector<Term> outputs;
    for (const double value :
         {1.0, default_spacing, default_spacing, default_place.x, default_place.y, default_place.z}) {
        outputs.push_back(terms.constant(value));
    }
    if (const Node* count = node.find("count")) {
        outputs[plant_count] = scope.compile(*count);
        const double known = terms.constant_value(outputs[plant_count]).value_or(1);
        at_place(count->where, [&] { return whole_number(known, "count", 0, most_plants); });
    }
    if (const Node* at = node.find("at")) {
        if (at->list.size() != 3) at->fail("expected a position, [x, y, z]");
        for (std::size_t axis = 0; axis < 3; ++axis) {
            outputs[x + axis] = scope.with_index().compile(*at->list[axis]);
            // A position that differs from plant to plant is a layout of its own.
            if (!terms.constant_value(outputs[x + axis])) pattern_ = Pattern::none;
        }
    }
    if (const Node* spacing = node.find("spacing")) {
        std::tie(outputs[between_rows], outputs[along_row]) = read_spacings(*spacing, scope);
        pattern_ = Pattern::grid;
    }
    read_pattern(node, parameters);
    if (const Node* up = node.find("up"); up != nullptr && table == nullptr)
        up->fail("'up' describes the columns of a 'file'; in a scene itself, y is always up");
    if (table != nullptr) {
        read_rows(node, *table);
        outputs[plant_count] = terms.constant(static_cast<double>(listed_.size()));
    }
    values_ = Program(terms, outputs);
}

void Layout::read_pattern(const Node& node, const ParameterLookup& parameters) {
    if (const Node* layout = node.find("layout")) {
        const std::vector<std::string> names{"grid", "row", "scatter"};
        const auto named = std::ranges::find(names, layout->text("a layout"));
        if (named == names.end()) layout->fail(unknown_name("layout", layout->scalar, names));
        pattern_ = std::array{Pattern::grid, Pattern::row,
                              Pattern::scatter}[static_cast<std::size_t>(named - names.begin())];
    }
    if (const Node* rows = node.find("rows")) {
        if (node.find("layout") != nullptr && pattern_ != Pattern::grid)
            rows->fail("'rows' goes with 'layout: grid'");
        if (node.find("count") == nullptr && node.find("file") == nullptr)
            rows->fail("'rows' needs a 'count', of the plants in all rows together");
        pattern_ = Pattern::grid;
        rows_ = static_cast<std::size_t>(whole_number(*rows, parameters, "rows", 1, most_plants));
    }
    const Node* area = node.find("area");
    if (area == nullptr) return;
    if (pattern_ != Pattern::scatter) area->fail("an area goes with 'layout: scatter'");
    if (node.find("spacing") != nullptr) area->fail("give either area or spacing, not both");
    area_ = read_extent(*area, parameters);
}

void Layout::read_rows(const Node& node, const CsvTable& table) {
    for (const char* key : {"count", "layout", "spacing", "rows"}) {
        if (const Node* given = node.find(key))
            given->fail(fmt::format("the file's rows place the plants, so there is no '{}'", key));
    }
    listed_ = read_listed_places(node, table);
    pattern_ = Pattern::listed;
}

Vec3 Layout::offset(std::size_t index, std::size_t count) const {
    if (pattern_ == Pattern::none) return {};
    const auto side = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count))));
    const std::size_t columns = pattern_ == Pattern::row ? count : side;
    const auto centred = [](std::size_t position, std::size_t of) {
        return static_cast<double>(position) - static_cast<double>(of - 1) / 2;
    };
    if (rows_) {
        // The first rows take one more each, if the plants do not divide evenly.
        const std::size_t shortest = count / *rows_;
        const std::size_t in_longer = count % *rows_ * (shortest + 1);
        const std::size_t row =
            index < in_longer ? index / (shortest + 1) : count % *rows_ + (index - in_longer) / shortest;
        const std::size_t place = index < in_longer ? index % (shortest + 1) : (index - in_longer) % shortest;
        return {centred(place, (count + *rows_ - 1) / *rows_), 0, centred(row, *rows_)};
    }
    return {centred(index % columns, columns), 0, centred(index / columns, (count + columns - 1) / columns)};
}

std::vector<Vec3> Layout::positions(const Frame& frame, Registers& registers) const {
    const std::vector<double> whole = evaluate_at(values_, frame, {}, {}, registers);
    const auto count = static_cast<std::uint32_t>(whole_number(whole[plant_count], "count", 0, most_plants));
    std::vector<Vec3> places = listed_;
    if (pattern_ == Pattern::scatter) {
        const double side = std::sqrt(count);
        const auto [width, depth] =
            area_.value_or(std::array{whole[along_row] * side, whole[between_rows] * side});
        places = scatter(count, width, depth, combine_keys(frame.random_key, key_of("scatter")));
    }
    const bool is_regular = places.empty();
    places.resize(count);
    for (std::uint32_t index = 0; index < count; ++index) {
        const std::vector<double> own = evaluate_at(values_, frame, {index, index}, {}, registers);
        const Vec3 steps = offset(index, count);
        places[index] =
            Vec3{own[x], own[y], own[z]} +
            (is_regular ? Vec3{steps.x * own[along_row], 0, steps.z * own[between_rows]} : places[index]);
    }
    return places;
}

}  // namespace meristem::detail
