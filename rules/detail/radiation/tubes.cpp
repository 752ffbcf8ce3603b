#include <meristem/rules/detail/radiation/tubes.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meristem::detail::radiation {
namespace {

std::int32_t floor_divided(std::int32_t index, std::int32_t divisor) {
    return divisor == 1 ? index : (index < 0 ? index - divisor + 1 : index) / divisor;
}

}  // namespace

Damage Damage::of(std::vector<Voxel> voxels, const CellGrid& grid) {
    // The tubes through this share of the cells meet most of the others.
    constexpr std::size_t much = 8;
    return voxels.size() * much > grid.id_count() ? of_all(grid) : Damage{std::move(voxels)};
}

Damage Damage::of_all(const CellGrid& grid) {
    const std::vector<CellId> cells = grid.all();
    if (cells.empty()) return {};
    const auto depth_of = [&](CellId cell) {
        return static_cast<std::size_t>(grid.bounds().high.y - grid.voxel_of(cell).y);
    };
    std::vector<std::size_t> starts(static_cast<std::size_t>(grid.bounds().high.y - grid.bounds().low.y) + 2);
    for (const CellId cell : cells) ++starts[depth_of(cell) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Damage all{std::vector<Voxel>(cells.size()), std::vector<CellId>(cells.size())};
    for (const CellId cell : cells) {
        const std::size_t place = starts[depth_of(cell)]++;
        all.voxels[place] = grid.voxel_of(cell);
        all.cells[place] = cell;
    }
    return all;
}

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

std::pair<Tube, std::int32_t> Tubes::locate(const Voxel& voxel) const {
    const std::int32_t place = place_of(voxel);
    Tube tube{count_along_ == 0 ? floor_divided(place, run_)
                                : static_cast<std::int32_t>(((std::int64_t{place} + 1) * count_along_ - 1) /
                                                            period_along_)};
    const std::int32_t step = place - start_of(tube.along);
    tube.across = within_period((is_along_x_ ? voxel.z : voxel.x) - shift_across(voxel.y, step, run_of(tube)),
                                period_across_);
    return {tube, step};
}

struct Tubes::Range {
    VoxelBox box;  ///< With `along` as x, and `across` as z.

    [[nodiscard]] std::size_t width() const { return static_cast<std::size_t>(box.high.z - box.low.z) + 1; }
    [[nodiscard]] std::size_t size() const { return number_of({box.high.x, box.high.z}) + 1; }
    [[nodiscard]] std::size_t number_of(const Tube& tube) const {
        return static_cast<std::size_t>(tube.along - box.low.x) * width() +
               static_cast<std::size_t>(tube.across - box.low.z);
    }
};

// A counting sort, which keeps the order of the layers. It never looks at an empty voxel, as a walk does.
void Tubes::sort_into_tubes(const Damage& damage, std::span<const Tube> tubes,
                            std::span<const std::uint8_t> steps, const Range& range, const Visit& visit) {
    std::vector<std::uint32_t> ends(range.size() + 1);
    for (const Tube& tube : tubes) ++ends[range.number_of(tube) + 1];
    std::partial_sum(ends.begin(), ends.end(), ends.begin());
    std::vector<CellId> cells(tubes.size());
    // Within a layer, the light meets the last step of a run first.
    std::vector<std::int32_t> heights(tubes.size());
    std::vector<std::uint32_t> starts = ends;
    for (std::size_t i = 0; i < tubes.size(); ++i) {
        const std::size_t number = range.number_of(tubes[i]);
        const std::int32_t height = damage.voxels[i].y * 256 + steps[i];
        std::uint32_t place = ends[number]++;
        for (; place > starts[number] && heights[place - 1] < height; --place) {
            cells[place] = cells[place - 1];
            heights[place] = heights[place - 1];
        }
        cells[place] = damage.cells[i];
        heights[place] = height;
    }
    std::size_t number = 0;
    for (std::int32_t along = range.box.low.x; along <= range.box.high.x; ++along) {
        for (std::int32_t across = range.box.low.z; across <= range.box.high.z; ++across, ++number) {
            if (ends[number] > starts[number])
                visit({along, across},
                      std::span(cells).subspan(starts[number], ends[number] - starts[number]));
        }
    }
}

void Tubes::for_each(const Damage& damage, const CellGrid& grid, const Visit& visit) const {
    // Beyond this, a few cells lie so far apart that a count for each tube between them would cost too much.
    constexpr std::size_t most_tubes_for_cell = 32;
    if (damage.voxels.empty()) return;
    std::vector<Tube> tubes(damage.voxels.size());
    std::vector<std::uint8_t> steps(tubes.size());
    Range range;
    for (std::size_t i = 0; i < tubes.size(); ++i) {
        const auto [tube, step] = locate(damage.voxels[i]);
        tubes[i] = tube;
        steps[i] = static_cast<std::uint8_t>(step);
        range.box.include({tube.along, 0, tube.across});
    }
    const bool is_compact = range.size() <= most_tubes_for_cell * tubes.size();
    if (is_compact && !damage.cells.empty()) return sort_into_tubes(damage, tubes, steps, range, visit);

    std::vector<CellId> storage;
    if (is_compact) {
        std::vector<bool> is_done(range.size());
        for (const Tube& tube : tubes) {
            if (!is_done[range.number_of(tube)]) visit(tube, cells_of(tube, grid, storage));
            is_done[range.number_of(tube)] = true;
        }
        return;
    }
    std::ranges::sort(tubes, {}, [&](const Tube& tube) { return range.number_of(tube); });
    for (std::size_t i = 0; i < tubes.size(); ++i) {
        if (i == 0 || range.number_of(tubes[i]) != range.number_of(tubes[i - 1]))
            visit(tubes[i], cells_of(tubes[i], grid, storage));
    }
}

std::pair<std::int32_t, std::int32_t> Tubes::layers_within(const Tube& tube, const VoxelBox& box) const {
    if (box.is_empty()) return {1, 0};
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
