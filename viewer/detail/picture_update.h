#pragma once

#include <meristem/framework/sketch.h>
#include <meristem/framework/world.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace meristem::detail {

struct LimbLook {
    LimbId id;
    LimbId parent;  ///< The default id for a root.
    Vec3 base;
    Vec3 tip;
    bool colour_only = false;
    std::size_t first_part = 0;
    std::size_t part_count = 0;
    std::optional<double> value{};  ///< Of the attribute that colours the picture.
};

struct InsectLook {
    InsectId id{};
    Vec3 place;
    std::size_t first_part = 0;
    std::size_t part_count = 0;
};

/// All that a picture needs to follow one tick. It is a copy, so the world can tick on meanwhile.
struct PictureUpdate {
    Tick tick = 0;
    double time = 0.0;
    std::size_t limb_count = 0;
    std::vector<LimbId> removed;
    std::vector<LimbLook> limbs;  ///< A newborn limb comes after a newborn parent, unless that was inserted.
    std::vector<Part> parts;      ///< In world space.
    double value_offset = 0.0;    ///< See colouring_offset.
    std::vector<InsectLook> insects{};  ///< All of them, since most move.
    std::vector<Part> props{};
};

/// From the change set alone. The world must be prepared for colouring by the attribute, if one is named.
[[nodiscard]] PictureUpdate describe_changes(const World& world, const std::string& colour_by = {});
/// From scratch.
[[nodiscard]] PictureUpdate describe_plant(const World& world, const Plant& plant,
                                           const std::string& colour_by);
/// Insects and props, which `describe_plant` leaves out.
[[nodiscard]] PictureUpdate describe_bystanders(const World& world, const std::string& colour_by);
[[nodiscard]] PictureUpdate describe_world(const World& world, const std::string& colour_by);

}  // namespace meristem::detail
