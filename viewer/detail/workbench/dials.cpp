#include <meristem/viewer/detail/workbench/dials.h>

#include <algorithm>

namespace meristem::detail {
namespace {

void follow_species(ParameterSlider& dial, const LabStatus& status) {
    std::optional<double> first;
    for (const Species& species : status.version->all_species()) {
        if (std::ranges::find(status.rules, species.name(), &RuleTally::species) == status.rules.end())
            continue;
        dial.is_fixed_at_planting = dial.is_fixed_at_planting || species.varies(dial.parameter.name);
        const std::optional<double> own = species.parameter(dial.parameter.name);
        dial.differs_by_species = dial.differs_by_species || (first && own && first != own);
        if (!first) first = own;
    }
    // Another file's parameter of this name may have other choices.
    if (first && dial.parameter.allows(*first)) dial.parameter.value = *first;
}

void choose_range(ParameterSlider& dial) {
    const Parameter& parameter = dial.parameter;
    const double size = parameter.value != 0 ? std::abs(parameter.value) : 0.5;
    dial.low = parameter.min.value_or(parameter.value > 0 ? 0 : parameter.value - 2 * size);
    dial.high = parameter.max.value_or(parameter.value + 2 * size);
    const auto is_whole = [](double value) { return value == std::round(value); };
    dial.is_whole =
        is_whole(parameter.value) && is_whole(dial.low) && is_whole(dial.high) && dial.high - dial.low > 3;
}

}  // namespace

double ParameterSlider::rounded(double value) const {
    const double steps =
        is_whole ? 1 : std::pow(10.0, 2 - std::floor(std::log10(std::max(high - low, 1e-300)) - 0.5));
    return std::clamp(std::round(value * steps) / steps, parameter.min.value_or(-HUGE_VAL),
                      parameter.max.value_or(HUGE_VAL)) +
           0.0;
}

std::vector<ParameterSlider> dials_of(const LabStatus& status, const std::vector<ParameterSlider>& earlier) {
    std::vector<ParameterSlider> dials;
    for (const Parameter& parameter : status.version->parameters()) {
        ParameterSlider& dial = dials.emplace_back(ParameterSlider{parameter});
        dial.is_overridden = status.version->plain().options().set.contains(parameter.name);
        follow_species(dial, status);
        choose_range(dial);
        // A range that followed its slider would run away from the pointer.
        const auto before = std::ranges::find(
            earlier, parameter.name, [](const ParameterSlider& other) { return other.parameter.name; });
        if (before == earlier.end() || !dial.is_overridden || before->parameter.min != parameter.min ||
            before->parameter.max != parameter.max)
            continue;
        dial.low = std::min(before->low, dial.parameter.value);
        dial.high = std::max(before->high, dial.parameter.value);
        dial.is_whole = before->is_whole;
    }
    return dials;
}

}  // namespace meristem::detail
