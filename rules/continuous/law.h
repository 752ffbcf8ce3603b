#pragma once

#include <meristem/framework/detail/expression/table_breaks.h>
#include <meristem/rules/continuous/equations.h>
#include <meristem/rules/continuous/tape.h>

#include <optional>
#include <set>
#include <span>
#include <vector>

namespace meristem::detail {

/// An attribute that a law changes.
struct Variable {
    AttributeId attribute{};
    std::vector<RuleId> rules;
};

/// What one set of continuous rules does to a limb, compiled.
///
/// Comparisons within rates and guards are held at their starting values, and a *switch* marks the moment
/// when one would change. Between switches every rate is then smooth, and often has a closed form.
struct Law {
    /// Adds to `terms`, which start as a copy of the equations'. Throws InvalidInput.
    Law(const Equations& equations, std::span<const RuleId> rules, const SpeciesModel& species, Terms& terms);

    [[nodiscard]] std::optional<std::size_t> find_variable(AttributeId attribute) const;

    /// Those with closed forms, then the integrated, then the followed.
    std::vector<Variable> variables;
    /// Points into the equations.
    std::vector<const EventStatement*> events;
    /// For each event, whether its `barred_until` is in use.
    std::vector<bool> bars;

    Tape tape;
    Tape::Section closed;
    Tape::Section rates;
    Tape::Section followed;
    /// Each event's condition, and then whether anything has switched.
    Tape::Section conditions;
    bool has_conditions = false;
    TableBreaks breaks;
    RuleId switching_rule{};  ///< The last that has a switch, for messages.

    /// Every variable at the end of the tick, for a law with nothing to locate or integrate.
    std::optional<Program> whole_tick;
    bool reads_only_itself = true;

    /// 0 only if a limb would stay as it is.
    Term acts{};
    /// All that it reads.
    std::vector<Term> reads;
};

}  // namespace meristem::detail
