#include <meristem/framework/detail/expression/running_sum.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/time_mean.h>

namespace meristem::detail {

std::function<double(double, double)> compile_time_mean(const Node& expression,
                                                        const ParameterLookup& parameters) {
    // The formula's steps refer to the tables that these hold.
    const auto terms = std::make_shared<Terms>();
    const Term value = Scope(*terms, parameters).with_clock().compile(expression);
    if (const auto fixed = terms->constant_value(value))
        return [fixed = *fixed](double, double) { return fixed; };
    if (terms->draw_count() > 0) expression.fail("this is the same everywhere, so it cannot be random");
    for (const Term term : terms->needed_for(std::span(&value, 1))) {
        if ((*terms)[term].op == Op::tick || (*terms)[term].op == Op::step)
            expression.fail(
                "this is averaged over each tick, so it cannot read 'tick' or 'dt'; it can read 'time'");
    }
    const Integrand formula = at_place(expression.where, [&] { return Integrand(*terms, value); });
    const auto sum = std::make_shared<const RunningSum>(
        formula, [](double) { return HUGE_VAL; }, 0, expression.where);
    return [terms, formula, sum](double from, double to) {
        // A row at either end belongs to another tick.
        const double margin = 1e-9 * (to - from) + 1e-12 * to;
        const Interval values = formula.bound({from + margin, std::max(to - margin, from + margin)}, to);
        if (values.is_point()) return values.low;
        const double mean = (sum->at(to) - sum->at(from)) / (to - from);
        return values.is_unknown() ? mean : std::clamp(mean, values.low, values.high);
    };
}

}  // namespace meristem::detail
