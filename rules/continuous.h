#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>

#include <functional>
#include <optional>
#include <vector>

namespace meristem {

/// Something that happens to a limb at a moment within a tick.
struct Event {
    /// It happens as soon as this holds, and again at once unless the action makes it false.
    Formula when = true;
    /// If given, it happens at random while `when` holds, so many times in a unit of time on average.
    std::optional<Formula> rate{};
    /// Sees the limb, its parent and its children as they are at that moment.
    std::function<void(Limb&, Context&)> action{};
};

struct ContinuousSettings {
    Formula when = true;  ///< While it is false, nothing changes and no event happens.
    /// Change in a unit of time. `logistic(r, max)`, `exponential(r)`, `linear(v)` and
    /// `cubic(change, duration)` name the usual laws. Rates that rules give one attribute add up.
    std::vector<Equation> rate{};
    /// Explicit functions of age, time or other attributes.
    std::vector<Equation> follow{};
    /// Of those due on a limb at one instant, the first happens.
    std::vector<Event> events{};
};

/// Growth in continuous time, with a result that does not depend on dt. All of a species' continuous rules
/// are solved as one system, at the first one's place in the list.
class Continuous : public CompiledRule {
public:
    explicit Continuous(ContinuousSettings settings) : settings_(std::move(settings)) {}

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    ContinuousSettings settings_;
};

}  // namespace meristem
