#pragma once

#include <meristem/framework/geometry.h>
#include <meristem/framework/ids.h>

#include <cmath>
#include <functional>
#include <span>
#include <string>
#include <variant>
#include <vector>

namespace meristem {
class PlantView;
}

// What growers do to plants. Plant::tend, events and the rule class Tend all work by these, so one operation
// gives one plant whichever way it is asked for. An axis is a limb and those that continue it straight on.
namespace meristem::tending {

/// Shortens the axis, measured from the base of the limb, to the lesser of a length and a share. It cuts just
/// above the last bud within that: on a limb whose attribute `buds` is above 0, or at a joint that bears
/// anything else. Without a bud from the limb's base on, it cuts at that length.
struct Head {
    double keep = HUGE_VAL;
    double share = 1.0;
    friend bool operator==(const Head&, const Head&) = default;
};

/// Removes the side branch that the limb is part of, at its collar. It leaves a trunk alone.
struct Thin {
    friend bool operator==(const Thin&, const Thin&) = default;
};

/// Cuts the thickest of the trunk's side branches back to stubs of that length.
struct Renew {
    double count = 1.0;
    double stub = 0.0;
    friend bool operator==(const Renew&, const Renew&) = default;
};

/// Turns the axis, from the limb on. Limbs that have the attribute `tied` get 1 in it.
struct Tie {
    double angle = 90.0;  ///< Degrees from upright, towards the side that it leans to.
    /// If above 0, it is led along a level wire instead, at this height over the plant's foot.
    double wire = 0.0;
    double bearing = 90.0;  ///< Of the wire, in degrees clockwise from north, which is -z.
    friend bool operator==(const Tie&, const Tie&) = default;
};

/// Cuts off all that is outside a wall, which runs through the plant's foot.
struct Hedge {
    double width = HUGE_VAL;
    double height = HUGE_VAL;
    double bearing = 90.0;  ///< Of the row, as for a wire.

    /// From the middle of the wall, for a point that lies so far from the foot.
    [[nodiscard]] double distance_aside(const Vec3& offset) const;
    friend bool operator==(const Hedge&, const Hedge&) = default;
};

/// Picks all but the largest so many fruits from each limb. Of equal ones, the oldest stay.
struct ThinFruit {
    double keep = 1.0;
    double share = 1.0;  ///< If more than this share of all are left, it picks more, evenly over the limbs.
    friend bool operator==(const ThinFruit&, const ThinFruit&) = default;
};

using Operation = std::variant<Head, Thin, Renew, Tie, Hedge, ThinFruit>;

struct OperationKey {
    std::string name;
    std::string meaning;
    std::function<double&(Operation&)> in;
    double least = 0.0;
    double most = HUGE_VAL;
    bool is_whole = false;
};

/// An operation as scenes write it.
struct OperationType {
    std::string name;
    std::string meaning;
    Operation usual;
    bool is_for_branch = false;  ///< It is done to an axis. The others look over many limbs at once.
    std::vector<OperationKey> keys{};
    std::vector<std::string> needs_one_of{};  ///< Without any of these keys, it would do nothing.
};

/// In the order of Operation's alternatives.
[[nodiscard]] const std::vector<OperationType>& operation_types();

/// What operations would do to one plant.
struct Work {
    std::vector<std::pair<Slot, double>> cuts;  ///< With the share that each limb keeps.
    std::vector<Slot> picked;                   ///< They leave no wound.
    std::vector<std::pair<Slot, Angles>> ties;

    [[nodiscard]] std::size_t size() const { return cuts.size() + picked.size() + ties.size(); }
};

/// There is an operation for each limb, all of one type. Those for a branch start at the lowest of these
/// limbs on each axis. The others choose among the limbs, by the first operation. Throws InvalidInput for a
/// value that is out of its range.
[[nodiscard]] Work plan_work(PlantView plant, std::span<const Slot> limbs,
                             std::span<const Operation> operations);

}  // namespace meristem::tending
