#pragma once

#include <meristem/framework/camera.h>
#include <meristem/framework/terrain.h>

#include <osg/BoundingBox>
#include <osg/BoundingSphere>
#include <osg/Vec3d>

#include <array>
#include <cmath>

namespace meristem::detail {

/// Something to look at when the picture is empty.
[[nodiscard]] osg::BoundingBox or_unit_box(const osg::BoundingBox& box);

/// A sphere that holds the box, and changes only in steps while that grows.
[[nodiscard]] osg::BoundingSphere in_steps_round(const osg::BoundingBox& box);

/// A camera's place, as seen from what it looks at.
struct Viewpoint {
    osg::Vec3d target;
    osg::Vec3d direction;  ///< From the target to the eye, of length 1.
    double distance = 1.0;
    double field_of_view = Camera{}.field_of_view;

    /// Of the top of the view.
    [[nodiscard]] double slope() const { return std::tan(osg::DegreesToRadians(field_of_view / 2)); }
    [[nodiscard]] osg::Vec3d eye() const { return target + direction * distance; }
};

[[nodiscard]] Viewpoint viewpoint_of(const Camera& camera);

/// What a frame sees, and how finely.
struct Lens {
    Viewpoint viewpoint;
    double aspect = 1.0;
    double rows = 1.0;  ///< Of pixels.
    double slope = viewpoint.slope();

    /// At unit distance.
    [[nodiscard]] double pixel_size() const { return 2 * slope / rows; }
    /// False only if all of the box is out of sight.
    [[nodiscard]] bool sees(const osg::BoundingBox& box) const;
    /// The length that a pixel spans at the nearest point of the box.
    [[nodiscard]] double pixel_at(const osg::BoundingBox& box) const;
};

/// From the front and a little above; from higher up for a field of plants, or to see over a hill.
[[nodiscard]] osg::Vec3d usual_direction(const osg::BoundingBox& subject, const Terrain& terrain = {});

/// From aside and above, so that an extrusion shows its length.
[[nodiscard]] osg::Vec3d across_time();

/// A formula need not hold far from the plants.
[[nodiscard]] double height_or(const Terrain& terrain, double x, double z, double fallback);

/// Finds the nearest viewpoint in one direction from which all the given spheres are in sight.
class Framer {
public:
    Framer(const osg::Vec3d& direction, double aspect);

    void include(const osg::BoundingSphere& sphere);
    /// Its target is as far away as `middle`.
    [[nodiscard]] Viewpoint viewpoint(const osg::Vec3d& middle) const;

private:
    /// A pair of opposite sides of the view, each pushed out as far as the spheres reach.
    struct Sides {
        osg::Vec3d across;
        double slope = 0.0;
        std::array<double, 2> reach{-HUGE_VAL, -HUGE_VAL};
    };

    osg::Vec3d direction_;
    std::array<Sides, 2> sides_;
};

}  // namespace meristem::detail
