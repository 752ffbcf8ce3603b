#pragma once

#include <meristem/framework/batch.h>
#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>

#include <any>
#include <array>
#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace meristem {

namespace detail {
class RuleDraft;
}

/// Names that one formula may use, besides the usual ones.
using FormulaNames = std::vector<std::pair<std::string, Formula>>;

/// What CompiledRule::compile works with, once for each species. Everything throws InvalidInput, to which a
/// scene adds the rule's file and line.
class RuleBuilder {
public:
    explicit RuleBuilder(detail::RuleDraft& draft) : draft_(&draft) {}

    /// @name Attributes
    /// @{
    /// One that the rule needs of its limbs. It leaves out the kinds that lack it.
    [[nodiscard]] AttributeId attribute(const std::string& name);
    /// One that it can do without, or that only its limbs' relatives have.
    [[nodiscard]] std::optional<AttributeId> find_attribute(const std::string& name) const;
    /// Whether all the kinds that the rule covers so far have it.
    [[nodiscard]] bool is_in_all_kinds(AttributeId attribute) const;
    /// For the rule's own bookkeeping: 0 at birth, saved and hashed, but never shown. Snapshots find it by
    /// its purpose and the rule's name, so keep that text as it is.
    [[nodiscard]] AttributeId hidden_attribute(const std::string& purpose);
    /// The same, to note which setting a value was worked out with. Like any setting, it is not hashed.
    [[nodiscard]] AttributeId hidden_setting(const std::string& purpose, double initial);
    /// @}

    /// @name The whole plant
    /// @{
    /// The rule has one turn for each plant instead of one for each limb, in which Batch::slots holds the
    /// ground alone. Its formulas read what a scene's rule `for: plant` does. Call this first.
    void for_whole_plant();
    [[nodiscard]] PlantVariableId plant_variable(const std::string& name) const;
    [[nodiscard]] std::optional<PlantVariableId> find_plant_variable(const std::string& name) const;
    /// @}

    /// @name Formulas
    /// Each result stands for one value for each limb, with the same random numbers wherever it is used.
    /// Random numbers go by the order in which formulas are resolved.
    /// @{
    /// A user's formula, which can read parameters and the rule's `let`.
    [[nodiscard]] Formula resolve(const Formula& formula, const FormulaNames& names = {});
    /// The same for a condition which may be Formula::taking: it then takes only limbs that are eligible.
    [[nodiscard]] Formula resolve_among(const Formula& condition, const Formula& eligible);
    /// The same for one that is evaluated for several copies of a limb, and can read `index`.
    [[nodiscard]] Formula resolve_for_copies(const Formula& formula);
    /// The rule type's own text, which no name in a scene can disturb.
    [[nodiscard]] Formula own(const std::string& text, const FormulaNames& names = {});
    /// Over children or siblings, the sum.
    [[nodiscard]] Formula value_of(AttributeId attribute, Whose whose = Whose::own);
    [[nodiscard]] Formula largest_of(AttributeId attribute, Whose whose);
    /// Its x, y and z.
    [[nodiscard]] std::array<Formula, 3> tip_of(Whose whose);
    /// 1 where that limb is of a kind that the rule covers so far.
    [[nodiscard]] Formula is_covered(Whose whose);
    /// 1 where they differ at all. An expression's `!=` allows for rounding.
    [[nodiscard]] Formula differs(const Formula& first, const Formula& second);
    /// A value that the rule gives when it evaluates: see Trial::inputs.
    [[nodiscard]] Formula input(std::size_t number);
    /// The formula, reading input n in place of the limb's own n-th of these attributes.
    [[nodiscard]] Formula with_inputs(const Formula& formula, std::span<const AttributeId> attributes);

    /// Makes them ready for Batch::evaluate, together, so that what they share is worked out once.
    [[nodiscard]] BoundFormulas bind(std::span<const Formula> formulas);
    [[nodiscard]] BoundFormulas bind(std::initializer_list<Formula> formulas) {
        return bind(std::span(formulas));
    }
    /// @}

    /// @name What is known of a resolved formula before any limb is seen
    /// @{
    [[nodiscard]] std::optional<double> constant(const Formula& formula);
    /// It reads the clock or chance, and so can change while all limbs stay the same.
    [[nodiscard]] bool changes_by_itself(const Formula& formula);
    /// It reads the time, an age or an input.
    [[nodiscard]] bool changes_within_tick(const Formula& formula);
    /// It reads a parent, a child or a sibling.
    [[nodiscard]] bool reads_relatives(const Formula& formula);
    /// Warns if it is a constant that the attribute cannot take.
    void check_can_take(AttributeId attribute, const Formula& value);
    /// Refuses one that only asks for a kind which the rule does not cover.
    void check_can_hold(const Formula& condition);
    /// @}

    /// @name Sleep
    /// A rule that says nothing here is tried on all its limbs in every tick. Once it says anything, it has
    /// to name all that it reads: a limb is then tried only when that changes, or if the rule keeps it awake.
    /// @{
    [[nodiscard]] Reads reads();
    void depends_on(AttributeId attribute, Whose whose = Whose::own);
    /// On all that they read. One that changes by itself keeps all limbs awake, but see the two below.
    void depends_on(const BoundFormulas& formulas);
    /// On something that changes without waking any limb, such as a world system's state. It counts as such a
    /// formula.
    void depends_on_world();
    /// A promise. Limbs then sleep for as long as the condition surely stays 0, whatever the clock brings.
    void acts_only_when(const Formula& condition);
    /// A promise that limbs which the rule left alone need no trying until one of these changes in value.
    void rests_until_changed(const BoundFormulas& formulas);
    /// @}

    /// @name The rule's place in time
    /// @{
    /// It also runs at planting, for a tick of no length, so that tick 0 already obeys it.
    void run_at_planting();
    /// It is exact for any length of tick, so a run may cut a tick short to stop at a given time.
    void run_in_continuous_time();
    /// From now on, a limb of the rule's that grows keeps its amount of this concentration, unless
    /// `is_fixed`.
    void dilute_by_growth(AttributeId concentration, const Formula& is_fixed);
    /// @}

    /// Refuses a scene that lacks this world system. The message shows the `example` of its settings.
    void needs_system(const std::string& name, const std::string& example);

    /// `run` is called for each plant that has limbs awake, on several threads at once: keep all changing
    /// state in attributes.
    [[nodiscard]] std::shared_ptr<const Rule> finish(std::function<void(Batch&)> run);
    /// Instead of that, for a rule that only marks its kinds for a world system: see PlantView::requests.
    [[nodiscard]] std::shared_ptr<const Rule> leave_to_system(std::any request);

    /// For the three built-in compilers.
    [[nodiscard]] detail::RuleDraft& draft() const { return *draft_; }

private:
    detail::RuleDraft* draft_;
};

}  // namespace meristem
