#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/functions.h>
#include <meristem/framework/detail/expression/photosynthesis.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

using Arguments = std::span<const Term>;

struct Function {
    std::string_view name;
    std::string_view parameters;  ///< Ends in "..." if more may follow.
    Term (*build)(Terms&, Arguments);
    /// So many of the last parameters may be left out.
    std::size_t optional = 0;
    bool gives_way = false;  ///< To a scene's own function of that name.
};

template <Op op>
Term direct(Terms& terms, Arguments arguments) {
    std::array<Term, 3> padded{};
    std::ranges::copy(arguments, padded.begin());
    return terms.apply(op, padded[0], padded[1], padded[2]);
}

template <Op op>
Term chain(Terms& terms, Arguments arguments) {
    Term result = arguments[0];
    for (const Term argument : arguments.subspan(1)) result = terms.apply(op, result, argument);
    return result;
}

Term clamp(Terms& terms, Arguments arguments) {
    return terms.apply(Op::min, terms.apply(Op::max, arguments[0], arguments[1]), arguments[2]);
}

// In this form it gives exactly `a` at 0 and `b` at 1.
Term mix(Terms& terms, Arguments arguments) {
    const Term rest = terms.apply(Op::subtract, terms.constant(1), arguments[2]);
    const Term from = terms.apply(Op::multiply, arguments[0], rest);
    return terms.apply(Op::add, from, terms.apply(Op::multiply, arguments[1], arguments[2]));
}

Term ease(Terms& terms, Arguments arguments) {
    return smoothstep(terms, arguments[0]);
}

Term draw_uniform(Terms& terms, Arguments arguments) {
    const Term width = terms.apply(Op::subtract, arguments[1], arguments[0]);
    return terms.apply(Op::add, arguments[0], terms.apply(Op::multiply, width, terms.draw(Op::uniform)));
}

Term draw_normal(Terms& terms, Arguments arguments) {
    return terms.apply(Op::add, arguments[0],
                       terms.apply(Op::multiply, arguments[1], terms.draw(Op::normal)));
}

Term chance(Terms& terms, Arguments arguments) {
    return terms.apply(Op::less, terms.draw(Op::uniform), arguments[0]);
}

constexpr auto functions = std::to_array<Function>({
    {"if", "condition, a, b", direct<Op::select>},
    {"min", "a, b, ...", chain<Op::min>},
    {"max", "a, b, ...", chain<Op::max>},
    {"clamp", "x, low, high", clamp},
    {"mix", "a, b, amount", mix},
    {"smoothstep", "x", ease},
    {"abs", "x", direct<Op::abs>},
    {"floor", "x", direct<Op::floor>},
    {"ceil", "x", direct<Op::ceil>},
    {"round", "x", direct<Op::round>},
    {"sqrt", "x", direct<Op::sqrt>},
    {"pow", "x, exponent", direct<Op::power>},
    {"exp", "x", direct<Op::exp>},
    {"log", "x", direct<Op::log>},
    {"sin", "degrees", direct<Op::sin>},
    {"cos", "degrees", direct<Op::cos>},
    {"tan", "degrees", direct<Op::tan>},
    {"asin", "x", direct<Op::asin>},
    {"acos", "x", direct<Op::acos>},
    {"atan", "x", direct<Op::atan>},
    {"atan2", "y, x", direct<Op::atan2>},
    {"uniform", "low, high", draw_uniform},
    {"normal", "mean, deviation", draw_normal},
    {"chance", "probability", chance},
    {"light_response", "light, most, slope, curvature", photosynthesis::light_response, 2, true},
    {"rubisco_limit", "celsius, ci, vcmax", photosynthesis::rubisco_limit, 1, true},
    {"electron_limit", "light, celsius, ci, jmax", photosynthesis::electron_limit, 1, true},
    {"farquhar", "light, celsius, ci, vcmax, jmax, respiration", photosynthesis::farquhar, 3, true},
    {"medlyn_ci", "ca, vpd, g1", photosynthesis::medlyn_ci, 1, true},
});

}  // namespace

bool is_growth_law(std::string_view name) {
    return name == "linear" || name == "exponential" || name == "logistic" || name == "cubic";
}

Term growth_rate(Terms& terms, std::string_view law, std::span<const Term> arguments,
                 const Growing& growing) {
    const std::size_t count = arguments.size();
    if (law == "linear" && count == 1) return arguments[0];
    if (law == "exponential" && count == 1) return terms.apply(Op::multiply, arguments[0], growing.value);
    if (law == "logistic" && count == 2) {
        const Term room = terms.apply(Op::subtract, terms.constant(1),
                                      terms.apply(Op::divide, growing.value, arguments[1]));
        return terms.apply(Op::multiply, terms.apply(Op::multiply, arguments[0], growing.value), room);
    }
    if (law == "cubic" && (count == 2 || count == 3)) {
        const Term age =
            terms.apply(Op::subtract, growing.age, count == 3 ? arguments[2] : terms.constant(0));
        return terms.apply(Op::cubic, arguments[0], arguments[1], age);
    }
    throw InvalidInput(
        "expected linear(speed), exponential(rate), logistic(rate, limit), cubic(change, duration) or "
        "cubic(change, duration, starting_age)");
}

bool is_reserved_function(std::string_view name) {
    const auto* const function = std::ranges::find(functions, name, &Function::name);
    return (function != functions.end() && !function->gives_way) || is_growth_law(name) ||
           std::ranges::count(std::array{"sum", "mean", "inside", "distance", "rgb", "and", "or", "not"},
                              name) > 0;
}

Term call_function(Terms& terms, std::string_view name, std::span<const Term> arguments,
                   std::vector<std::string> others) {
    const auto* const function = std::ranges::find(functions, name, &Function::name);
    if (function == functions.end()) {
        std::vector<std::string> names = std::move(others);
        names.insert(names.end(), {"sum", "mean", "count", "linear", "exponential", "logistic", "cubic",
                                   "inside", "distance"});
        for (const Function& known : functions) names.emplace_back(known.name);
        if (name.starts_with("rand")) names = {"uniform", "normal", "chance"};
        throw InvalidInput(unknown_name("function", name, names));
    }
    const auto commas = static_cast<std::size_t>(std::ranges::count(function->parameters, ','));
    const bool is_open = function->parameters.ends_with("...");
    if (arguments.size() + function->optional < commas + (is_open ? 0 : 1) ||
        (!is_open && arguments.size() > commas + 1)) {
        const std::string rest =
            function->optional > 0 ? fmt::format(", of which the last {} may be left out", function->optional)
                                   : "";
        throw InvalidInput(fmt::format("expected {}({}){}, but it has {}", name, function->parameters, rest,
                                       counted(arguments.size(), "argument")));
    }
    return function->build(terms, arguments);
}

}  // namespace meristem::detail
