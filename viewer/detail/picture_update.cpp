#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/picture_update.h>

#include <algorithm>
#include <iterator>

namespace meristem::detail {
namespace {

class Describer {
public:
    Describer(const World& world, const std::string& colour_by)
        : update{world.ticks(),
                 world.time(),
                 world.limb_count(),
                 {},
                 {},
                 {},
                 colouring_offset(world, colour_by)},
          world_(world),
          colour_by_(colour_by) {}

    void add(const Limb& limb, bool colour_only) {
        sketch_.clear();
        limb.draw(sketch_);
        const Limb* parent = limb.parent();
        const Vec3 base = limb.base();
        update.limbs.push_back({limb.id(), parent != nullptr ? parent->id() : LimbId{}, base, limb.tip(),
                                colour_only, update.parts.size(), sketch_.parts().size()});
        if (!colour_by_.empty()) update.limbs.back().value = colouring_value(world_, limb, colour_by_);
        add_sketch(base, limb.orientation());
    }

    // Each insect keeps to its own side of whatever limb it is on.
    void add_bystanders() {
        constexpr double golden_angle = 137.5;
        update.props = world_.props();
        for (const Insect* insect : world_.insects()) {
            sketch_.clear();
            insect->draw(sketch_);
            const Rotation side = insect->limb().orientation() *
                                  Rotation::from({.roll = golden_angle * static_cast<double>(insect->id())});
            const Vec3 place = insect->position() + side.up() * insect->limb().radius();
            update.insects.push_back({insect->id(), place, update.parts.size(), sketch_.parts().size()});
            add_sketch(place, side * Rotation::from({.turn = insect->is_climbing() ? 0.0 : 180.0}));
        }
    }

    void add(const Plant& plant) {
        for (const Limb& limb : plant.limbs()) add(limb, false);
    }

    void add(const PlantChanges& changes) {
        std::ranges::copy(changes.removed(), std::back_inserter(update.removed));
        std::vector<LimbId> transformed = changes.born();
        std::ranges::copy(changes.moved(), std::back_inserter(transformed));
        std::ranges::copy(changes.reshaped(), std::back_inserter(transformed));
        std::ranges::sort(transformed);
        transformed.erase(std::unique(transformed.begin(), transformed.end()), transformed.end());

        for (const LimbId id : transformed) add(*changes.plant().find(id), false);
        for (const LimbId id : changes.recoloured()) {
            if (!std::ranges::binary_search(transformed, id)) add(*changes.plant().find(id), true);
        }
    }

    PictureUpdate update;

private:
    void add_sketch(const Vec3& base, const Rotation& orientation) {
        for (Part part : sketch_.parts()) {
            part.base = base + orientation * part.base;
            part.orientation = orientation * part.orientation;
            update.parts.push_back(part);
        }
    }

    const World& world_;
    const std::string& colour_by_;
    Sketch sketch_;
};

}  // namespace

PictureUpdate describe_changes(const World& world, const std::string& colour_by) {
    Describer describer(world, colour_by);
    for (const PlantChanges& changes : world.changes()) describer.add(changes);
    describer.add_bystanders();
    return std::move(describer.update);
}

PictureUpdate describe_plant(const World& world, const Plant& plant, const std::string& colour_by) {
    Describer describer(world, colour_by);
    describer.add(plant);
    return std::move(describer.update);
}

PictureUpdate describe_bystanders(const World& world, const std::string& colour_by) {
    Describer describer(world, colour_by);
    describer.add_bystanders();
    return std::move(describer.update);
}

PictureUpdate describe_world(const World& world, const std::string& colour_by) {
    Describer describer(world, colour_by);
    for (const Plant* plant : world.plants()) describer.add(*plant);
    describer.add_bystanders();
    return std::move(describer.update);
}

}  // namespace meristem::detail
