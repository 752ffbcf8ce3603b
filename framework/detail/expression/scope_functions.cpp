// What a scene's conditions, dates and functions mean in a scope.

#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/expression/running_sum.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace meristem::detail {
namespace {

TableRows read_points(const OwnFunction& function, const ParameterLookup& parameters) {
    const Node& points = *function.points;
    if (points.list.empty()) points.fail("expected a list of points, such as [[0, 0], [5, 1]]");
    TableRows rows{{}, {}, !function.interpolate || number(*function.interpolate, parameters) != 0};
    for (const NodePtr& point : points.list) {
        if (point->list.size() != 2) point->fail("expected a point, as [argument, value]");
        const double argument = number(*point->list[0], parameters);
        if (!rows.times.empty() && argument <= rows.times.back())
            point->fail(fmt::format("the points' first numbers must rise, but {} follows {}", argument,
                                    rows.times.back()));
        rows.times.push_back(argument);
        rows.values.push_back(number(*point->list[1], parameters));
    }
    return rows;
}

std::shared_ptr<const Curve> curve_of(const OwnFunction& function, const ParameterLookup& parameters) {
    if (function.table) return function.table;
    TableRows rows = read_points(function, parameters);
    std::vector<std::uint64_t> words{rows.interpolates ? 1U : 0U};
    for (const std::vector<double>* list : {&rows.times, &rows.values}) {
        for (const double value : *list) words.push_back(std::bit_cast<std::uint64_t>(value));
    }
    return parameters.surroundings->curves->find_or_make({function.points.get(), std::move(words)}, [&] {
        return std::make_shared<const TimeTable>(std::move(rows));
    });
}

RunningSum::Resets yearly_resets(const Node& day, const Calendar& calendar) {
    const std::string& text = day.text("a day of the year, such as 11-01");
    const bool is_new_year = text == "yearly" || text == "year" || text == "true";
    // In a leap year, so that any day will do.
    const std::string date = is_new_year                    ? "2000-01-01"
                             : length_of_iso_date(text) > 0 ? text
                                                            : "2000-" + text;
    const std::optional<WrittenDate> written =
        length_of_iso_date(date) > 0 ? read_written_date(date) : std::nullopt;
    const std::optional<Moment> moment = written ? written->moment(DayOrder::year_first) : std::nullopt;
    if (!moment)
        day.fail(
            fmt::format("expected the month and day on which the sum starts again, such as 11-01 for the "
                        "first of November, but found '{}'",
                        text));
    return [calendar, years = Calendar(*moment, Calendar::Unit::year)](double time) {
        const double next =
            calendar.time_of(years.moment_at(std::floor(years.time_of(calendar.moment_at(time))) + 1));
        return next > time ? next : HUGE_VAL;
    };
}

RunningSum::Resets regular_resets(double cycle) {
    return [cycle](double time) {
        if (cycle == 0) return HUGE_VAL;
        const double cycles = std::floor(time / cycle) + 1;
        return cycles * cycle > time ? cycles * cycle : (cycles + 1) * cycle;
    };
}

}  // namespace

Term Scope::time() const {
    return terms_->apply(Op::duration, terms_->source(Op::position));
}

bool Scope::has_calendar() const {
    return parameters_->surroundings && parameters_->surroundings->calendar;
}

Term Scope::date(std::string_view text) const {
    return terms_->constant(parameters_->surroundings->calendar->time_of(Calendar::parse(text)));
}

std::optional<Term> Scope::calendar_name(std::string_view name) const {
    if (!parameters_->surroundings) return std::nullopt;
    const auto found = parameters_->surroundings->of_calendar.find(name);
    if (found == parameters_->surroundings->of_calendar.end()) return std::nullopt;
    return terms_->look_up(found->second, time());
}

