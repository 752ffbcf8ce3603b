#pragma once

#include <meristem/viewer/detail/daylight.h>
#include <meristem/viewer/render.h>

#include <osg/Vec3d>

#include <cmath>
#include <optional>

namespace meristem::detail {

/// How one frame is to look.
struct FrameSettings {
    Daylight light{};
    float haze = 1;
    float wind = 0;
    float seconds = 0;  ///< The wind's clock.
    Quality quality = Quality::high;
    bool full_detail = false;
    bool with_leaves = true;
    appearance::Setting setting{};

    /// The scene's time sets the hour, unless the world has a sun of its own.
    void follow(const Lighting& lighting, double time, const std::optional<Vec3>& sun) {
        light = sun && !lighting.moves_sun() ? Daylight(osg::Vec3d(sun->x, sun->y, sun->z))
                                             : Daylight(lighting.hour_at(time), lighting.bearing);
        haze = static_cast<float>(lighting.haze);
        wind = static_cast<float>(lighting.wind);
        setting = lighting.setting;
    }
};

/// It bends all space, more with the height above a plant's foot, so that no joint opens.
struct Wind {
    float strength = 0;
    float seconds = 0;
    float tallest = 1;  ///< The height of the tallest plant.

    /// As the shaders' function of this name does.
    [[nodiscard]] osg::Vec3 swayed(const osg::Vec3& point, float foot) const {
        if (strength == 0) return point;
        const float share = std::fmax(point.y() - foot, 0.0F) / tallest;
        const float gust = 0.016F + 0.014F * std::sin(1.3F * seconds - 1.7F * point.x() / tallest);
        const float toss = 0.007F * std::sin(2.9F * seconds + (7 * point.x() + 5 * point.z()) / tallest);
        return point + osg::Vec3(gust * share + toss, toss, toss * 0.7F) * (strength * tallest * share);
    }

    friend bool operator==(const Wind&, const Wind&) = default;
};

}  // namespace meristem::detail
