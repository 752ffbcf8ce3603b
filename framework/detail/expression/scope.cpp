#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>

namespace meristem::detail {

Scope Scope::with_clock() const {
    Scope scope = *this;
    scope.has_clock_ = true;
    return scope;
}

Scope Scope::with_index() const {
    Scope scope = *this;
    scope.has_index_ = true;
    return scope;
}

Scope Scope::with_kinds(const KindTable& kinds) const {
    Scope scope = with_clock();
    scope.kinds_ = &kinds;
    return scope;
}

Scope Scope::with_limb(std::vector<KindId> subjects, std::set<AttributeId>& used) const {
    Scope scope = *this;
    scope.subjects_ = std::move(subjects);
    scope.used_ = &used;
    return scope;
}

Scope Scope::for_plant() const {
    Scope scope = *this;
    scope.subjects_.clear();
    scope.used_ = nullptr;
    scope.is_for_plant_ = true;
    return scope;
}

Scope Scope::with_preludes(Preludes* preludes) const {
    Scope scope = *this;
    scope.preludes_ = preludes;
    return scope;
}

Scope Scope::in_rule() const {
    Scope scope = *this;
    scope.is_rule_ = true;
    return scope;
}

Scope Scope::growing(AttributeId attribute) const {
    Scope scope = *this;
    scope.growing_ = attribute;
    return scope;
}

Scope Scope::with_name(const std::string& name, Term meaning) const {
    Scope scope = *this;
    scope.define(name, meaning);
    return scope;
}

Scope Scope::with_world_totals() const {
    Scope scope = *this;
    scope.has_world_totals_ = true;
    return scope;
}

Scope Scope::with_let(const Node& owner) const {
    Scope scope = *this;
    const Node* let = owner.find("let");
    if (let == nullptr) return scope;
    for (const Entry& entry : let->entries("names and their expressions")) {
        if (!is_identifier(entry.name())) {
            entry.key->fail(
                fmt::format("'{}' cannot be a name: use letters, digits and underscores", entry.name()));
        }
        if (rivals_parameter(entry.name()))
            entry.key->fail(
                fmt::format("'{}' already has a meaning here; choose another name", entry.name()));
        scope.lets_[entry.name()] = scope.compile(*entry.value);
    }
    return scope;
}

KindId Scope::kind(const Node& name) const {
    return kinds_->kind(name.text("the name of a kind"), name.where);
}

Term Scope::compile(const Node& expression, std::optional<Channel> channel) const {
    if (channel && expression.type == Node::Type::empty) {
        expression.fail(
            "expected a colour, but found nothing; quote one that starts with #, which opens a comment");
    }
    const std::string& text = expression.text(channel ? "a colour" : "a number or an expression");
    expression_ = &expression;
    try {
        const Term term = parse(text, *terms_, *this, channel);
        const std::optional<double> value = terms_->constant_value(term);
        if (value && !std::isfinite(*value))
            expression.fail(fmt::format("'{}' is not a finite number", text));
        if (value && is_date(text) && !has_calendar()) {
            expression.warn(fmt::format(
                "'{}' looks like a date, but the scene has no calendar, so it is worked out as {}; add one, "
                "as in 'calendar: {{start: 2024-04-01}}', or put spaces around the signs if this is meant",
                text, *value));
        }
        return term;
    } catch (const ExpressionError& error) {
        throw InvalidInput(expression.where_in_text(error.offset), error.what());
    }
}

std::vector<Assignment> Scope::assign(const Entry& entry, std::span<const KindId> targets) const {
    const std::optional<ColourIds> colour = kinds_->find_colour(entry.name());
    std::vector<std::string> names{entry.name()};
    if (colour) {
        names.clear();
        for (const AttributeId channel : *colour) names.push_back(kinds_->attribute_names()[channel]);
    }
    if (!colour && !kinds_->find_attribute(entry.name()) &&
        std::ranges::count(parameters_->names(entry.key->where), entry.name()) > 0)
        entry.key->fail(fmt::format("'{}' is a parameter, and rules change only attributes", entry.name()));
    AttributeId attribute{};
    for (const KindId target : targets) {
        for (const std::string& name : names) attribute = kinds_->attribute(target, name, entry.key->where);
    }
    if (colour) return assign_colour(*entry.value, *colour);
    const Term value = compile(*entry.value);
    warn_if_impossible({attribute, value}, targets, entry.value->where);
    return {{attribute, value}};
}

void Scope::warn_if_impossible(const Assignment& assignment, std::span<const KindId> targets,
                               const Location& where) const {
    const std::optional<double> fixed = terms_->constant_value(assignment.value);
    if (!fixed || targets.empty()) return;
    if (const char* why = objection((*kinds_)[targets[0]].fields[assignment.attribute], *fixed)) {
        warn(where, fmt::format("{} {}, but is {}, so the run will stop when a limb gets this value",
                                kinds_->attribute_names()[assignment.attribute], why, *fixed));
    }
}

std::vector<Assignment> Scope::assign_colour(const Node& value, const ColourIds& ids) const {
    const bool is_list = value.type == Node::Type::list;
    if (is_list && value.list.size() != 3) value.fail("expected [red, green, blue], each from 0 to 1");
    const std::uint32_t draws = terms_->draw_count();
    std::vector<Assignment> channels;
    for (const Channel channel : {Channel::red, Channel::green, Channel::blue}) {
        // One expression draws the same random numbers for all three channels.
        if (!is_list) terms_->rewind_draws(draws);
        const Term term = is_list ? compile(*value.list[index_of(channel)]) : compile(value, channel);
        const double level = terms_->constant_value(term).value_or(0);
        if (level < 0 || level > 1.5)
            value.fail(fmt::format("a colour's channels run from 0 to 1, but one is {}", level));
        channels.push_back({ids[index_of(channel)], term});
    }
    return channels;
}

double number(const Node& expression, const ParameterLookup& parameters) {
    Terms terms;
    const std::optional<double> value = terms.constant_value(Scope(terms, parameters).compile(expression));
    if (!value)
        expression.fail(
            "this has to be a fixed number, so it cannot be random or differ from plant to plant");
    return *value;
}

std::string too_early(const ParameterLookup& parameters) {
    if (!parameters.surroundings || !parameters.surroundings->calendar) return "must not be negative";
    return "must not be before the calendar's start, " + parameters.surroundings->calendar->text_at(0);
}

Vec3 point(const Node& list, const ParameterLookup& parameters) {
    if (list.list.size() != 3) list.fail("expected three numbers, as [x, y, z]");
    return {number(*list.list[0], parameters), number(*list.list[1], parameters),
            number(*list.list[2], parameters)};
}

Colour constant_colour(const Node& expression, const ParameterLookup& parameters) {
    Terms terms;
    const std::vector<Assignment> channels = Scope(terms, parameters).assign_colour(expression, {});
    const auto level = [&](std::size_t channel) {
        const std::optional<double> value = terms.constant_value(channels[channel].value);
        if (!value) expression.fail("this has to be a fixed colour, so it cannot be random");
        return *value;
    };
    return {level(0), level(1), level(2)};
}

std::int64_t whole_number(const Node& expression, const ParameterLookup& parameters, std::string_view what,
                          double least, double most) {
    return at_place(expression.where,
                    [&] { return whole_number(number(expression, parameters), what, least, most); });
}

}  // namespace meristem::detail
