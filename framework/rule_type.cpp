#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/detail/scene/shape_reader.h>
#include <meristem/framework/detail/scene/take_reader.h>
#include <meristem/framework/rule_type.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <limits>

namespace meristem {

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
    return detail::read_shape(
        source_->node.require(key, source_->owner), source_->parameters, [this](const detail::Node& name) {
            return detail::at_place(name.where,
                                    [&] { return source_->parameters.surroundings->shape(name.scalar); });
        });
}

std::vector<Equation> RuleSettings::equations(std::string_view key) const {
    std::vector<Equation> all;
    for (const detail::Entry& entry :
         source_->node.require(key, source_->owner).entries("attributes and their values")) {
        all.push_back({entry.name(), Formula(*entry.value)});
    }
    return all;
}

void RuleSettings::for_each_section(
    std::string_view key, const std::vector<RuleKey>& keys,
    const std::function<void(const std::string&, const RuleSettings&)>& visit) const {
    std::vector<std::string> names;
    names.reserve(keys.size());
    for (const RuleKey& allowed : keys) names.push_back(allowed.name);
    for (const detail::Entry& entry :
         source_->node.require(key, source_->owner).entries("names, each with its settings")) {
        allow_keys(*entry.value, "'" + entry.name() + "'", names);
        const detail::RuleSource section{*entry.value, source_->parameters, source_->kinds, source_->subjects,
                                         source_->owner};
        visit(entry.name(), RuleSettings(section));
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
