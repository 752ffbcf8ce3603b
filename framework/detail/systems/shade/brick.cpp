#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/systems/shade/brick.h>

#include <algorithm>
#include <utility>

namespace meristem::detail {

Brick::Place Brick::place_of(const Voxel& voxel) {
    const auto within = [&](std::size_t axis) { return voxel[axis] & (side - 1); };
    return static_cast<Place>((within(1) * side + within(2)) * side + within(0));
}

void Brick::add_change(const Change& change) {
    if (changes.size() == changes.capacity() && changes.size() >= volume / 4) {
        merge_changes();
        changes.reserve(changes.size() + std::max(changes.size() / 2, volume / 8));
    }
    changes.push_back(change);
}

void Brick::merge_changes() {
    std::array<std::int64_t, volume> sums{};
    for (const Change& change : changes) sums[index_of(change.place)] += change.opacity;
    for (Change& change : changes) change.opacity = std::exchange(sums[index_of(change.place)], 0);
    std::erase_if(changes, [](const Change& change) { return change.opacity == 0; });
}

void Brick::add_slope_around(const Voxel& middle, std::array<std::int64_t, 3>& sum) const {
    const auto low = [&](std::size_t axis) { return std::max(middle[axis] - 1, corner[axis]); };
    const auto high = [&](std::size_t axis) { return std::min(middle[axis] + 1, corner[axis] + side - 1); };
    Voxel voxel{};
    for (voxel[1] = low(1); voxel[1] <= high(1); ++voxel[1]) {
        for (voxel[2] = low(2); voxel[2] <= high(2); ++voxel[2]) {
            for (voxel[0] = low(0); voxel[0] <= high(0); ++voxel[0]) {
                const std::int64_t here = shade[index_of(place_of(voxel))];
                for (std::size_t axis = 0; axis < 3; ++axis) sum[axis] -= (voxel[axis] - middle[axis]) * here;
            }
        }
    }
}

}  // namespace meristem::detail
