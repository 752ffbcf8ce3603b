#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/operations.h>
#include <meristem/framework/plant_view.h>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

namespace meristem::tending {
namespace {

constexpr Vec3 skyward{0, 1, 0};
// So that what has been cut to a measure is not cut again for its rounding.
constexpr double measuring_slack = 1e-9;

// Exact at right angles, so that a row along x stays on it.
Vec3 way_of_bearing(double bearing) {
    const Vec3 turned = Rotation::from({.turn = -bearing}).heading();
    const auto snapped = [](double part) { return std::abs(part) < 1e-15 ? 0 : part; };
    return {snapped(turned.x), 0, snapped(-turned.y)};
}

Vec3 levelled(const Vec3& way) {
    return {way.x, 0, way.z};
}

void check_values(Operation operation) {
    for (const OperationKey& key : operation_types()[operation.index()].keys) {
        const double value = key.in(operation);
        if (value >= key.least && value <= key.most) continue;
        throw InvalidInput(
            key.most < HUGE_VAL
                ? fmt::format("{} must be from {} to {}, but is {}", key.name, key.least, key.most, value)
                : fmt::format("{} must not be negative, but is {}", key.name, value));
    }
}

class Planner {
public:
    Planner(PlantView plant, Work& work) : plant_(plant), work_(work), buds_(plant.find_attribute("buds")) {
        poses_.emplace(ground, plant.pose(ground));
    }

    void plan(const Head& head, std::span<const Slot> limbs) {
        const std::vector<Slot> axis = axis_from(limbs.front());
        double total = 0;
        for (const Slot slot : axis) total += length(slot);
        double left = std::min(head.keep, head.share * total);
        for (const Slot slot : axis) {
            if (length(slot) > left + measuring_slack)
                return cut_to_bud(slot, std::max(left, 0.0) / length(slot), axis.front());
            left -= length(slot);
        }
    }

    void plan(const Thin& /*thin*/, std::span<const Slot> limbs) {
        Slot collar = limbs.front();
        while (continues_axis(collar)) collar = plant_.parent(collar);
        if (plant_.is_lateral(collar)) work_.cuts.emplace_back(collar, 0);
    }

    void plan(const Renew& renew, std::span<const Slot> limbs) {
        std::vector<std::pair<double, Slot>> branches;
        std::map<Slot, double> kept_shares;
        for (Slot slot : limbs) {
            if (!plant_.is_lateral(slot) || length(slot) == 0 || plant_.limb(slot).order() != 1) continue;
            double left = renew.stub;
            for (; length(slot) < left - measuring_slack && plant_.next(slot) != ground;
                 slot = plant_.next(slot))
                left -= length(slot);
            // It goes by what would fall, since an earlier stub stays thick.
            const bool ends_in_stub = length(slot) <= left + measuring_slack;
            std::vector<Slot> falling(ends_in_stub ? 0 : 1, slot);
            if (ends_in_stub) plant_.append_relatives({&slot, 1}, Whose::children, falling);
            std::erase_if(falling, [this](Slot next) { return length(next) == 0; });
            if (falling.empty()) continue;
            branches.emplace_back(
                radius(std::ranges::max(falling, {}, [this](Slot next) { return radius(next); })), slot);
            kept_shares[slot] = ends_in_stub ? 1 : left / length(slot);
        }
        sort_largest_first(branches);
        for (std::size_t i = 0; i < branches.size() && static_cast<double>(i + 1) <= renew.count; ++i)
            work_.cuts.emplace_back(branches[i].second, kept_shares[branches[i].second]);
    }

    void plan(const Tie& tie, std::span<const Slot> limbs) {
        const std::vector<Slot> axis = axis_from(limbs.front());
        Pose pose = pose_of(plant_.parent(axis.front()));
        Pose end = pose;
        for (const Slot slot : axis) end = end.then(plant_.placement(slot));
        const Vec3 aside = levelled(end.tip - pose.tip);
        const bool is_upright = norm(aside) <= 1e-6 * distance(end.tip, pose.tip);
        const Vec3 lean = is_upright ? way_of_bearing(tie.bearing) : unit(aside);
        for (const Slot slot : axis) {
            Placement placement = plant_.placement(slot);
            const Rotation before = pose.orientation * Rotation::from(placement.angles);
            const Vec3 way =
                tie.wire > 0 ? way_to_wire(tie, pose.tip, lean, placement.length) : way_at(tie.angle, lean);
            if (distance(way, before.heading()) > measuring_slack)
                placement.angles =
                    (pose.orientation.inverse() * before.turned_towards(way)).angles(placement.angles.roll);
            work_.ties.emplace_back(slot, placement.angles);
            poses_[slot] = pose = pose.then(placement);
        }
    }

    void plan(const Hedge& hedge, std::span<const Slot> limbs) {
        const Vec3 foot = pose_of(ground).tip;
        const Vec3 across = cross(way_of_bearing(hedge.bearing), skyward);
        for (const Slot slot : limbs) {
            const Vec3 base = pose_of(plant_.parent(slot)).tip - foot;
            const Vec3 tip = pose_of(slot).tip - foot;
            std::optional<double> inside;
            for (const auto& [outward, limit] : {std::pair{across, hedge.width / 2},
                                                 {across * -1, hedge.width / 2},
                                                 {skyward, hedge.height}}) {
                const double from = dot(base, outward);
                const double to = dot(tip, outward);
                if (to <= limit + measuring_slack) continue;
                inside = std::min(inside.value_or(1),
                                  from < limit - measuring_slack ? (limit - from) / (to - from) : 0);
            }
            if (inside) work_.cuts.emplace_back(slot, *inside);
        }
    }

