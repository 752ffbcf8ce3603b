#pragma once

#include <meristem/framework/context.h>
#include <meristem/framework/limb.h>
#include <meristem/framework/reads.h>

#include <type_traits>
#include <utility>
#include <vector>

namespace meristem {

/// One rule's turn on one plant in one tick.
class Pass {
public:
    explicit Pass(detail::PassState& state) : state_(&state) {}

    [[nodiscard]] const Plant& plant() const;
    /// The limbs to try: those of the rule's kinds that are awake and were born before this tick.
    [[nodiscard]] LimbList limbs() const;
    /// Ask once for each limb: a second context repeats the first one's random numbers.
    [[nodiscard]] Context context(const Limb& limb) const;
    /// Counts a firing, and has the limb tried again in the next tick.
    void fired(const Limb& limb);

    /// For the built-in rule types.
    [[nodiscard]] detail::PassState& state() const { return *state_; }

private:
    detail::PassState* state_;
};

/// Changes limbs in place, once a tick. Most rules derive from RuleFor instead.
///
/// One object serves every plant of a species, on several threads at once: keep all changing state in
/// the limbs.
class Rule {
public:
    Rule() = default;
    Rule(const Rule&) = delete;
    Rule& operator=(const Rule&) = delete;
    virtual ~Rule() = default;

    /// Whether the rule can work on limbs of the prototype's class. Only the type may be looked at.
    [[nodiscard]] virtual bool accepts(const Limb& /*prototype*/) const { return true; }
    /// Says what the rule reads, so that it can sleep. A rule that says nothing is tried every tick.
    virtual void declare(Reads& /*reads*/) const {}
    virtual void run(Pass& pass) const = 0;
};

/// An if-then rule for limbs of class T. All the conditions of a pass are tested before any action.
template <class T>
class RuleFor : public Rule {
public:
    [[nodiscard]] virtual bool applies(const T& limb, const Context& context) const = 0;
    virtual void apply(T& limb, Context& context) const = 0;

    [[nodiscard]] bool accepts(const Limb& prototype) const final {
        if constexpr (std::is_same_v<T, Limb>) {
            return true;
        } else {
            return dynamic_cast<const T*>(&prototype) != nullptr;
        }
    }

    void run(Pass& pass) const final {
        std::vector<std::pair<const Limb*, Context>> chosen;
        for (const Limb& limb : pass.limbs()) {
            const Context context = pass.context(limb);
            if (applies(static_cast<const T&>(limb), context)) chosen.emplace_back(&limb, context);
        }
        for (auto& [limb, context] : chosen) {
            apply(static_cast<T&>(context.edit(*limb)), context);
            pass.fired(*limb);
        }
    }
};

}  // namespace meristem
