#include <meristem/rules/detail/clearance.h>
#include <meristem/rules/detail/room/giving_way.h>

#include <algorithm>
#include <map>

namespace meristem::detail {
namespace {

struct PlantOnItsWay {
    PlantView plant;
    std::map<Slot, WayWanted> ways{};
    std::vector<Slot> moving{};  ///< Those limbs and all that they bear, each after its parent.
};

std::vector<Rod> rods_in_the_way(const LimbGrid& grid, const PlantView& plant, const WayWanted& way,
                                 const Vec3& base) {
    const PlantId id = plant.plant().id();
    std::vector<Rod> rods;
    grid.for_each_near(base, way.reach + way.clearance, [&](const Rod& other) {
        if (other.distance_from(base) > way.reach + way.clearance) return;
        // It cannot help touching the limbs that it grows out of.
        const double joint = (other.radius + way.clearance) * (1 + 1e-6);
        if (other.plant != id || !is_kin(plant, plant.parent(way.slot), other.slot, joint))
            rods.push_back(other);
    });
    const auto key = [](const Rod& rod) { return std::pair(rod.plant, rod.slot); };
    std::ranges::sort(rods, {}, key);
    rods.erase(
        std::unique(rods.begin(), rods.end(), [&](const Rod& a, const Rod& b) { return key(a) == key(b); }),
        rods.end());
    return rods;
}

void turn_aside(const LimbGrid& grid, const PlantView& plant, const WayWanted& way, const Pose& parent) {
    const std::vector<Rod> rods = rods_in_the_way(grid, plant, way, parent.tip);
    if (rods.empty()) return;
    const Shape others([&rods](const Vec3& point) {
        double nearest = HUGE_VAL;
        for (const Rod& rod : rods) nearest = std::min(nearest, rod.distance_from(point));
        return nearest;
    });
    Placement placement = plant.placement(way.slot);
    const Rotation before = parent.orientation * Rotation::from(placement.angles);
    follow_course(keep_clear(others, {parent.tip, before.heading(), way.reach, way.clearance}), parent,
                  before, placement,
                  [&](AttributeId attribute, double value) { plant.set(attribute, way.slot, value); });
}

// Until the plant's poses are updated, those of the moving limbs are worked out here.
void move_limbs(const PlantOnItsWay& own, LimbGrid& grid) {
    const PlantView& plant = own.plant;
    std::map<Slot, Pose> poses;
    for (const Slot slot : own.moving) {
        const auto moved = poses.find(plant.parent(slot));
        const Pose parent = moved != poses.end() ? moved->second : plant.pose(plant.parent(slot));
        const auto way = own.ways.find(slot);
        if (way != own.ways.end()) turn_aside(grid, plant, way->second, parent);
        const Pose& pose = poses[slot] = parent.then(plant.placement(slot));
        Rod rod = Rod::of(plant, slot);
        rod.base = parent.tip;
        rod.tip = pose.tip;
        // It claims all the way that it has looked along.
        if (way != own.ways.end() && way->second.reach > plant.get(core::length, slot))
            rod.tip = parent.tip + pose.orientation.heading() * way->second.reach;
        grid.put(rod);
    }
}

}  // namespace

void give_way(WorldView& world, LimbGrid& grid) {
    std::vector<PlantOnItsWay> plants;
    world.for_each_active([&](PlantView plant) {
        auto* const wanted = plant.find_data<WaysWanted>();
        if (wanted == nullptr || wanted->ways.empty()) return;
        PlantOnItsWay& own = plants.emplace_back(PlantOnItsWay{plant});
        for (const WayWanted& way : std::exchange(wanted->ways, {})) {
            if (plant.is_alive(way.slot) && own.ways.insert_or_assign(way.slot, way).second)
                own.moving.push_back(way.slot);
        }
        plant.extend_to_branches(own.moving);
        for (const Slot slot : own.moving) grid.remove(plant.plant().id(), slot);
    });
    for (const PlantOnItsWay& own : plants) {
        move_limbs(own, grid);
        world.count_visited(own.moving.size());
    }
    // Back to the stored poses. Those that have turned are reported as changes.
    for (const PlantOnItsWay& own : plants) grid.update(own.plant, own.moving);
}

}  // namespace meristem::detail
