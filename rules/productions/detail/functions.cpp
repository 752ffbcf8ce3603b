#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/expression/functions.h>
#include <meristem/rules/productions/detail/functions.h>

#include <boost/math/special_functions/beta.hpp>
#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

// Both distributions take one uniform number, and invert their cumulative function by halving.
template <class IsBelow>
double lowest_reaching(double high, bool is_whole, IsBelow is_below) {
    double low = is_whole ? -1 : 0;
    while (high - low > (is_whole ? 1 : 1e-12)) {
        const double middle = is_whole ? std::floor((low + high) / 2) : (low + high) / 2;
        (is_below(middle) ? low : high) = middle;
    }
    return high;
}

constexpr double largest_shape = 1e6;

double beta_variate(std::span<const double> given) {
    const double a = given[0];
    const double b = given[1];
    if (!(a > 0 && b > 0 && a + b < largest_shape)) return not_a_number;
    return lowest_reaching(1, false, [&](double x) { return boost::math::ibeta(a, b, x) < given[2]; });
}

double binomial_variate(std::span<const double> given) {
    const double trials = std::trunc(given[0]);
    const double chance = given[1];
    if (!(trials >= 0 && trials < largest_shape && chance >= 0 && chance <= 1)) return not_a_number;
    return lowest_reaching(trials, true, [&](double k) {
        return boost::math::ibeta(trials - k, k + 1, 1 - chance) <= given[2];
    });
}

void expect_arguments(const std::string& name, const std::vector<Term>& arguments, std::size_t count) {
    if (arguments.size() != count)
        throw InvalidInput(
            fmt::format("{} takes {}, but has {}", name, counted(count, "argument"), arguments.size()));
}

Term call_with_one(Terms& terms, const Dialect& dialect, const std::string& name, Term value) {
    const Term zero = terms.constant(0);
    if (name == "fabs") return terms.apply(Op::abs, value);
    if (name == "ran") return terms.apply(Op::multiply, terms.draw(Op::uniform), value);
    if (name == "sign")
        return terms.apply(Op::subtract, terms.apply(Op::less, zero, value),
                           terms.apply(Op::less, value, zero));
    return dialect.has_cpfg_arithmetic
               ? terms.apply(Op::floor, terms.apply(Op::add, value, terms.constant(0.5)))
               : truncated(terms, value);
}

}  // namespace

Term truncated(Terms& terms, Term value) {
    return terms.apply(Op::select, terms.apply(Op::less, value, terms.constant(0)),
                       terms.apply(Op::ceil, value), terms.apply(Op::floor, value));
}

Term operate(Terms& terms, const Dialect& dialect, Op op, Term a, Term b) {
    if (!dialect.has_cpfg_arithmetic)
        return op == Op::not_equal ? terms.apply(Op::logical_not, terms.apply(Op::equal, a, b))
                                   : terms.apply(op, a, b);
    if (op == Op::equal) return terms.apply(Op::logical_not, terms.apply(Op::not_equal, a, b));
    if (op == Op::divide) {
        const Term divisor =
            terms.apply(Op::select, terms.apply(Op::not_equal, b, terms.constant(0)), b, terms.constant(1));
        return terms.apply(op, a, divisor);
    }
    if (op != Op::modulo) return terms.apply(op, a, b);
    const Term whole = truncated(terms, a);
    const Term divisor = truncated(terms, b);
    const Term quotient = truncated(terms, terms.apply(Op::divide, whole, divisor));
    return terms.apply(Op::subtract, whole, terms.apply(Op::multiply, quotient, divisor));
}

void refuse_if_unsupported(std::string_view function) {
    const auto is_among = [&](std::initializer_list<std::string_view> names) {
        return std::ranges::find(names, function) != names.end();
    };
    const char* purpose = nullptr;
    if (is_among({"fopen", "fclose", "fprintf", "fscanf", "fflush", "play"})) purpose = "uses a file";
    if (is_among({"system"})) purpose = "runs a shell command";
    if (is_among({"curveX", "curveY", "curveZ", "curveGAL", "inblob"}))
        purpose = "reads a shape of the view file";
    if (is_among({"stop", "Display", "SetDerivationLength", "GetDerivationLength", "vvXmin", "vvXmax",
                  "vvYmin", "vvYmax", "vvZmin", "vvZmax", "vvScale"}))
        purpose = "works cpfg's window";
    if (purpose != nullptr)
        throw InvalidInput(fmt::format("'{}' is not supported: it {}", function, purpose));
}

Term call_built_in(Vocabulary& vocabulary, const std::string& name, const std::vector<Term>& arguments) {
    Terms& terms = vocabulary.terms;
    if (name == "fabs" || name == "ran" || name == "sign" || name == "trunc") {
        expect_arguments(name, arguments, 1);
        return call_with_one(terms, vocabulary.grammar.dialect, name, arguments[0]);
    }
    if (name != "nran" && name != "bran" && name != "biran" && name != "func")
        return call_function(terms, name, arguments);
    expect_arguments(name, arguments, 2);
    if (name == "nran") return call_function(terms, "normal", arguments);
    if (name == "func") {
        if (!vocabulary.curves)
            throw InvalidInput(
                "func needs a view file, named like the model, that lists a 'function:' or a 'function "
                "set:'");
        return terms.call(vocabulary.curves, arguments);
    }
    static const auto beta = std::make_shared<const Formula::Function>(beta_variate);
    static const auto binomial = std::make_shared<const Formula::Function>(binomial_variate);
    return terms.call(name == "bran" ? beta : binomial,
                      {arguments[0], arguments[1], terms.draw(Op::uniform)});
}

}  // namespace meristem::detail::productions
