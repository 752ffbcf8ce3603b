#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/scene_store.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

std::optional<double> value_if_fixed(const Node& formula, const ParameterLookup& parameters) {
    try {
        return number(formula, parameters);
    } catch (const InvalidInput&) {
        // It reads more than parameters, or has a fault that compiling it in its own scope will report.
        return std::nullopt;
    }
}

std::string demand_of(const FixedRange& range, double value) {
    if (value < range.least)
        return range.least == 0 ? "not be negative" : fmt::format("be at least {}", range.least);
    if (value > range.most) return fmt::format("be at most {}", range.most);
    return range.is_whole && std::abs(value - std::round(value)) > 1e-9 ? "be a whole number" : "";
}

}  // namespace

void check_fixed_range(const Node& owner, std::string_view key, const ParameterLookup& parameters,
                       bool is_surely_used, const FixedRange& range) {
    const Node* formula = owner.find(key);
    const auto hides_parameter = [&](const Entry& let) {
        return parameters.find(let.name(), let.key->where).has_value();
    };
    if (formula == nullptr ||
        std::ranges::any_of(owner.section("let", "names and their expressions"), hides_parameter))
        return;
    const std::optional<double> value = value_if_fixed(*formula, parameters);
    const std::string demand = value ? demand_of(range, *value) : "";
    if (demand.empty()) return;
    const std::string cause = fmt::format("{} must {}, but is {}", key, demand, *value);
    // A snapshot has to open, since its text cannot be edited.
    const bool is_in_snapshot = parameters.files != nullptr && parameters.files->is_sealed;
    if (is_surely_used && owner.find("when") == nullptr && !is_in_snapshot) formula->fail(cause);
    formula->warn(cause + ", so the run will stop when this is first used");
}

}  // namespace meristem::detail
