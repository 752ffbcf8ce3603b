#pragma once

#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/rules/continuous/equations.h>
#include <meristem/rules/continuous/law.h>

#include <memory>
#include <optional>
#include <vector>

namespace meristem::detail {

/// Runs all continuous rules of a species, in the place of the first.
class EquationSystem final : public Rule {
public:
    EquationSystem(Equations equations, const SpeciesModel& species);

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }
    void run(Pass& pass) const override;

    [[nodiscard]] const Equations& equations() const { return equations_; }
    /// Whether any law reads an attribute of a relative that a law may be changing.
    [[nodiscard]] bool is_coupled() const { return is_coupled_; }
    /// Whether any formula reads a level or an order.
    [[nodiscard]] bool reads_ranks() const { return reads_ranks_; }
    /// Null if no continuous rule covers the kind.
    [[nodiscard]] const Law* law(KindId kind, const KindTable& kinds) const;

private:
    Equations equations_;
    IdVector<KindId, std::shared_ptr<const Law>> laws_;
    Dependencies dependencies_;
    bool is_coupled_ = false;
    bool reads_ranks_ = false;
};

/// Adds one rule to its species' EquationSystem.
class EquationBuilder {
public:
    explicit EquationBuilder(RuleDraft& draft);

    [[nodiscard]] const Scope& scope() const { return scope_; }

    /// Applies to what is added after it.
    void set_guard(Term guard);
    void add_rate(AttributeId attribute, Term rate);
    void add_follow(AttributeId attribute, Term value);
    void add_event(Term when, std::optional<Term> rate, EventEffect effect);
    /// The rule to put at the site.
    [[nodiscard]] std::shared_ptr<const Rule> finish();

private:
    RuleDraft& draft_;
    RuleId lead_;
    Equations equations_;
    Scope scope_;
    Term guard_;
    bool is_empty_ = true;
};

}  // namespace meristem::detail
