#pragma once

#include <meristem/framework/limb.h>
#include <meristem/framework/operations.h>
#include <meristem/framework/shoot.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace meristem {

namespace detail {
class PlantList;
class PlantState;
}  // namespace detail

/// What was removed from a plant.
struct Cuttings {
    std::size_t limbs = 0;
    double length = 0.0;  ///< With what was taken off any stubs.

    Cuttings& operator+=(const Cuttings& more) {
        limbs += more.limbs;
        length += more.length;
        return *this;
    }
};

/// A lasting tree of limbs. <meristem/framework/plant_graph.h> offers it to Boost.Graph algorithms.
///
/// The edits here are for use between ticks; rules use Context. They take effect at once, appear in the
/// next change set, and throw InvalidInput if an id names no living limb of this plant.
class Plant {
public:
    Plant(const Plant&) = delete;
    Plant& operator=(const Plant&) = delete;
    ~Plant() = default;

    [[nodiscard]] PlantId id() const;
    [[nodiscard]] const std::string& species() const;
    /// That of its species.
    [[nodiscard]] const appearance::Look& look() const;
    [[nodiscard]] Vec3 position() const;
    [[nodiscard]] std::size_t size() const;

    /// @name Its age, and its own variables
    /// These throw InvalidInput once it has no limbs, and for a name that its species does not declare.
    /// @{
    /// Time since it was planted, came up or was detached.
    [[nodiscard]] double age() const;
    [[nodiscard]] double get(std::string_view variable) const;
    void set(std::string_view variable, double value);
    /// @}

    /// The first limb on the ground, or null once all have been removed.
    [[nodiscard]] const Limb* root() const;
    /// Every limb on the ground: more than one in a shrub, or after a forked root is removed.
    [[nodiscard]] LimbList roots() const;
    /// Every limb, oldest first.
    [[nodiscard]] LimbList limbs() const;
    /// Null if the limb has been removed, or is another plant's.
    [[nodiscard]] const Limb* find(LimbId id) const;

    /// Write through the reference before the next tick, and ask again after it: that is how changes to
    /// a subclass's data members are noticed. Poses follow at the next World::tick or World::settle.
    [[nodiscard]] Limb& edit(LimbId id);

    /// Adds a child at the limb's tip.
    LimbId sprout(LimbId parent, const Shoot& shoot);
    /// Adds a limb between this one and its parent. It takes over the limb's place, straight or lateral.
    LimbId insert(LimbId limb, const Shoot& shoot);
    /// The limb keeps the fraction `at` of its length. A copy takes the rest, and all the children.
    LimbId split(LimbId limb, double at);
    /// The limb keeps its id, its age and the attributes that both kinds have.
    void become(LimbId limb, std::string_view kind);
    /// Removes one limb; its children move to its parent. False if it was already gone.
    bool remove_limb(LimbId limb);
    /// Removes a limb with all it bears. False if it was already gone.
    bool remove_branch(LimbId limb);
    /// Removes every limb, which ends the plant.
    Cuttings fell();
    /// Prunes: the limb keeps the share `at` of its length as a stub, and loses all it bears; at 0 it goes
    /// too. The stub, or else the parent, gains one of `wounds`. Cutting a limb that is gone removes nothing.
    Cuttings cut(LimbId limb, double at = 0);
    /// A grower's operation. Head, Thin and Tie start at the limb. The others go over it and all that it
    /// bears, or without a limb over the whole plant. A limb that is gone is left at that.
    Cuttings tend(LimbId limb, const tending::Operation& operation);
    Cuttings tend(const tending::Operation& operation);
    /// The limb and all it bears live on where they are, as a new plant. They keep their serials, ages,
    /// attributes and insects; as their plant is another, change sets list them as removed and born.
    PlantId detach(LimbId limb);

private:
    friend class detail::PlantState;
    Plant(const detail::PlantList& list, PlantId id, detail::PlantState* state)
        : list_(&list), id_(id), state_(state) {}
    [[nodiscard]] detail::PlantState& state() const;

    const detail::PlantList* list_;
    PlantId id_;
    detail::PlantState* state_;  ///< Null some time after it has lost its last limb.
};

}  // namespace meristem
