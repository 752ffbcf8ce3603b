#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/operations.h>
#include <meristem/framework/rule_type.h>

#include <map>
#include <string>
#include <vector>

namespace meristem {

class Registry;

struct TendSettings {
    tending::Operation operation;
    Formula when = true;  ///< Which limbs it starts at, or chooses among: see `plan_work`.
    /// For any of the operation's keys, a value for each limb in place of its own.
    std::map<std::string, Formula> formulas{};
    /// The schedule, as in PruneSettings.
    std::vector<double> times{};
    double every = 0.0;
};

/// Does a grower's operation as Plant::tend does.
class Tend : public CompiledRule {
public:
    explicit Tend(TendSettings settings) : settings_(std::move(settings)) {}

    /// A rule type for each operation, under its name.
    static void add_types(Registry& registry);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    TendSettings settings_;
};

}  // namespace meristem
