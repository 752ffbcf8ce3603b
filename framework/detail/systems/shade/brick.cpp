#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/systems/shade/brick.h>

#include <algorithm>
#include <utility>

namespace meristem::detail {
namespace {

constexpr std::size_t brick_row = Brick::side;

// Squares of shade in one layer of a brick, as the differences at their corners: four additions for any size.
class Squares {
public:
    void add(std::int32_t x, std::int32_t z, std::int32_t reach, std::int64_t shade) {
        const auto clip = [](std::int32_t index) {
            return static_cast<std::size_t>(std::clamp(index, 0, Brick::side));
        };
        corners_[clip(z - reach)][clip(x - reach)] += shade;
        corners_[clip(z - reach)][clip(x + reach + 1)] -= shade;
        corners_[clip(z + reach + 1)][clip(x - reach)] -= shade;
        corners_[clip(z + reach + 1)][clip(x + reach + 1)] += shade;
    }

    void add_to(std::int64_t* layer) const {
        std::array<std::int64_t, brick_row> columns{};
        for (std::size_t z = 0; z < brick_row; ++z) {
            std::int64_t sum = 0;
            for (std::size_t x = 0; x < brick_row; ++x) {
                sum += corners_[z][x];
                columns[x] += sum;
                layer[z * brick_row + x] += columns[x];
            }
        }
    }

private:
    std::array<std::array<std::int64_t, brick_row + 1>, brick_row + 1> corners_{};
};

}  // namespace

Brick::Place Brick::place_of(const Voxel& voxel) {
    const auto within = [&](std::size_t axis) { return voxel[axis] & (side - 1); };
    return static_cast<Place>((within(1) * side + within(2)) * side + within(0));
}

Voxel Brick::voxel_at(Place place) const {
    const auto number = static_cast<std::int32_t>(place);
    return {corner[0] + number % side, corner[1] + number / (side * side), corner[2] + number / side % side};
}

void Brick::add_change(const Change& change) {
    if (changes.size() == changes.capacity() && changes.size() >= volume) {
        merge_changes();
        changes.reserve(2 * changes.size());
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

void Brick::take_shadows(std::span<const std::int64_t> layers) {
    if (sources.empty()) return;
    std::array<Squares, brick_row> squares;
    const auto depth = static_cast<std::int32_t>(layers.size()) - 1;
    for (const Brick* source : sources) {
        for (const auto& [place, opacity] : source->changes) {
            const Voxel from = source->voxel_at(place);
            const std::int32_t x = from[0] - corner[0];
            const std::int32_t y = from[1] - corner[1];
            const std::int32_t z = from[2] - corner[2];
            // The pyramid's first layer that is in this brick, and wide enough to reach it.
            const std::int32_t first = std::max({0, -x, -z, std::max({x, y, z}) - (side - 1)});
            for (std::int32_t below = first; below <= std::min(depth, y); ++below) {
                squares[static_cast<std::size_t>(y - below)].add(
                    x, z, below, opacity * layers[static_cast<std::size_t>(below)]);
            }
        }
    }
    for (std::size_t y = 0; y < brick_row; ++y) squares[y].add_to(&shade[y * brick_row * brick_row]);
    sources.clear();
}

}  // namespace meristem::detail
