#include <meristem/rules/detail/radiation/tubes.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

namespace meristem::detail::radiation {
namespace {

std::int32_t floor_divided(std::int32_t index, std::int32_t divisor) {
    return divisor == 1 ? index : (index < 0 ? index - divisor + 1 : index) / divisor;
}

}  // namespace

Tubes::Tubes(const Direction& direction, const Spacing& spacing) : period_(spacing.period()) {
    const Vec3& way = direction.way;
    const Vec3& sides = spacing.sides();
    double along = way.x / way.y * sides.y / sides.x;
    double across = way.z / way.y * sides.y / sides.z;
    period_along_ = spacing.period().x;
    period_across_ = spacing.period().z;
    is_along_x_ = std::abs(along) >= std::abs(across);
    if (!is_along_x_) {
        std::swap(along, across);
        std::swap(period_along_, period_across_);
    }
    is_mirrored_ = along < 0;
    // Only in a plot far narrower than a cell is light flatter than this, and there its slope does not
    // matter.
    constexpr double flattest = 100;
    const auto fixed = [&](double slope) {
        return std::llround(std::ldexp(std::clamp(slope, -flattest, flattest), fraction_bits));
    };
    slope_along_ = fixed(std::abs(along));
    slope_across_ = fixed(across);
    phase_along_ = fixed(direction.phases[0]);
    run_ = std::max(1, static_cast<std::int32_t>(slope_along_ >> fraction_bits));
    if (spacing.wraps()) {
        count_along_ = std::max(1, period_along_ / run_);
        run_ = period_along_ / count_along_;
    }
    for (const std::int64_t run : {run_, run_ + 1}) {
        for (std::int64_t step = 0; step < run; ++step)
            drifts_.push_back((2 * step + 1) * slope_across_ / (2 * run) + fixed(direction.phases[1]));
    }
}

std::int32_t Tubes::along_of(const Voxel& voxel) const {
    const std::int32_t index = is_along_x_ ? voxel.x : voxel.z;
    return is_mirrored_ ? period_along_ - 1 - index : index;
}

std::int32_t Tubes::place_of(const Voxel& voxel) const {
    return within_period(along_of(voxel) - shift_along(voxel.y), period_along_);
}

std::int32_t Tubes::start_of(std::int32_t tube) const {
    return count_along_ == 0 ? tube * run_
                             : static_cast<std::int32_t>(std::int64_t{tube} * period_along_ / count_along_);
}

std::int32_t Tubes::shift_along(std::int32_t layer) const {
    return static_cast<std::int32_t>((layer * slope_along_ + phase_along_) >> fraction_bits);
}

std::int32_t Tubes::shift_across(std::int32_t layer, std::int32_t step, std::int32_t run) const {
    const std::int64_t drift = drifts_[static_cast<std::size_t>(run == run_ ? step : run_ + step)];
    return static_cast<std::int32_t>((layer * slope_across_ + drift) >> fraction_bits);
}

Tube Tubes::tube_at(const Voxel& voxel) const {
    const std::int32_t place = place_of(voxel);
    Tube tube{count_along_ == 0 ? floor_divided(place, run_)
                                : static_cast<std::int32_t>(((std::int64_t{place} + 1) * count_along_ - 1) /
                                                            period_along_)};
    const std::int32_t shift = shift_across(voxel.y, place - start_of(tube.along), run_of(tube));
    tube.across = within_period((is_along_x_ ? voxel.z : voxel.x) - shift, period_across_);
    return tube;
}

std::vector<Tube> Tubes::tubes_at(std::span<const Voxel> voxels) const {
    std::vector<Tube> tubes(voxels.size());
    VoxelBox range;
    for (std::size_t i = 0; i < voxels.size(); ++i) {
        tubes[i] = tube_at(voxels[i]);
        range.include({tubes[i].along, 0, tubes[i].across});
    }
    if (range.is_empty()) return tubes;
    const auto width = static_cast<std::size_t>(range.high.z - range.low.z) + 1;
    const auto number_of = [&](const Tube& tube) {
        return static_cast<std::size_t>(tube.along - range.low.x) * width +
               static_cast<std::size_t>(tube.across - range.low.z);
    };
    const std::size_t words = number_of({range.high.x, range.high.z}) / 64 + 1;
    // A bit for each tube of the range would cost too much for a few that lie far apart.
    if (words > 16 * tubes.size()) {
        std::ranges::sort(tubes, {}, number_of);
        tubes.erase(std::unique(tubes.begin(), tubes.end(),
                                [&](const Tube& a, const Tube& b) { return number_of(a) == number_of(b); }),
                    tubes.end());
        return tubes;
    }
    std::vector<std::uint64_t> bits(words);
    for (const Tube& tube : tubes) bits[number_of(tube) / 64] |= std::uint64_t{1} << number_of(tube) % 64;
    tubes.clear();
    for (std::size_t word = 0; word < words; ++word) {
        for (std::uint64_t left = bits[word]; left != 0; left &= left - 1) {
            const std::size_t number = 64 * word + static_cast<std::size_t>(std::countr_zero(left));
            tubes.push_back({range.low.x + static_cast<std::int32_t>(number / width),
                             range.low.z + static_cast<std::int32_t>(number % width)});
        }
    }
    return tubes;
}

std::pair<std::int32_t, std::int32_t> Tubes::layers_within(const Tube& tube, const VoxelBox& box) const {
    double lowest = box.low.y;
    double highest = box.high.y;
    const auto keep_between = [&](double start, std::int64_t fixed_slope, std::int32_t one_end,
                                  std::int32_t other_end) {
        if (fixed_slope == 0 || count_along_ > 0) return;
        const double layers_in_voxel = (1 << fraction_bits) / static_cast<double>(fixed_slope);
        const double first = (std::min(one_end, other_end) - 1 - start) * layers_in_voxel;
        const double second = (std::max(one_end, other_end) + 1 - start) * layers_in_voxel;
        lowest = std::max(lowest, std::min(first, second) - 2);
        highest = std::min(highest, std::max(first, second) + 1);
    };
    keep_between(start_of(tube.along), slope_along_, along_of(box.low), along_of(box.high));
    keep_between(tube.across, slope_across_, is_along_x_ ? box.low.z : box.low.x,
                 is_along_x_ ? box.high.z : box.high.x);
    if (lowest > highest) return {1, 0};
    return {static_cast<std::int32_t>(std::floor(lowest)), static_cast<std::int32_t>(std::ceil(highest))};
}

Voxel Tubes::voxel_at(std::int32_t along, std::int32_t layer, std::int32_t across) const {
    const Voxel voxel = is_along_x_ ? Voxel{along, layer, across} : Voxel{across, layer, along};
    return {within_period(voxel.x, period_.x), layer, within_period(voxel.z, period_.z)};
}

void Tubes::lay_through(const VoxelBox& box) {
    if (box.is_empty() || (box.low.y == laid_.low.y && box.high.y == laid_.high.y)) return;
    laid_ = box;
    for (const std::int32_t run : {run_, run_ + 1}) {
        std::vector<Voxel>& steps = steps_[run == run_ ? 0 : 1];
        steps.clear();
        for (std::int32_t layer = box.high.y; layer >= box.low.y && (run == run_ || count_along_ > 0);
             --layer) {
            for (std::int32_t step = run - 1; step >= 0; --step) {
                const std::int32_t along = shift_along(layer) + step;
                steps.push_back(
                    voxel_at(is_mirrored_ ? -along : along, layer, shift_across(layer, step, run)));
            }
        }
    }
}

std::span<const CellId> Tubes::cells_of(const Tube& tube, const CellGrid& grid,
                                        std::vector<CellId>& storage) const {
    const auto [lowest, highest] = layers_within(tube, grid.bounds());
    if (lowest > highest) return {};
    const auto run = static_cast<std::size_t>(run_of(tube));
    const auto steps = std::span(steps_[run_of(tube) == run_ ? 0 : 1])
                           .subspan(static_cast<std::size_t>(laid_.high.y - highest) * run,
                                    static_cast<std::size_t>(highest - lowest + 1) * run);
    if (storage.size() < steps.size()) storage.resize(steps.size());
    const std::int32_t start = start_of(tube.along);
    const Voxel first = voxel_at(is_mirrored_ ? period_along_ - 1 - start : start, 0, tube.across);
    const CellGrid::Finder find(grid);
    const auto walk = [&](auto wrapped) {
        std::ranges::transform(steps, storage.data(), [=](const Voxel& step) {
            return find(wrapped(Voxel{first.x + step.x, step.y, first.z + step.z}));
        });
    };
    if (count_along_ == 0) {
        walk(std::identity());
    } else {
        walk([period = period_](const Voxel& voxel) {
            return Voxel{voxel.x >= period.x ? voxel.x - period.x : voxel.x, voxel.y,
                         voxel.z >= period.z ? voxel.z - period.z : voxel.z};
        });
    }
    // Apart from the search and without a branch, so that the processor never waits for a cell's id.
    std::size_t count = 0;
    for (const CellId cell : std::span(storage).first(steps.size())) {
        storage[count] = cell;
        count += cell != CellId::none ? 1 : 0;
    }
    return std::span(storage).first(count);
}

bool Tubes::is_met_before(const Voxel& first, const Voxel& second) const {
    return first.y != second.y ? first.y > second.y : place_of(first) > place_of(second);
}

}  // namespace meristem::detail::radiation
