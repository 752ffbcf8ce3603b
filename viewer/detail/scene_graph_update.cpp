#include <meristem/framework/detail/base/perch.h>
#include <meristem/framework/detail/base/world_parts.h>
#include <meristem/framework/insect.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/dresser.h>
#include <meristem/viewer/detail/scene_graph_update.h>

#include <algorithm>

namespace meristem::detail {
namespace {

class Describer {
public:
    Describer(const World& world, const std::string& colour_by, PlantUpdate& update)
        : world_(world), colour_by_(colour_by), update_(update) {}

    void add(const Plant& plant) {
        start(plant);
        update_.looks.reserve(plant.size());
        for (const Limb& limb : plant.limbs()) add(limb, false);
    }

    void add(const PlantChanges& changes) {
        start(changes.plant());
        for (const LimbId id : changes.removed()) update_.removed.push_back(id.slot);
        std::vector<LimbId> transformed = changes.born();
        std::ranges::copy(changes.moved(), std::back_inserter(transformed));
        std::ranges::copy(changes.reshaped(), std::back_inserter(transformed));
        std::ranges::sort(transformed);
        transformed.erase(std::unique(transformed.begin(), transformed.end()), transformed.end());
        for (const LimbId id : transformed) add(*changes.plant().find(id), false);
        for (const LimbId id : changes.recoloured()) {
            if (!std::ranges::binary_search(transformed, id)) add(*changes.plant().find(id), true);
        }
        for (const LimbId id : changes.born()) {
            const Limb& limb = *changes.plant().find(id);
            if (limb.child_count() == 0) continue;
            for (const Limb& child : limb.children()) {
                if (!std::ranges::binary_search(transformed, child.id()))
                    update_.adoptions.push_back({child.id(), id.slot});
            }
        }
    }

    void add(const Insect& insect) {
        sketch_.clear();
        insect.draw(sketch_);
        const auto [place, orientation] = footing_of(insect);
        const std::size_t first = update_.pieces.size();
        for (const Part& part : sketch_.parts()) {
            WorldPart piece(placed(part, place, orientation));
            piece.foot = static_cast<float>(insect.limb().plant().position().y);
            if (piece.is_shown()) update_.pieces.push_back(piece);
        }
        update_.looks.push_back({.serial = Serial{1},
                                 .base = to_float(place),
                                 .tip = to_float(place),
                                 .piece_count = static_cast<std::uint32_t>(update_.pieces.size() - first)});
    }

private:
    void start(const Plant& plant) {
        sketch_ = Sketch(plant.look());
        update_.foot = to_float(plant.position());
    }

    void add(const Limb& limb, bool colour_only) {
        constexpr double largest_value = 1e37;
        const osg::Vec3 without_value(0.72F, 0.72F, 0.70F);
        sketch_.clear();
        limb.draw(sketch_);
        const LimbId id = limb.id();
        const LimbId parent = limb.parent() != nullptr ? limb.parent()->id() : LimbId{};
        LimbAppearance& look = update_.looks.emplace_back(
            LimbAppearance{id.slot, id.serial, parent.slot, parent.serial, to_float(limb.base()),
                           to_float(limb.tip()), 0, colour_only});
        dress(limb, sketch_, look, update_);
        if (colour_by_.empty()) return;
        if (const auto value = colouring_value(world_, limb, colour_by_))
            look.value = static_cast<float>(std::clamp(*value, -largest_value, largest_value));
        for (WorldPart& piece : std::span(update_.pieces).last(look.piece_count))
            piece.colour = look.value ? osg::Vec3(*look.value, WorldPart::by_value, 0) : without_value;
    }

    const World& world_;
    const std::string& colour_by_;
    PlantUpdate& update_;
    Sketch sketch_;
};

SheetUpdate describe_sheet(const ExtrudedSheet& sheet, std::size_t first, const World& world,
                           const std::string& colour_by) {
    SheetUpdate update{first,
                       {sheet.vertices.begin() + static_cast<std::ptrdiff_t>(first), sheet.vertices.end()},
                       to_float(sheet.drift),
                       static_cast<float>(world.time())};
    const auto [least, most] = sheet.value_range;
    if (!colour_by.empty() && colour_by == sheet.colour_by && colour_by != "age" && least <= most)
        update.values = osg::Vec2d(least, most);
    return update;
}

template <class Describe>
SceneGraphUpdate describe(const World& world, const std::string& colour_by, bool from_scratch,
                          std::size_t plant_count, Describe describe_plant) {
    SceneGraphUpdate update{.tick = world.ticks(),
                            .time = world.time(),
                            .limb_count = world.limb_count(),
                            .threads = world.thread_count(),
                            .value_offset = colouring_offset(world, colour_by),
                            .props = world.scenery(),
                            .terrain = world.settings().terrain};
    if (const auto sheet = extruded_sheet(world)) {
        update.sheet = describe_sheet(*sheet, from_scratch ? 0 : sheet->earlier_vertices, world, colour_by);
        if (!sheet->shows_plants) return update;
    }
    update.plants.resize(plant_count);
    world.in_parallel(plant_count, [&](std::size_t i) {
        Describer describer(world, colour_by, update.plants[i].second);
        update.plants[i].first = describe_plant(i, describer);
    });
    Describer describer(world, colour_by, update.insects);
    for (const Insect* insect : world.insects()) {
        describer.add(*insect);
        update.insect_ids.push_back(insect->id());
        update.insect_hosts.push_back(insect->limb().id());
    }
    return update;
}

}  // namespace

SceneGraphUpdate describe_changes(const World& world, const std::string& colour_by) {
    return describe_changes(world, world.changes(), colour_by);
}

SceneGraphUpdate describe_changes(const World& world, std::span<const PlantChanges> changes,
                                  const std::string& colour_by) {
    return describe(world, colour_by, false, changes.size(), [&](std::size_t i, Describer& describer) {
        describer.add(changes[i]);
        return changes[i].plant().id();
    });
}

SceneGraphUpdate describe_plants(const World& world, std::span<const Plant* const> plants,
                                 const std::string& colour_by) {
    return describe(world, colour_by, true, plants.size(), [&](std::size_t i, Describer& describer) {
        describer.add(*plants[i]);
        return plants[i]->id();
    });
}

}  // namespace meristem::detail
