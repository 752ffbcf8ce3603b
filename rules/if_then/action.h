#pragma once

#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/shoot_plan.h>

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

/// The compiled `set`, `become`, `split`, `sprout`, `insert`, `remove`, `cut` and `detach` of one case of a
/// rule.
class Action {
public:
    [[nodiscard]] static std::vector<std::string> keys();

    /// Attributes that the limb must have to be written are added to `used`. Throws InvalidInput.
    Action(const Node& node, const Scope& scope, std::set<AttributeId>& used);

    /// 0 only if it is certain that the action changes nothing.
    [[nodiscard]] Term may_act() const { return may_act_; }
    /// Every term that it evaluates.
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }

    /// True if it bears nothing, and is too little work to share among threads.
    [[nodiscard]] bool is_light() const { return shoots_.empty() && !values_.is_costly(); }

    /// Queues the edits for these limbs, which are in rising order, and lists in `workspace.acted` those
    /// for which there were any.
    void queue(PassState& pass, std::span<const Slot> slots) const;

private:
    enum class Removal { none, limb, branch, children };

    static Removal read_removal(const Node& action, const Scope& scope);
    static Removal read_detachment(const Node& action);
    /// Both return whether that changes anything.
    [[nodiscard]] Term read_values(const Node& set, const Scope& scope, const std::vector<KindId>& outcomes);
    [[nodiscard]] Term read_plant_values(const Node& set, const Scope& scope);
    void read_shoots(const Node& node, const Scope& scope, const std::vector<KindId>& outcomes);
    void queue_removals(PassState& pass) const;
    void queue_changes(PassState& pass, std::span<const Slot> slots,
                       std::span<std::vector<double>> numbers) const;

    /// Whether anything changes, births aside; each attribute; where to cut; and the shoots' numbers.
    Program values_;
    std::vector<Term> numbers_;
    std::vector<AttributeId> attributes_;
    std::vector<PlantVariableId> plant_variables_;  ///< In place of those, in a rule for the whole plant.
    std::optional<KindId> become_;
    std::vector<ShootPlan> shoots_;
    Removal removal_;
    Removal detachment_;
    bool cuts_ = false;
    Term may_act_{};
    std::vector<Term> terms_;
};

}  // namespace meristem::detail