std::optional<Term> Scope::condition(std::string_view name) const {
    constexpr std::size_t longest_chain_of_conditions = 12;
    if (!parameters_->surroundings) return std::nullopt;
    const auto found = parameters_->surroundings->conditions.find(name);
    if (found == parameters_->surroundings->conditions.end()) return std::nullopt;
    if (rivals_parameter(name))
        throw InvalidInput(
            fmt::format("'{}' is both a condition and a name that rules already know; rename one", name));
    const Condition& stated = found->second;
    if (stated.table) return terms_->look_up(stated.table, time());

    Scope global = Scope(*terms_, *parameters_).with_clock();
    global.conditions_open_ = conditions_open_;
    global.calls_open_ = calls_open_;
    if (!global.conditions_open_.emplace(name).second ||
        conditions_open_.size() > longest_chain_of_conditions) {
        stated.expression->fail(
            fmt::format("condition '{}' depends on itself, or on too long a chain of others", name));
    }
    const std::uint32_t draws = terms_->draw_count();
    const Term term = global.compile(*stated.expression);
    if (terms_->draw_count() != draws)
        stated.expression->fail("a condition is the same everywhere, so it cannot be random");
    return stated.is_summed ? running_sum(stated, term) : term;
}

Term Scope::running_sum(const Condition& stated, Term rate) const {
    const Surroundings& surroundings = *parameters_->surroundings;
    if (stated.from) {
        const Term has_begun =
            terms_->apply(Op::less_equal, terms_->constant(number(*stated.from, *parameters_)), time());
        rate = terms_->apply(Op::select, has_begun, rate, terms_->constant(0));
    }
    const bool has_cycle = stated.reset && !surroundings.calendar;
    if (has_cycle &&
        (stated.reset->scalar == "yearly" || length_of_iso_date("2000-" + stated.reset->scalar) > 0))
        stated.reset->fail(
            "a yearly reset needs the scene's 'calendar'; without one, give the length of a cycle");
    const double cycle = has_cycle ? number(*stated.reset, *parameters_) : 0;
    if (has_cycle && !(cycle > 0)) stated.reset->fail("the length of a cycle must be positive");

    const Location& where = stated.expression->where;
    Integrand integrand = at_place(where, [&] { return Integrand(*terms_, rate); });
    std::vector<std::uint64_t> words = integrand.fingerprint();
    words.push_back(std::bit_cast<std::uint64_t>(cycle));
    // A very long run may well be broken off.
    const std::optional<Calendar>& calendar = surroundings.calendar;
    const double foreseen =
        std::min(surroundings.end_of_run,
                 calendar ? calendar->time_of(calendar->start() + std::chrono::years(10)) : 10'000);
    const auto make = [&] {
        return std::make_shared<const RunningSum>(std::move(integrand),
                                                  stated.reset && !has_cycle
                                                      ? yearly_resets(*stated.reset, *surroundings.calendar)
                                                      : regular_resets(cycle),
                                                  foreseen, where);
    };
    return terms_->look_up(
        surroundings.curves->find_or_make({stated.expression.get(), std::move(words)}, make), time());
}

std::vector<std::string> Scope::own_functions() const {
    std::vector<std::string> names;
    if (!parameters_->surroundings) return names;
    for (const auto& function : parameters_->surroundings->functions) names.push_back(function.first);
    return names;
}

bool Scope::has_function(std::string_view name) const {
    return parameters_->surroundings && parameters_->surroundings->functions.contains(name);
}

// A formula is compiled anew in each place, so it sleeps, folds and is integrated as if it were written
// there.
Term Scope::call_own(std::string_view name, std::span<const Term> arguments,
                     std::optional<Channel> channel) const {
    constexpr std::size_t deepest_calls = 20;
    constexpr std::size_t most_calls = 100'000;
    const OwnFunction& function = parameters_->surroundings->functions.find(name)->second;
    const std::size_t wanted = function.formula ? function.arguments.size() : 1;
    if (arguments.size() != wanted) {
        throw InvalidInput(
            fmt::format("expected {}({}), but it has {}", name,
                        function.formula ? fmt::format("{}", fmt::join(function.arguments, ", ")) : "x",
                        counted(arguments.size(), "argument")));
    }
    if (!function.formula) return terms_->look_up(curve_of(function, *parameters_), arguments[0]);

    Scope body = *this;
    body.lets_ = lets_in_functions_;
    if (++body.calls_open_ > deepest_calls || ++terms_->calls_compiled > most_calls)
        function.formula->fail(fmt::format("function '{}' calls itself, or too many others", name));
    for (std::size_t i = 0; i < wanted; ++i) body.define(function.arguments[i], arguments[i]);
    return body.compile(*function.formula, channel);
}

}  // namespace meristem::detail
