#include <meristem/framework/detail/systems/extrusion/section.h>

namespace meristem::detail {
namespace {

// A segment may start with no length; an apex or a bud is of a kind that has none.
Link::Role role_of(const PlantState& plant, Slot slot) {
    const Placement placement = plant.placement(slot);
    const bool has_moved = placement.length > 0 || placement.offset != Vec3{};
    const bool is_drawn = placement.length > 0 ||
                          (!has_moved && plant.kinds()[plant.kind(slot)].fields[core::length].initial > 0);
    if (is_drawn && plant.column(core::radius)[slot] > 0) return Link::Role::segment;
    return has_moved ? Link::Role::invisible : Link::Role::marker;
}

// Neighbours on an axis share the mean of their heights, so that the surface has no steps.
void join_neighbours(const Tree& tree, std::vector<Link>& links, bool blends) {
    IdVector<Slot, Link*> last_segment(tree.slot_count());
    for (Link& link : links) {
        Link* const before = tree.lateral(link.slot) ? nullptr : last_segment[tree.parent(link.slot)];
        if (link.role == Link::Role::marker) last_segment[link.slot] = before;
        if (link.role != Link::Role::segment) continue;
        last_segment[link.slot] = &link;
        if (before == nullptr) continue;
        before->tip_lift = link.base_lift = (before->tip_lift + link.base_lift) * 0.5;
        if (blends) before->tip_colour = link.base_colour = mix(before->tip_colour, link.base_colour, 0.5);
    }
}

void centre(std::vector<Link>& links, double middle) {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (const Link& link : links) {
        least = std::min({least, link.base.x, link.tip.x});
        most = std::max({most, link.base.x, link.tip.x});
    }
    for (Link& link : links) {
        for (Vec3* end : {&link.base, &link.tip}) end->x += middle - (least + most) / 2;
    }
}

}  // namespace

std::vector<Link> section_of(const PlantState& plant, const ExtrusionPlan& plan, Registers& registers) {
    std::vector<Slot> slots;
    plant.tree().append_subtree(ground, slots);
    slots.erase(slots.begin());
    const auto own = plan.looks.find(&plant.species());
    const Program& looks = own != plan.looks.end() ? own->second : plan.usual_looks;
    const Poses& poses = plant.poses();
    std::vector<Link> links;
    links.reserve(slots.size());
    looks.run({&plant, &plant.clock(), plant.random_key(), {}}, {slots}, registers,
              [&](const Program::Batch& batch) {
                  for (std::size_t i = 0; i < batch.size; ++i) {
                      const Slot slot = slots[batch.first + i];
                      const Vec3 lift = poses.orientation(slot).left() * batch[ExtrusionPlan::height][i];
                      const Colour colour{batch[ExtrusionPlan::red][i], batch[ExtrusionPlan::green][i],
                                          batch[ExtrusionPlan::blue][i]};
                      links.push_back({slot, role_of(plant, slot), poses.tip(plant.tree().parent(slot)),
                                       poses.tip(slot), colour, colour, batch[ExtrusionPlan::value][i], lift,
                                       lift});
                  }
              });
    join_neighbours(plant.tree(), links, plan.blends);
    if (plan.is_centred) centre(links, poses.tip(ground).x);
    return links;
}

}  // namespace meristem::detail
