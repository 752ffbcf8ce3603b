#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/expression/time_mean.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/shape_reader.h>
#include <meristem/framework/detail/scene/take_reader.h>
#include <meristem/framework/rule_type.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

namespace meristem {
namespace {

Shape shape_in(const detail::Node& node, const detail::Parameters& parameters) {
    return detail::read_shape(node, parameters, [&](const detail::Node& name) {
        return detail::at_place(name.where, [&] { return parameters.surroundings->shape(name.scalar); });
    });
}

void visit_section(const std::string& name, const detail::Node& value, const std::vector<RuleKey>& keys,
                   const detail::RuleSource& outer, const std::function<void(const RuleSettings&)>& visit) {
    using detail::Node;
    Node section = value;
    if (!keys.empty() && (value.type == Node::Type::scalar || value.type == Node::Type::list)) {
        const auto key = std::make_shared<const Node>(Node::of_text(keys.front().name, value.where));
        section = {.type = Node::Type::map,
                   .where = value.where,
                   .map = {{key, std::make_shared<const Node>(value)}}};
    }
    const std::string owner = "'" + name + "'";
    allow_keys(section, owner, detail::names_of(keys));
    const detail::RuleSource source{section, outer.parameters, outer.kinds, outer.subjects, owner};
    visit(RuleSettings(source));
}

}  // namespace

bool RuleSettings::has(std::string_view key) const {
    return source_->node.find(key) != nullptr;
}

double RuleSettings::number(std::string_view key) const {
    return detail::number(source_->node.require(key, source_->owner), source_->parameters);
}

int RuleSettings::whole_number(std::string_view key) const {
    constexpr double most = std::numeric_limits<int>::max();
    return static_cast<int>(detail::whole_number(source_->node.require(key, source_->owner),
                                                 source_->parameters, key, -most, most));
}

std::string RuleSettings::text(std::string_view key) const {
    return source_->node.require(key, source_->owner).text("text");
}

std::string RuleSettings::attribute(std::string_view key) const {
    const detail::Node& name = source_->node.require(key, source_->owner);
    for (const KindId kind : source_->subjects) {
        std::ignore = source_->kinds.attribute(kind, name.text("the name of an attribute"), name.where);
    }
    return name.scalar;
}

std::size_t RuleSettings::choice(std::string_view key, const std::vector<std::string>& choices) const {
    const detail::Node& node = source_->node.require(key, source_->owner);
    if (detail::is_identifier(node.scalar) && std::ranges::count(choices, node.scalar) == 0 &&
        !source_->parameters.find(node.scalar, node.where))
        node.fail(detail::unknown_name("name", node.scalar, choices));
    // Far from any number that a user would write in place of a name.
    constexpr double first = 1e15;
    detail::Terms terms;
    detail::Scope scope(terms, source_->parameters);
    for (std::size_t i = 0; i < choices.size(); ++i)
        scope.define(choices[i], terms.constant(first + static_cast<double>(i)));
    const double place = terms.constant_value(scope.compile(node)).value_or(0) - first;
    if (place < 0 || place >= static_cast<double>(choices.size()))
        node.fail(fmt::format("expected one of: {}", fmt::join(choices, ", ")));
    return static_cast<std::size_t>(place);
}

Formula RuleSettings::formula(std::string_view key) const {
    return formula(key, Formula(source_->node.require(key, source_->owner)));
}

Formula RuleSettings::formula(std::string_view key, const Formula& if_missing) const {
    const Formula given = has(key) ? Formula(*source_->node.find(key)) : if_missing;
    return key == "when" && source_->take != nullptr ? given.taking(detail::read_take(*source_->take))
                                                     : given;
}

std::vector<double> RuleSettings::numbers(std::string_view key) const {
    std::vector<double> all;
    for (const detail::Node* item : source_->node.require(key, source_->owner).one_or_more())
        all.push_back(detail::number(*item, source_->parameters));
    if (all.empty()) reject(key, "expected at least one number");
    return all;
}

std::vector<Formula> RuleSettings::formulas(std::string_view key) const {
    std::vector<Formula> all;
    for (const detail::Node* item : source_->node.require(key, source_->owner).one_or_more())
        all.emplace_back(*item);
    return all;
}

Shape RuleSettings::shape(std::string_view key) const {
    return shape_in(source_->node.require(key, source_->owner), source_->parameters);
}

std::vector<Shape> RuleSettings::shapes(std::string_view key) const {
    if (!has(key)) return source_->parameters.surroundings->drawn_shapes;
    std::vector<Shape> all;
    for (const detail::Node* item : source_->node.items(key))
        all.push_back(shape_in(*item, source_->parameters));
    return all;
}

Vec3 RuleSettings::point(std::string_view key) const {
    return detail::point(source_->node.require(key, source_->owner), source_->parameters);
}

MeanOverTime RuleSettings::over_time(std::string_view key) const {
    return detail::compile_time_mean(source_->node.require(key, source_->owner), source_->parameters);
}

std::vector<Equation> RuleSettings::equations(std::string_view key) const {
    std::vector<Equation> all;
    for (const detail::Entry& entry :
         source_->node.require(key, source_->owner).entries("attributes and their values")) {
        all.push_back({entry.name(), Formula(*entry.value)});
    }
    return all;
}

void RuleSettings::in_section(std::string_view key, const std::vector<RuleKey>& keys,
                              const std::function<void(const RuleSettings&)>& visit) const {
    const detail::Node& value = source_->node.require(key, source_->owner);
    visit_section(std::string(key), value, keys, *source_, visit);
}

void RuleSettings::for_each_section(
    std::string_view key, const std::vector<RuleKey>& keys,
    const std::function<void(const std::string&, const RuleSettings&)>& visit) const {
    for (const detail::Entry& entry :
         source_->node.require(key, source_->owner)
             .entries("names, each with its settings, as in {first: ..., second: ...}")) {
        visit_section(entry.name(), *entry.value, keys, *source_,
                      [&](const RuleSettings& section) { visit(entry.name(), section); });
    }
}

void RuleSettings::require_within(std::string_view key, double least, double most) const {
    const double value = number(key);
    if (value < least) reject(key, fmt::format("{} must be at least {}, but is {}", key, least, value));
    if (value > most) reject(key, fmt::format("{} must be at most {}, but is {}", key, most, value));
}

void RuleSettings::check_range(std::string_view key, double least, double most, bool is_whole) const {
    detail::check_fixed_range(source_->node, key, source_->parameters, !has("for"), {least, most, is_whole});
}

void RuleSettings::reject(std::string_view key, const std::string& cause) const {
    (has(key) ? *source_->node.find(key) : source_->node).fail(cause);
}

}  // namespace meristem
