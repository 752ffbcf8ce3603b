#pragma once

#include <string_view>

namespace meristem {

namespace detail {
struct Dependencies;
class KindTable;
}  // namespace detail

/// Whose state a rule reads, seen from the limb that it is tried on.
enum class Whose {
    own,
    parent,
    next,
    children,
    siblings,
    foot,  ///< The ground under the plant, which has a pose and nothing else.
};

/// A rule's promise of what its condition depends on. Once it has made any such promise, a limb on which
/// it did not fire is left alone until one of these changes. Parameters and random draws need no mention.
/// A run with sleep turned off shows whether the promise is kept: the hash must be the same.
class Reads {
public:
    Reads(detail::Dependencies& dependencies, const detail::KindTable& kinds)
        : dependencies_(&dependencies), kinds_(&kinds) {}

    /// Throws InvalidInput if no kind of the species has the attribute.
    Reads& attribute(std::string_view name, Whose whose = Whose::own);
    /// A variable of the whole plant. Throws InvalidInput if the species has none of that name.
    Reads& plant_variable(std::string_view name);
    /// Level, order, kind, and which parent and children there are.
    Reads& structure(Whose whose = Whose::own);
    Reads& pose(Whose whose = Whose::own);
    /// Less than `structure`: the kind alone.
    Reads& kind(Whose whose = Whose::own);
    /// Less than `structure`: which limb is its parent.
    Reads& which_parent();
    /// Wakes all the rule's limbs whenever any limb of the plant dies or changes kind.
    Reads& removals();
    /// Less than `removals`: gives a batch rule a turn then, even with no limb awake. See Batch::departed.
    /// It does nothing for a rule that reads world totals.
    Reads& departures();
    /// Tries the rule on limbs that earlier rules have borne in this tick too. Those have no pose yet.
    Reads& newborn();
    /// The condition compares the limb's age, or the time, with this value.
    Reads& age_reaching(double age);
    Reads& time_reaching(double time);
    /// Makes the rule run in order over the whole world, oldest limb first.
    Reads& world_totals();
    /// Keeps the rule awake on every limb, as if it had promised nothing.
    Reads& everything();

    /// For the built-in rule types.
    [[nodiscard]] detail::Dependencies& dependencies() const { return *dependencies_; }

private:
    detail::Dependencies* dependencies_;
    const detail::KindTable* kinds_;
};

}  // namespace meristem
