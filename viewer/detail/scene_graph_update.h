#pragma once

#include <meristem/framework/world.h>
#include <meristem/viewer/detail/material.h>
#include <meristem/viewer/detail/sheet_node.h>
#include <meristem/viewer/detail/world_part.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

/// One limb or insect.
struct LimbAppearance {
    Slot slot{};
    Serial serial{};
    Slot parent_slot{};
    Serial parent_serial{};  ///< The default for a root.
    osg::Vec3 base{};
    osg::Vec3 tip{};
    std::uint32_t piece_count = 0;
    bool colour_only = false;
    std::optional<float> value{};      ///< Of the attribute that colours the picture.
    appearance::Notes::Shaft shaft{};  ///< What its first piece is, if that can join others.
    bool curves = false;
    bool is_cut = false;
    float flare = 0;
};

/// A limb that has stayed as it was while another was inserted below it.
struct Adoption {
    LimbId child;
    Slot parent{};
};

struct PlantUpdate {
    std::vector<Slot> removed{};
    std::vector<LimbAppearance>
        looks{};  ///< A newborn limb comes after a newborn parent, unless that was inserted.
    std::vector<WorldPart> pieces{};  ///< Of each look in turn.
    std::vector<Material> materials{Material{}};
    std::vector<Adoption> adoptions{};
    osg::Vec3 foot{};
};

/// All that a picture needs to follow one tick. It is a copy, so the world can tick on meanwhile.
struct SceneGraphUpdate {
    Tick tick = 0;
    double time = 0.0;
    std::size_t limb_count = 0;
    int threads = 1;            ///< The world's, which is as many as the picture may use.
    double value_offset = 0.0;  ///< See colouring_offset.
    std::vector<std::pair<PlantId, PlantUpdate>> plants{};
    /// All of them, since most move. The picture gives their looks slots.
    PlantUpdate insects{};
    std::vector<InsectId> insect_ids{};
    std::vector<LimbId> insect_hosts{};
    std::vector<Part> props{};
    Terrain terrain{};
    std::optional<SheetUpdate> sheet{};
};

/// From the change set alone. The world must be prepared for colouring by the attribute, if one is named.
[[nodiscard]] SceneGraphUpdate describe_changes(const World& world, const std::string& colour_by = {});
[[nodiscard]] SceneGraphUpdate describe_changes(const World& world, std::span<const PlantChanges> changes,
                                                const std::string& colour_by);

/// From scratch: these plants, and all that is no plant.
[[nodiscard]] SceneGraphUpdate describe_plants(const World& world, std::span<const Plant* const> plants,
                                               const std::string& colour_by);

}  // namespace meristem::detail
