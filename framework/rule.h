#pragma once

#include <meristem/framework/context.h>
#include <meristem/framework/limb.h>
#include <meristem/framework/reads.h>

#include <algorithm>
#include <array>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

namespace meristem {

template <class T>
class RuleFor;

namespace detail {
struct ChosenLimb {
    const Limb* limb = nullptr;
    Slot slot{};
    std::uint32_t draws = 0;  ///< That its condition has used.
};
}  // namespace detail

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
    template <class T>
    friend class RuleFor;

    /// @name RuleFor's way through a pass, which leaves the work for each limb to the rule alone
    /// @{
    static constexpr std::size_t limbs_at_once = 256;

    template <class Applies, class Apply>
    void run_each(Applies applies, Apply apply) {
        std::array<const Limb*, limbs_at_once> limbs;
        const std::span<const Slot> all = slots();
        const std::span<detail::ChosenLimb> chosen = room_to_choose();
        std::size_t count = 0;
        for (std::size_t first = 0; first < all.size(); first += limbs_at_once) {
            const auto some = all.subspan(first, std::min(limbs_at_once, all.size() - first));
            find_limbs(some, limbs.data());
            for (std::size_t i = 0; i < some.size(); ++i) {
                const Context context(*state_, some[i]);
                if (applies(*limbs[i], context)) chosen[count++] = {limbs[i], some[i], context.draws_};
            }
        }
        for (std::size_t first = 0; first < count; first += limbs_at_once) {
            const auto some = chosen.subspan(first, std::min(limbs_at_once, count - first));
            hold_writes();
            for (const auto& [limb, slot, draws] : some) {
                Context context(*state_, slot);
                context.draws_ = draws;
                apply(const_cast<Limb&>(*limb), context);
            }
            finish_actions(some);
        }
    }

    [[nodiscard]] std::span<const Slot> slots() const;
    [[nodiscard]] std::span<detail::ChosenLimb> room_to_choose() const;
    void find_limbs(std::span<const Slot> slots, const Limb** limbs) const;
    void hold_writes();
    /// Also takes in their members, while the objects are still in the cache.
    void finish_actions(std::span<const detail::ChosenLimb> some);
    /// @}

    detail::PassState* state_;
};

/// Changes limbs in place, once a tick. Derive from RuleFor to work on one limb at a time,
/// or from CompiledRule to work on many at once.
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
        pass.run_each(
            [this](const Limb& limb, const Context& context) {
                return applies(static_cast<const T&>(limb), context);
            },
            [this](Limb& limb, Context& context) { apply(static_cast<T&>(limb), context); });
    }
};

}  // namespace meristem
