#pragma once

#include <meristem/viewer/detail/offscreen.h>

#include <vector>

namespace meristem::test {

/// Red, green and blue, from the bottom row up.
using Pixels = std::vector<unsigned char>;

/// As for a frame of 1280 by 720 that shows all of it; it needs no OpenGL.
inline PlantsDrawn prepare(detail::WorldSceneGraph& picture) {
    return picture.prepare(
        {picture.framing(detail::usual_direction(picture.bounds()), 16.0 / 9), 16.0 / 9, 720});
}

[[nodiscard]] inline detail::WorldSceneGraph from_scratch(const World& world) {
    detail::WorldSceneGraph picture;
    picture.add_all(world);
    prepare(picture);
    return picture;
}

[[nodiscard]] inline Pixels pixels(detail::Offscreen& screen, detail::WorldSceneGraph& picture,
                                   const std::optional<Camera>& camera = std::nullopt,
                                   bool full_detail = false) {
    screen.prepare(picture, camera, {.full_detail = full_detail});
    screen.renderer().draw();
    const osg::ref_ptr<osg::Image> image = screen.renderer().read_pixels();
    return {image->data(), image->data() + image->getTotalSizeInBytes()};
}

/// The number of channels that differ visibly.
[[nodiscard]] inline std::size_t differences(const Pixels& a, const Pixels& b) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) count += std::abs(a[i] - b[i]) > 2 ? 1U : 0U;
    return count;
}

}  // namespace meristem::test
