#pragma once

#include <meristem/framework/insect.h>
#include <meristem/framework/pose.h>
#include <meristem/framework/sketch.h>

namespace meristem::detail {

/// The surface of a limb that insects stand on: its shaft, the upper side of its blade, or the skin of its
/// fruit.
class Perch {
public:
    explicit Perch(const Limb& limb);

    /// In the limb's frame, with the heading along it and up away from it. `along` is a share of its length.
    /// Each `number` has its own side.
    [[nodiscard]] Pose at(double along, std::uint64_t number) const;
    /// The same for an insect, which faces the way that it walks.
    [[nodiscard]] Pose of(const Insect& insect) const;
    /// The way along it, from one end to the other.
    [[nodiscard]] double length() const { return part_.length; }

private:
    Part part_;
};

/// In the world.
[[nodiscard]] Pose footing_of(const Insect& insect);

}  // namespace meristem::detail
