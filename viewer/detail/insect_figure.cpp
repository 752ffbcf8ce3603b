#include <meristem/viewer/detail/insect_figure.h>

namespace meristem::detail {
namespace {

// Piece by piece, since a colony spreads along its limb and round it.
void seat(std::span<WorldPart> pieces, LimbId host, const IdVector<PlantId, PlantDrawable>& plants) {
    if (host.plant >= plants.next_id()) return;
    const PlantDrawable& plant = plants[host.plant];
    if (host.slot >= plant.entries().next_id()) return;
    const PicturedLimb& limb = plant.entries()[host.slot];
    if (limb.serial != host.serial || limb.shaft == appearance::Notes::Shaft::none) return;
    const Axes axes = plant.axes();
    const DrawnPart shaft = axes.shaft(host.slot);
    for (WorldPart& piece : pieces) {
        const osg::Vec3 middle = (piece.base + piece.tip()) / 2;
        piece.base += axes.seated(middle, shaft, host.slot, plant.flare()) - middle;
    }
}

}  // namespace

void InsectFigure::give_slots(std::span<const InsectId> ids, PlantUpdate& insects) {
    std::map<InsectId, Slot> gone = std::exchange(slots_, {});
    for (std::size_t i = 0; i < ids.size(); ++i) {
        Slot& slot = slots_[ids[i]];
        if (const auto known = gone.extract(ids[i])) {
            slot = known.mapped();
        } else if (free_slots_.empty()) {
            slot = static_cast<Slot>(slots_.size() + gone.size());
        } else {
            slot = free_slots_.back();
            free_slots_.pop_back();
        }
        insects.looks[i].slot = slot;
    }
    for (const auto& [insect, slot] : gone) insects.removed.push_back(free_slots_.emplace_back(slot));
}

bool InsectFigure::apply(const SceneGraphUpdate& update, const IdVector<PlantId, PlantDrawable>& plants,
                         float stamp) {
    if (update.insect_ids.empty() && slots_.empty()) return false;
    PlantUpdate insects = update.insects;
    give_slots(update.insect_ids, insects);
    std::span<WorldPart> left = insects.pieces;
    for (std::size_t i = 0; i < insects.looks.size(); ++i) {
        seat(left.first(insects.looks[i].piece_count), update.insect_hosts[i], plants);
        left = left.subspan(insects.looks[i].piece_count);
    }
    figure_.apply(insects, stamp);
    return true;
}

}  // namespace meristem::detail
