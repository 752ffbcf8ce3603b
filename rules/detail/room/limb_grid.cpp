#include <meristem/framework/errors.h>
#include <meristem/rules/detail/room/limb_grid.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

constexpr double most_cells_of_limb = 1e6;

[[noreturn]] void refuse_size() {
    throw InvalidInput(
        "a limb, or how far it looks, is very much larger than the room's reach; raise the reach");
}

}  // namespace

Rod Rod::of(const PlantView& plant, Slot slot) {
    return {plant.limb(slot).id().plant, slot, plant.tip(plant.parent(slot)), plant.tip(slot),
            plant.get(core::radius, slot)};
}

double Rod::distance_from(const Vec3& point) const {
    const Vec3 span = tip - base;
    const double squared = dot(span, span);
    const double along = squared > 0 ? std::clamp(dot(point - base, span) / squared, 0.0, 1.0) : 0;
    const Vec3 aside = point - base - span * along;
    return std::sqrt(dot(aside, aside)) - radius;
}

// Both ends walk down until they meet, the higher first.
bool is_kin(const PlantView& plant, Slot from, Slot other, double longest) {
    double way = 0;
    for (Slot mine = from, theirs = other; mine != theirs && way <= longest;) {
        Slot& higher = plant.level(mine) >= plant.level(theirs) ? mine : theirs;
        if (higher != other) way += plant.get(core::length, higher);
        higher = plant.parent(higher);
    }
    return way <= longest;
}

std::size_t LimbGrid::CellHash::operator()(const Cell& cell) const {
    constexpr std::size_t mixer = 0x9e3779b97f4a7c15;
    std::size_t hash = 0;
    for (const std::int64_t place : cell) hash = (hash + static_cast<std::size_t>(place)) * mixer;
    return hash;
}

LimbGrid::Cell LimbGrid::cell_of(const Vec3& point) const {
    // In this order, it bounds a NaN too.
    const auto number = [this](double place) {
        return static_cast<std::int64_t>(std::max(-1e15, std::min(1e15, std::floor(place / side_))));
    };
    return {number(point.x), number(point.y), number(point.z)};
}

std::pair<LimbGrid::Cell, LimbGrid::Cell> LimbGrid::cells_around(const Vec3& a, const Vec3& b,
                                                                 double margin) const {
    // A little more keeps rounding from deciding anything.
    const Vec3 edge = Vec3{1, 1, 1} * (margin + 1e-9 * side_);
    const Cell low = cell_of(Vec3{std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)} - edge);
    const Cell high = cell_of(Vec3{std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)} + edge);
    double count = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) count *= static_cast<double>(high[axis] - low[axis] + 1);
    if (count > most_cells_of_limb) refuse_size();
    return {low, high};
}

// Piece by piece, since the box around a long slanting limb is mostly empty.
std::vector<LimbGrid::Cell> LimbGrid::cells_of(const Rod& rod) const {
    const Vec3 span = rod.tip - rod.base;
    const double pieces = std::ceil(norm(span) / std::max(side_, rod.radius) + 1e-9);
    const double across = rod.radius / side_ + 1;
    if (!(pieces * across * across * across < most_cells_of_limb)) refuse_size();
    std::vector<Cell> cells;
    for (int piece = 0; piece < static_cast<int>(pieces); ++piece) {
        for_each_cell(rod.base + span * (piece / pieces), rod.base + span * ((piece + 1) / pieces),
                      rod.radius, [&](const Cell& cell) { cells.push_back(cell); });
    }
    cells.push_back(cell_of(rod.tip));
    std::ranges::sort(cells);
    cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
    return cells;
}

void LimbGrid::update(const PlantView& plant, std::span<const Slot> slots) {
    const PlantId id = plant.plant().id();
    for (const Slot slot : slots) plant.is_alive(slot) ? put(Rod::of(plant, slot)) : remove(id, slot);
}

void LimbGrid::put(const Rod& rod) {
    remove(rod.plant, rod.slot);
    for (const Cell& cell : cells_of(rod)) {
        cells_[cell].push_back(rod);
        changed_.insert(cell);
    }
    rods_[{rod.plant, rod.slot}] = rod;
}

void LimbGrid::remove(PlantId plant, Slot slot) {
    const auto known = rods_.extract({plant, slot});
    if (!known) return;
    for (const Cell& cell : cells_of(known.mapped())) {
        std::vector<Rod>& rods = cells_.at(cell);
        *std::ranges::find_if(rods, [&](const Rod& rod) { return rod.slot == slot && rod.plant == plant; }) =
            rods.back();
        rods.pop_back();
        if (rods.empty()) cells_.erase(cell);
        changed_.insert(cell);
    }
}

std::vector<Rod> LimbGrid::take_tips_near_changes() {
    std::unordered_set<Cell, CellHash> near;
    for (const auto& [x, y, z] : std::exchange(changed_, {})) {
        for (std::int64_t step = 0; step < 27; ++step)
            near.insert({x + step % 3 - 1, y + step / 3 % 3 - 1, z + step / 9 - 1});
    }
    std::vector<Rod> tips;
    for (const Cell& cell : near) {
        const auto found = cells_.find(cell);
        if (found == cells_.end()) continue;
        std::ranges::copy_if(found->second, std::back_inserter(tips),
                             [&](const Rod& rod) { return cell_of(rod.tip) == cell; });
    }
    std::ranges::sort(tips, {}, [](const Rod& rod) { return std::pair(rod.plant, rod.slot); });
    return tips;
}

}  // namespace meristem::detail