    void plan(const ThinFruit& thinning, std::span<const Slot> limbs) {
        std::map<Slot, std::vector<std::pair<double, Slot>>> clusters;
        for (const Slot slot : limbs) {
            if (plant_.limb(slot).is("fruit")) clusters[plant_.parent(slot)].emplace_back(radius(slot), slot);
        }
        std::vector<Slot> left;
        for (auto& [bearer, fruits] : clusters) {
            sort_largest_first(fruits);
            for (std::size_t i = 0; i < fruits.size(); ++i)
                (static_cast<double>(i + 1) > thinning.keep ? work_.picked : left)
                    .push_back(fruits[i].second);
        }
        const auto allowed = static_cast<std::size_t>(
            thinning.share * static_cast<double>(left.size() + work_.picked.size()) + measuring_slack);
        for (std::size_t i = 0; allowed < left.size() && i < left.size(); ++i) {
            if (i * allowed % left.size() >= allowed) work_.picked.push_back(left[i]);
        }
    }

    [[nodiscard]] bool continues_axis(Slot slot) const {
        return plant_.parent(slot) != ground && !plant_.is_lateral(slot);
    }

private:
    [[nodiscard]] double length(Slot slot) const { return plant_.get(core::length, slot); }
    [[nodiscard]] double radius(Slot slot) const { return plant_.get(core::radius, slot); }

    [[nodiscard]] std::vector<Slot> axis_from(Slot first) const {
        std::vector<Slot> axis;
        for (Slot slot = first; slot != ground; slot = plant_.next(slot)) axis.push_back(slot);
        return axis;
    }

    void sort_largest_first(std::vector<std::pair<double, Slot>>& limbs) const {
        std::ranges::sort(limbs, {}, [this](const auto& entry) {
            return std::pair(-entry.first, plant_.limb(entry.second).id().serial);
        });
    }

    // Stored poses are the last tick's, and know nothing of newborn limbs or of the ties so far.
    Pose pose_of(Slot slot) {
        std::vector<Slot> path;
        for (; !poses_.contains(slot); slot = plant_.parent(slot)) path.push_back(slot);
        Pose pose = poses_[slot];
        std::for_each(path.rbegin(), path.rend(),
                      [&](Slot next) { poses_[next] = pose = pose.then(plant_.placement(next)); });
        return pose;
    }

    /// It goes no lower than the base of `first`.
    void cut_to_bud(Slot limb, double at, Slot first) {
        // A shorter piece would hold no bud.
        constexpr double least_stub = 0.1;
        const auto has_buds = [this](Slot slot) { return buds_ && plant_.get(*buds_, slot) > 0; };
        for (Slot slot = limb; !(has_buds(limb) && at >= least_stub) && continues_axis(slot);
             slot = plant_.parent(slot)) {
            const Slot joint = plant_.parent(slot);
            if (has_buds(joint) || plant_.child_count(joint) > 1)
                return void(work_.cuts.emplace_back(slot, 0));
            if (slot == first) break;
        }
        work_.cuts.emplace_back(limb, at);
    }

    [[nodiscard]] static Vec3 way_at(double angle, const Vec3& lean) {
        const Vec3 tilted = Rotation::from({.turn = -angle}).heading();
        return lean * tilted.x + skyward * tilted.y;
    }

    // It comes up to the wire at 45 degrees at most, and then keeps to it.
    [[nodiscard]] Vec3 way_to_wire(const Tie& tie, const Vec3& base, const Vec3& lean, double reach) const {
        const Vec3 row = way_of_bearing(tie.bearing);
        const Vec3 onward = dot(lean, row) < 0 ? row * -1 : row;
        const Vec3 to_middle = plant_.pose(ground).tip + skyward * tie.wire - base;
        const Vec3 gap = to_middle - row * dot(to_middle, row);
        const double steepness = std::min(reach > 0 ? norm(gap) / reach : 0, std::sqrt(0.5));
        return unit(gap) * steepness + onward * std::sqrt(1 - steepness * steepness);
    }

    PlantView plant_;
    Work& work_;
    std::optional<AttributeId> buds_;
    std::unordered_map<Slot, Pose> poses_;
};

}  // namespace

double Hedge::distance_aside(const Vec3& offset) const {
    return std::abs(dot(offset, cross(way_of_bearing(bearing), skyward)));
}

Work plan_work(PlantView plant, std::span<const Slot> limbs, std::span<const Operation> operations) {
    Work work;
    if (limbs.empty()) return work;
    Planner planner(plant, work);
    const auto plan = [&](const Operation& operation, std::span<const Slot> subjects) {
        check_values(operation);
        std::visit([&](const auto& own) { planner.plan(own, subjects); }, operation);
    };
    if (!operation_types()[operations.front().index()].is_for_branch) {
        plan(operations.front(), limbs);
        return work;
    }
    // From the base up, since tying a branch moves those that it bears.
    std::vector<std::size_t> order(limbs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return plant.level(limbs[i]); });
    detail::SlotSet done;
    for (const std::size_t i : order) {
        if (done.contains(limbs[i])) continue;
        for (Slot slot = limbs[i]; slot != ground; slot = plant.next(slot)) done.insert(slot);
        plan(operations[i], limbs.subspan(i, 1));
    }
    return work;
}

}  // namespace meristem::tending
