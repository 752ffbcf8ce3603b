#include <meristem/framework/detail/expression/photosynthesis.h>

namespace meristem::detail::photosynthesis {
namespace {

/// A term that can be written in formulas.
struct Value {
    Terms* terms;
    Term term;

    [[nodiscard]] Value number(double value) const { return {terms, terms->constant(value)}; }
    [[nodiscard]] Value with(Op op, const Value& other) const {
        return {terms, terms->apply(op, term, other.term)};
    }
    [[nodiscard]] Value after(Op op) const { return {terms, terms->apply(op, term)}; }
    [[nodiscard]] Value at_least(double least) const { return with(Op::max, number(least)); }

    Value operator+(const Value& other) const { return with(Op::add, other); }
    Value operator-(const Value& other) const { return with(Op::subtract, other); }
    Value operator*(const Value& other) const { return with(Op::multiply, other); }
    Value operator/(const Value& other) const { return with(Op::divide, other); }
    Value operator+(double other) const { return *this + number(other); }
    Value operator*(double other) const { return *this * number(other); }
};

struct Arguments {
    Terms& terms;
    std::span<const Term> given;

    [[nodiscard]] Value operator()(std::size_t place, double usual = 0) const {
        return {&terms, place < given.size() ? given[place] : terms.constant(usual)};
    }
};

// The defaults of the R package plantecophys (Duursma 2015), at 25 °C.
constexpr double usual_vcmax = 50;
constexpr double usual_jmax = 100;
constexpr double usual_respiration = 0.92;
constexpr double gas_constant = 8.314;
constexpr double freezing = 273.15;
constexpr double reference = freezing + 25;

// The lesser root of curvature * x² - (a + b) * x + a * b, in a form that holds for a curvature of 0 too.
Value smooth_least(const Value& a, const Value& b, const Value& curvature) {
    const Value sum = a + b;
    const Value root = (sum * sum - curvature * a * b * 4).at_least(0).after(Op::sqrt);
    return a * b * 2 / (sum + root).at_least(1e-300);
}

Value arrhenius(const Value& celsius, double activation) {
    return ((celsius + -25) * (activation / (reference * gas_constant)) / (celsius + freezing))
        .after(Op::exp);
}

// It falls again in the heat, as the enzyme is deactivated.
Value peaked(const Value& celsius, double activation, double entropy) {
    const auto inactive = [&](const Value& kelvin) {
        constexpr double deactivation = 200'000;
        return ((kelvin * entropy + -deactivation) / (kelvin * gas_constant)).after(Op::exp) + 1;
    };
    return arrhenius(celsius, activation) * inactive(celsius.number(reference)) /
           inactive(celsius + freezing);
}

/// The two limits of Farquhar, von Caemmerer and Berry (1980), without the factor that they share.
struct LeafState {
    Value celsius;
    Value ci;

    [[nodiscard]] Value compensation() const { return arrhenius(celsius, 37'830) * 42.75; }
    [[nodiscard]] Value surplus() const { return ci - compensation(); }

    [[nodiscard]] Value by_rubisco(const Value& vcmax) const {
        const Value oxygen = celsius.number(210) / (arrhenius(celsius, 36'380) * 278.4);
        return vcmax * peaked(celsius, 58'550, 629.26) /
               (ci + arrhenius(celsius, 79'430) * 404.9 * (oxygen + 1));
    }
    [[nodiscard]] Value by_electrons(const Value& light, const Value& jmax) const {
        const Value flow = smooth_least(light.at_least(0) * 0.24, jmax * peaked(celsius, 29'680, 631.88),
                                        light.number(0.85));
        return flow * 0.25 / (ci + compensation() * 2);
    }
};

}  // namespace

Term light_response(Terms& terms, std::span<const Term> arguments) {
    const Arguments given{terms, arguments};
    return smooth_least(given(0).at_least(0) * given(2, 0.05), given(1), given(3, 0.7)).term;
}

Term rubisco_limit(Terms& terms, std::span<const Term> arguments) {
    const Arguments given{terms, arguments};
    const LeafState leaf{given(0), given(1)};
    return (leaf.by_rubisco(given(2, usual_vcmax)) * leaf.surplus()).term;
}

Term electron_limit(Terms& terms, std::span<const Term> arguments) {
    const Arguments given{terms, arguments};
    const LeafState leaf{given(1), given(2)};
    return (leaf.by_electrons(given(0), given(3, usual_jmax)) * leaf.surplus()).term;
}

Term farquhar(Terms& terms, std::span<const Term> arguments) {
    const Arguments given{terms, arguments};
    const LeafState leaf{given(1), given(2)};
    const Value gross =
        smooth_least(leaf.by_rubisco(given(3, usual_vcmax)),
                     leaf.by_electrons(given(0), given(4, usual_jmax)), leaf.ci.number(0.9999));
    const Value warming = leaf.ci.number(1.92).with(Op::power, (leaf.celsius + -25) * 0.1);
    return (gross * leaf.surplus() - given(5, usual_respiration) * warming).term;
}

Term medlyn_ci(Terms& terms, std::span<const Term> arguments) {
    const Arguments given{terms, arguments};
    const Value g1 = given(2, 4);
    return (given(0) * g1 / (g1 + given(1).at_least(0).after(Op::sqrt))).term;
}

}  // namespace meristem::detail::photosynthesis
