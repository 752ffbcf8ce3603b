#include <meristem/framework/detail/engine/plant_finder.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {

void PlantFinder::note_living(PlantId plant) {
    const Vec3 foot = headers_.foot(plant);
    ++version_;
    plants_.push_back(plant);
    for (auto& [level, grid] : grids_) grid.at(foot.x, foot.z).push_back(plant);
    low_ = {std::min(low_.x, foot.x), std::min(low_.y, foot.y), std::min(low_.z, foot.z)};
    high_ = {std::max(high_.x, foot.x), std::max(high_.y, foot.y), std::max(high_.z, foot.z)};
}

void PlantFinder::note_death() {
    ++version_;
    if (++dead_ > plants_.size() / 2) drop_dead();
}

void PlantFinder::drop_dead() {
    std::erase_if(plants_, [this](PlantId plant) { return !headers_.is_living(plant); });
    grids_.clear();
    dead_ = 0;
}

// With a margin, so that rounding decides nothing.
bool PlantFinder::are_all_within(const Vec3& place, double range) const {
    const auto farthest = [&](double Vec3::*axis) {
        return std::max(place.*axis - low_.*axis, high_.*axis - place.*axis);
    };
    return 1.001 * norm({farthest(&Vec3::x), farthest(&Vec3::y), farthest(&Vec3::z)}) <= range;
}

std::vector<PlantId> PlantFinder::living() {
    if (dead_ > 0) drop_dead();
    return plants_;
}

template <class Visit>
void PlantFinder::for_each_near(const Vec3& place, double reach, Visit visit) {
    // Sides go up by fours, so that searches of many sizes share a few grids.
    const int level = std::ilogb(std::clamp(2 * reach, 1e-6, 1e15)) & ~1;
    const auto [entry, is_new] = grids_.try_emplace(level, std::ldexp(1.0, level));
    CellGrid<PlantId>& grid = entry->second;
    for (std::size_t i = 0; is_new && i < plants_.size(); ++i) {
        const Vec3 foot = headers_.foot(plants_[i]);
        grid.at(foot.x, foot.z).push_back(plants_[i]);
    }
    grid.for_each_near(place.x, place.z, reach, [&](const std::vector<PlantId>& cell) {
        return std::ranges::all_of(cell,
                                   [&](PlantId plant) { return !headers_.is_living(plant) || visit(plant); });
    });
}

std::vector<PlantId> PlantFinder::within(const Vec3& place, double range) {
    std::vector<PlantId> found;
    if (!(range >= 0)) return found;
    for_each_near(place, range, [&](PlantId plant) {
        if (distance(place, headers_.foot(plant)) <= range) found.push_back(plant);
        return true;
    });
    std::ranges::sort(found);
    return found;
}

bool PlantFinder::has_room(const Vec3& place, double clearance) {
    bool is_clear = true;
    if (!(clearance > 0)) return is_clear;
    for_each_near(place, clearance, [&](PlantId plant) {
        const Vec3 apart = headers_.foot(plant) - place;
        is_clear = !(apart.x * apart.x + apart.z * apart.z < clearance * clearance);
        return is_clear;
    });
    return is_clear;
}

}  // namespace meristem::detail
