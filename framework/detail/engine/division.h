#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/team.h>

#include <cmath>
#include <span>

namespace meristem::detail {

/// A rectangle of ground, with its low edges and without its high ones.
struct Plot {
    double low_x = -HUGE_VAL;
    double high_x = HUGE_VAL;
    double low_z = -HUGE_VAL;
    double high_z = HUGE_VAL;

    [[nodiscard]] bool holds(const Vec3& place) const {
        return place.x >= low_x && place.x < high_x && place.z >= low_z && place.z < high_z;
    }
};

/// The work that is expected at a place.
struct Load {
    Vec3 place;
    double weight = 1.0;
};

/// All the ground, in a plot for each process. It is halved again and again, each time across the longer
/// side, so that loads are even and borders short.
class Division {
public:
    /// Without loads, the first process has everything.
    explicit Division(std::size_t parts, std::vector<Load> loads = {});

    [[nodiscard]] const Plot& plot(Rank rank) const { return plots_[rank]; }
    [[nodiscard]] Rank owner_of(const Vec3& place) const;

private:
    void divide(const Plot& plot, std::size_t parts, std::span<Load> loads);

    IdVector<Rank, Plot> plots_;
};

}  // namespace meristem::detail
