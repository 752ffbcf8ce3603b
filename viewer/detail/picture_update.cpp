#include <meristem/viewer/detail/picture_update.h>

#include <algorithm>
#include <iterator>

namespace meristem::detail {
namespace {

PictureUpdate empty_update(const World& world) {
    return {world.ticks(), world.time(), world.limb_count(), {}, {}, {}};
}

void add_limb(const Limb& limb, bool colour_only, Sketch& sketch, PictureUpdate& update) {
    sketch.clear();
    limb.draw(sketch);
    const Limb* parent = limb.parent();
    const Vec3 base = limb.base();
    update.limbs.push_back({limb.id(), parent != nullptr ? parent->id() : LimbId{}, base, limb.tip(),
                            colour_only, update.parts.size(), sketch.parts().size()});
    const Rotation orientation = limb.orientation();
    for (Part part : sketch.parts()) {
        part.base = base + orientation * part.base;
        part.orientation = orientation * part.orientation;
        update.parts.push_back(part);
    }
}

}  // namespace

PictureUpdate describe_changes(const World& world) {
    PictureUpdate update = empty_update(world);
    Sketch sketch;
    for (const PlantChanges& changes : world.changes()) {
        std::ranges::copy(changes.removed(), std::back_inserter(update.removed));
        std::vector<LimbId> transformed = changes.born();
        std::ranges::copy(changes.moved(), std::back_inserter(transformed));
        std::ranges::copy(changes.reshaped(), std::back_inserter(transformed));
        std::ranges::sort(transformed);
        transformed.erase(std::unique(transformed.begin(), transformed.end()), transformed.end());

        for (const LimbId id : transformed) add_limb(*changes.plant().find(id), false, sketch, update);
        for (const LimbId id : changes.recoloured()) {
            if (!std::ranges::binary_search(transformed, id))
                add_limb(*changes.plant().find(id), true, sketch, update);
        }
    }
    return update;
}

PictureUpdate describe_plant(const World& world, const Plant& plant) {
    PictureUpdate update = empty_update(world);
    Sketch sketch;
    for (const Limb& limb : plant.limbs()) add_limb(limb, false, sketch, update);
    return update;
}

}  // namespace meristem::detail
