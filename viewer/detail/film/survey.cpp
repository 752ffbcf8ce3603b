#include <meristem/viewer/detail/film/survey.h>
#include <meristem/viewer/detail/world_scene_graph.h>

#include <numbers>

namespace meristem::detail {
namespace {

constexpr Tick moments_surveyed = 16;
constexpr std::size_t ways_surveyed = 96;

// Spread evenly, on a Fibonacci spiral.
std::vector<osg::Vec3> all_ways() {
    std::vector<osg::Vec3> ways;
    for (std::size_t i = 0; i < ways_surveyed; ++i) {
        const double y = 1 - 2 * static_cast<double>(i) / (ways_surveyed - 1);
        const double around = 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(i);
        ways.emplace_back(
            osg::Vec3d(std::sqrt(1 - y * y) * std::cos(around), y, std::sqrt(1 - y * y) * std::sin(around)));
    }
    return ways;
}

}  // namespace

SceneExtent::SceneExtent(const Scene& scene, const std::optional<Camera>& camera,
                         const std::function<bool()>& goes_on)
    : camera_(camera), terrain_(scene.settings().terrain) {
    if (camera_) return;
    const std::vector<osg::Vec3> ways = all_ways();
    std::vector<float> reach(ways.size(), -HUGE_VALF);
    std::vector<osg::BoundingSphere> farthest(ways.size());
    World world = scene.create_world();
    for (Tick moment = 0; moment <= moments_surveyed; ++moment) {
        const Tick tick =
            scene.first_tick() + (scene.last_tick() - scene.first_tick()) * moment / moments_surveyed;
        if (moment > 0 && tick == world.ticks()) continue;
        while (world.ticks() < tick && goes_on()) world.tick();
        WorldSceneGraph picture;
        picture.add_all(world);
        is_extruded_ = picture.sheet().is_shown();
        if (!picture.bounds().valid()) continue;
        bounds_.expandBy(picture.bounds());
        picture.for_each_extreme([&](const osg::BoundingSphere& sphere) {
            for (std::size_t i = 0; i < ways.size(); ++i) {
                const float out = sphere.center() * ways[i] + sphere.radius();
                if (out <= reach[i]) continue;
                reach[i] = out;
                farthest[i] = sphere;
            }
        });
        if (!goes_on()) break;
    }
    outermost_ = bounds_.valid() ? farthest : std::vector{osg::BoundingSphere(or_unit_box(bounds_))};
}

Viewpoint SceneExtent::viewpoint(double aspect, std::optional<double> turned) const {
    const osg::Vec3d middle = or_unit_box(bounds_).center();
    Viewpoint viewpoint;
    if (camera_) {
        viewpoint = viewpoint_of(*camera_);
    } else {
        Framer framer(is_extruded_ ? across_time() : usual_direction(bounds_, terrain_), aspect);
        const int sides = turned ? 24 : 1;
        for (int side = 0; side < sides; ++side) {
            const osg::Quat turn(2 * std::numbers::pi * side / sides, osg::Y_AXIS);
            for (const osg::BoundingSphere& sphere : outermost_)
                framer.include({middle + turn * (osg::Vec3d(sphere.center()) - middle), sphere.radius()});
        }
        viewpoint = framer.viewpoint(middle);
    }
    const osg::Quat turn(turned.value_or(0), osg::Y_AXIS);
    viewpoint.direction = turn * viewpoint.direction;
    if (!camera_) viewpoint.target = middle + turn * (viewpoint.target - middle);
    return viewpoint;
}

}  // namespace meristem::detail
