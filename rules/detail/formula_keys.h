#pragma once

#include <meristem/framework/rule_builder.h>
#include <meristem/framework/rule_type.h>

#include <cmath>
#include <span>
#include <vector>

// For a rule type whose keys are formulas with ranges.
namespace meristem::detail {

struct KeyRange {
    const char* name = "";
    const char* meaning = "";
    double least = 0;
    double most = HUGE_VAL;
};

template <class Settings>
struct FormulaKey {
    Formula Settings::*member;
    KeyRange range;
};

template <class Type, class Keys>
void describe_keys(RuleType<Type>& type, const Keys& keys) {
    for (const auto& key : keys) type.key(key.range.name, key.range.meaning);
}

/// Those that the scene leaves out keep their values.
template <class Settings, class Keys>
void read_keys(const RuleSettings& scene, const Keys& keys, Settings& settings) {
    for (const auto& [member, range] : keys) {
        if (!scene.has(range.name)) continue;
        if (range.least > -HUGE_VAL) scene.check_range(range.name, range.least, range.most);
        settings.*member = scene.formula(range.name);
    }
}

class BoundKeys {
public:
    template <class Settings, class Keys>
    BoundKeys(RuleBuilder& builder, const Keys& keys, const Settings& settings) {
        std::vector<Formula> formulas;
        for (const auto& [member, range] : keys) {
            formulas.push_back(builder.resolve(settings.*member));
            ranges_.push_back(range);
        }
        formulas_ = builder.bind(formulas);
    }

    [[nodiscard]] const BoundFormulas& formulas() const { return formulas_; }
    /// A column for each key, of just as many values as limbs. Throws InvalidInput if one is out of its
    /// range.
    void evaluate(const Batch& batch, std::span<const Slot> limbs, Columns& values) const;

private:
    BoundFormulas formulas_;
    std::vector<KeyRange> ranges_;
};

}  // namespace meristem::detail
