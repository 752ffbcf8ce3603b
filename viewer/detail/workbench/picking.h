#pragma once

#include <meristem/viewer/detail/world_scene_graph.h>

// What lies under the pointer. It works on a picture's pieces, so it needs neither OpenGL nor the world.
namespace meristem::detail {

struct Ray {
    osg::Vec3d origin;
    osg::Vec3d direction;     ///< Of length 1.
    double pixel_size = 0.0;  ///< At unit distance.
};

/// Through a point of the view, from -1 at its left and bottom to 1 at its right and top.
[[nodiscard]] Ray ray_through(const Lens& lens, double x, double y);

struct Hit {
    LimbId limb;
    /// The share of its length below the point; 0 where that is on a leaf or the like, or next to its base.
    double along = 0.0;

    friend bool operator==(const Hit&, const Hit&) = default;
};

/// The first limb that the ray meets, or else one that it misses by only a few pixels.
[[nodiscard]] std::optional<Hit> pick(const WorldSceneGraph& picture, const Ray& ray);
/// Nothing if the ray goes to the sky, or meets the ground only beyond `reach`.
[[nodiscard]] std::optional<Vec3> pick_ground(const Terrain& terrain, const Ray& ray, double reach);

struct Cutting {
    std::vector<WorldPart> pieces;
    std::size_t limbs = 0;  ///< That would go altogether.
};

[[nodiscard]] Cutting what_would_fall(const WorldSceneGraph& picture, const Hit& cut);
/// None if the picture lacks it.
[[nodiscard]] std::vector<WorldPart> pieces_of(const WorldSceneGraph& picture, LimbId limb);

}  // namespace meristem::detail
