#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/systems/shade/shadow_slab.h>

#include <algorithm>
#include <utility>

namespace meristem::detail {
namespace {

constexpr std::size_t brick_row = Brick::side;
constexpr std::size_t brick_layer = brick_row * brick_row;

// A brick, and the shade of the three that touch it at lower x and z.
class Neighbourhood {
public:
    Neighbourhood(Brick& brick, const ShadowSlab::Find& find)
        : own_(brick.shade.data()),
          left_(shade_at(brick.corner, 1, 0, find)),
          front_(shade_at(brick.corner, 0, 1, find)),
          diagonal_(shade_at(brick.corner, 1, 1, find)) {}

    // While those three still hold shade.
    void take_differences() const {
        for (std::size_t layer = 0; layer < Brick::volume; layer += brick_layer) {
            Row before = steps_in_front(layer);
            for (std::size_t row = layer; row < layer + brick_layer; row += brick_row) {
                const Row steps = steps_along(own_ + row, left_[row + brick_row - 1]);
                for (std::size_t x = 0; x < brick_row; ++x) own_[row + x] = steps[x] - before[x];
                before = steps;
            }
        }
    }

    // Once those three hold shade again.
    void sum_up() const {
        for (std::size_t layer = 0; layer < Brick::volume; layer += brick_layer) {
            Row steps = steps_in_front(layer);
            for (std::size_t row = layer; row < layer + brick_layer; row += brick_row) {
                std::int64_t shade = left_[row + brick_row - 1];
                for (std::size_t x = 0; x < brick_row; ++x) {
                    steps[x] += own_[row + x];
                    own_[row + x] = shade += steps[x];
                }
            }
        }
    }

private:
    using Row = std::array<std::int64_t, brick_row>;

    static const std::int64_t* shade_at(const Voxel& corner, std::int32_t x, std::int32_t z,
                                        const ShadowSlab::Find& find) {
        static constexpr std::array<std::int64_t, Brick::volume> none{};
        const Brick* const brick =
            find({corner[0] - x * Brick::side, corner[1], corner[2] - z * Brick::side});
        return brick != nullptr ? brick->shade.data() : none.data();
    }

    static Row steps_along(const std::int64_t* row, std::int64_t before) {
        Row steps;
        for (std::size_t x = 0; x < brick_row; ++x) steps[x] = row[x] - (x == 0 ? before : row[x - 1]);
        return steps;
    }

    [[nodiscard]] Row steps_in_front(std::size_t layer) const {
        return steps_along(front_ + layer + brick_layer - brick_row, diagonal_[layer + brick_layer - 1]);
    }

    std::int64_t* own_;
    const std::int64_t* left_;
    const std::int64_t* front_;
    const std::int64_t* diagonal_;
};

void add_corners(const ShadowSlab::Cast& cast, std::span<const std::int64_t> layers) {
    const auto depth = static_cast<std::int32_t>(layers.size()) - 1;
    for (const auto& [place, opacity] : cast.source->changes) {
        const Voxel from = cast.source->voxel_at(place);
        const std::int32_t y = from[1] - cast.first[1];
        for (std::int32_t below = std::max(0, y - (Brick::side - 1)); below <= std::min(depth, y); ++below) {
            const std::size_t layer = static_cast<std::size_t>(y - below) * brick_layer;
            const auto corner = [&](std::int32_t along_x, std::int32_t along_z) -> std::int64_t& {
                const auto x = static_cast<std::size_t>(from[0] + along_x - cast.first[0]);
                const auto z = static_cast<std::size_t>(from[2] + along_z - cast.first[2]);
                return cast.bricks[z / brick_row * cast.row + x / brick_row]
                    ->shade[layer + z % brick_row * brick_row + x % brick_row];
            };
            const std::int64_t shade = opacity * layers[static_cast<std::size_t>(below)];
            corner(-below, -below) += shade;
            corner(below + 1, -below) -= shade;
            corner(-below, below + 1) -= shade;
            corner(below + 1, below + 1) += shade;
        }
    }
}

}  // namespace

void ShadowSlab::apply(std::span<const std::int64_t> layers, const Find& find) const {
    std::vector<Brick*> bricks;
    for (const Cast& cast : casts_) {
        for (Brick* brick : cast.bricks) {
            if (!std::exchange(brick->is_in_slab, true)) bricks.push_back(brick);
        }
    }
    std::ranges::sort(bricks, {},
                      [](const Brick* brick) { return std::pair(brick->corner[2], brick->corner[0]); });
    std::vector<Neighbourhood> in_order;
    in_order.reserve(bricks.size());
    for (Brick* brick : bricks) {
        brick->is_in_slab = false;
        in_order.emplace_back(*brick, find);
    }
    std::for_each(in_order.rbegin(), in_order.rend(), std::mem_fn(&Neighbourhood::take_differences));
    for (const Cast& cast : casts_) add_corners(cast, layers);
    std::ranges::for_each(in_order, &Neighbourhood::sum_up);
}

}  // namespace meristem::detail
