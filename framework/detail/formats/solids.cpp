#include <meristem/framework/detail/base/perch.h>
#include <meristem/framework/detail/base/world_parts.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/formats/solids.h>

#include <algorithm>

namespace meristem::detail {
namespace {

Joint foot_of(const Part& tube) {
    return {tube.base, tube.radius, tube.colour};
}
Joint head_of(const Part& tube) {
    return {tube.base + tube.orientation.heading() * tube.length, tube.radius * tube.taper, tube.colour};
}

bool can_go_on(const Axis& axis, const Part& tube) {
    const Joint& end = axis.joints.back();
    const Vec3 way = unit(end.at - axis.joints[axis.joints.size() - 2].at);
    return distance(end.at, tube.base) <= 1e-6 * tube.length && dot(way, tube.orientation.heading()) > -0.1 &&
           tube.radius > 0.45 * end.radius && tube.radius < 1.6 * end.radius;
}

void go_on(Axis& axis, const Part& tube) {
    Joint& end = axis.joints.back();
    end.radius = (end.radius + tube.radius) / 2;
    const Colour before = end.colour;
    // A joint of its own keeps a sharp change of colour sharp.
    if (std::abs(before.red - tube.colour.red) + std::abs(before.green - tube.colour.green) +
            std::abs(before.blue - tube.colour.blue) >
        0.3)
        axis.joints.push_back(
            {tube.base + tube.orientation.heading() * (0.3 * std::min(tube.length, 2 * tube.radius)),
             tube.radius, tube.colour});
    axis.joints.push_back(head_of(tube));
}

// A tube goes on from that axis if it can. Returns the axis that it ends.
std::optional<std::size_t> add(Solids& solids, const Part& part, std::optional<std::size_t> open,
                               double reach) {
    if (part.form == Form::facet) {
        const auto at = [&](double x, double y) {
            return part.base + part.orientation * Vec3{x, y * part.length, 0};
        };
        solids.triangles.push_back(
            {{part.base, at(part.radius, part.taper), at(0, 1)}, {part.colour, part.colour, part.colour}});
        return std::nullopt;
    }
    if (part.form != Form::tube) {
        solids.loose.push_back(part);
        return std::nullopt;
    }
    if (open && can_go_on(solids.axes[*open], part)) {
        go_on(solids.axes[*open], part);
        return open;
    }
    solids.axes.push_back(
        {{foot_of(part), head_of(part)}, part.surface, std::max({reach, part.length, 2 * part.radius})});
    return solids.axes.size() - 1;
}

void measure(Solids& solids) {
    Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high = low * -1;
    const auto include = [&](const Vec3& at, double radius) {
        low = {std::min(low.x, at.x - radius), std::min(low.y, at.y - radius),
               std::min(low.z, at.z - radius)};
        high = {std::max(high.x, at.x + radius), std::max(high.y, at.y + radius),
                std::max(high.z, at.z + radius)};
    };
    for (const Axis& axis : solids.axes) {
        for (const Joint& joint : axis.joints) include(joint.at, joint.radius);
    }
    for (const Part& part : solids.loose) include(part.base, std::max(part.length, part.radius));
    for (const ExtrudedTriangle& triangle : solids.triangles) {
        for (const Vec3& corner : triangle.corners) include(corner, 0);
    }
    solids.extent = low.x <= high.x ? distance(low, high) : 0;
}

// The child that its bearer's surface runs on into: the thickest, or the straight one among equals.
Slot heir_of(const PlantState& plant, Slot slot, std::vector<Slot>& children) {
    children.clear();
    plant.tree().append_children(slot, children);
    const auto claim = [&](Slot child) {
        return std::pair(plant.column(core::radius)[child], !plant.tree().lateral(child));
    };
    return children.empty() ? ground : std::ranges::max(children, {}, claim);
}

Solids solids_of(const PlantState& plant) {
    const Tree& tree = plant.tree();
    std::vector<Slot> slots;
    tree.append_subtree(ground, slots);
    slots.erase(slots.begin());
    IdVector<Slot, double> reach(tree.slot_count());
    std::for_each(slots.rbegin(), slots.rend(), [&](Slot slot) {
        reach[slot] += plant.column(core::length)[slot];
        reach[tree.parent(slot)] = std::max(reach[tree.parent(slot)], reach[slot]);
    });

    Solids solids;
    Sketch sketch(plant.facade().look());
    std::vector<Slot> children;
    IdVector<Slot, std::optional<std::size_t>> inherited(tree.slot_count());
    for (const Slot slot : slots) {
        const Limb& limb = *plant.limb(slot);
        sketch.clear();
        limb.draw(sketch);
        // A limb of no length hands its bearer's axis on.
        std::optional<std::size_t> passed_on = limb.length() == 0 ? inherited[slot] : std::nullopt;
        std::optional<std::size_t> open =
            limb.length() == 0 && tree.child_count(slot) > 0 ? std::nullopt : inherited[slot];
        for (const Part& part : sketch.parts()) {
            const bool is_body = &part == sketch.parts().data() && part.length == limb.length() &&
                                 part.base == Vec3{} && part.orientation == Rotation{};
            const std::optional<std::size_t> ended =
                add(solids, placed(part, limb.base(), limb.orientation()), open, is_body ? reach[slot] : 0);
            if (is_body) passed_on = ended;
            if (ended) open = is_body ? std::nullopt : ended;
        }
        inherited[heir_of(plant, slot, children)] = passed_on;
    }
    return solids;
}

}  // namespace

std::vector<Solids> solids_of(const World& world) {
    WorldState& state = WorldState::of(world);
    if (extruded_triangle_count(world)) {
        std::vector<Solids> surface(1);
        surface.front().triangles = extruded_triangles(world);
        measure(surface.front());
        return surface;
    }
    std::vector<Solids> all(state.plants().own().size());
    state.threads().run(all.size(), [&](std::size_t i) { all[i] = solids_of(*state.plants().own()[i]); });
    for (const Part& prop : world.scenery()) {
        if (prop.length > 0 && prop.radius > 0 && state.collectives().is_first())
            add(all.emplace_back(), prop, std::nullopt, 0);
    }
    Solids& insects = all.emplace_back();
    for (const Insect* insect : world.insects()) {
        Sketch sketch;
        insect->draw(sketch);
        const Pose footing = footing_of(*insect);
        for (const Part& part : sketch.parts())
            add(insects, placed(part, footing.tip, footing.orientation), std::nullopt, 0);
    }
    for (Solids& solids : all) measure(solids);
    return all;
}

}  // namespace meristem::detail
