#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/fragment.h>
#include <meristem/framework/detail/engine/plant_state.h>

namespace meristem::detail {

Fragment copy_branch(PlantState& plant, Slot top) {
    const Tree& tree = plant.tree();
    const Slot parent = tree.parent(top);
    const std::uint64_t key = combine_keys(combine_keys(plant.random_key(), index_of(tree.serial(top))),
                                           static_cast<std::uint64_t>(plant.clock().tick()));
    // Where the parent is now: its stored pose is from the end of the last tick.
    const auto [foot, orientation] = plant.present_pose(parent);
    Fragment fragment{foot, orientation, key, tree.last_serial(), {}};
    std::vector<Slot> slots;
    tree.append_subtree(top, slots);
    for (const Slot slot : slots) {
        Fragment::LimbCopy& limb = fragment.limbs.emplace_back(
            Fragment::LimbCopy{tree.serial(slot), plant.kind(slot), plant.birth_tick(slot),
                               slot != top && tree.lateral(slot), tree.child_count(slot)});
        plant.kinds().attribute_names().for_each_id(
            [&](AttributeId attribute) { limb.values.push_back(plant.column(attribute)[slot]); });
    }
    plant.systems.for_each_data([&](PlantData& data) {
        if (auto arrival = data.on_detached(PlantView(plant), slots))
            fragment.arrivals.push_back(std::move(arrival));
    });
    return fragment;
}

void take_root(Fragment& fragment, PlantState& plant) {
    plant.make_room_for_arrivals(fragment.limbs.size());
    const Fragment::LimbCopy& top = fragment.limbs.front();
    plant.expect(top.kind, top.birth_tick);
    top.values.for_each_id([&](AttributeId attribute) { plant.expect(attribute, top.values[attribute]); });
    std::vector<Slot> parents{ground};
    std::vector<Slot> slots(fragment.limbs.size());
    for (std::size_t i = 0; i < fragment.limbs.size(); ++i) {
        const Fragment::LimbCopy& limb = fragment.limbs[i];
        const std::span<Slot> slot = std::span(slots).subspan(i, 1);
        plant.tree().continue_serials_after(static_cast<Serial>(index_of(limb.serial) - 1));
        plant.tree().take_slots(slot);
        plant.tree().link_child(slots[i], parents[i], limb.lateral);
        plant.attach_objects(slot, limb.kind);
        limb.values.for_each_id([&](AttributeId attribute) {
            plant.initialise(attribute, slot, {&limb.values[attribute], 1});
        });
        plant.date(slot, limb.birth_tick);
        plant.place(slot, {&parents[i], 1});
        plant.announce_births(slot);
        parents.insert(parents.end(), limb.children, slots[i]);
    }
    plant.tree().continue_serials_after(fragment.last_serial);
    for (const PlantData::Arrival& arrival : fragment.arrivals) arrival(PlantView(plant), slots);
}

}  // namespace meristem::detail
