#include <meristem/framework/detail/insects/insect_state.h>
#include <meristem/framework/detail/plant/fragment.h>
#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/tick/random.h>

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
        Fragment::Piece& piece = fragment.pieces.emplace_back(
            Fragment::Piece{tree.serial(slot), plant.kind(slot), plant.birth_tick(slot),
                            slot != top && tree.lateral(slot), tree.child_count(slot)});
        plant.kinds().attribute_names().for_each_id(
            [&](AttributeId attribute) { piece.values.push_back(plant.column(attribute)[slot]); });
        piece.riders = plant.riders.take(slot);
    }
    return fragment;
}

void take_root(Fragment& fragment, PlantState& plant) {
    plant.reserve(fragment.pieces.size());
    std::vector<AttributeId> all;
    plant.kinds().attribute_names().for_each_id([&](AttributeId attribute) { all.push_back(attribute); });
    plant.expect(fragment.pieces.front().values);
    Relinks unused;
    std::vector<Slot> parents{ground};
    for (std::size_t i = 0; i < fragment.pieces.size(); ++i) {
        Fragment::Piece& piece = fragment.pieces[i];
        plant.tree().continue_serials_after(static_cast<Serial>(index_of(piece.serial) - 1));
        const Slot slot = plant.tree().add_child(parents[i], piece.lateral, unused);
        plant.create(slot, piece.kind, piece.values, all, piece.birth_tick);
        parents.insert(parents.end(), piece.children, slot);
        for (Insect* insect : piece.riders) InsectState::of(*insect).alight(plant, slot);
    }
    plant.tree().continue_serials_after(fragment.last_serial);
}

}  // namespace meristem::detail
