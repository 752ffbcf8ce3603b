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
                                   const detail::FrameSettings& settings = {}) {
    screen.prepare(picture, camera, settings);
    screen.renderer().draw();
    const osg::ref_ptr<osg::Image> image = screen.renderer().read_pixels();
    return {image->data(), image->data() + image->getTotalSizeInBytes()};
}

/// The mean red, green and blue, from 0 to 255, in a square round the middle of a picture of this width.
[[nodiscard]] inline osg::Vec3 colour_at_target(const Pixels& image, std::size_t width,
                                                std::size_t side = 1) {
    const std::size_t first = (image.size() / 3 / width / 2 - side / 2) * width + width / 2 - side / 2;
    osg::Vec3 sum;
    for (std::size_t i = 0; i < side * side; ++i) {
        const unsigned char* const pixel = &image[3 * (first + i / side * width + i % side)];
        sum += osg::Vec3(pixel[0], pixel[1], pixel[2]);
    }
    return sum / static_cast<float>(side * side);
}

/// How often each chunk of its geometry has been marked for upload.
[[nodiscard]] inline std::vector<unsigned> upload_counts(const detail::WorldSceneGraph& picture) {
    std::vector<unsigned> counts;
    for (const detail::PlantDrawable* figure : picture.figures()) {
        for (const detail::Instances& batch : figure->geometry().batches()) {
            for (unsigned chunk = 0; chunk < batch.node()->getNumChildren(); ++chunk) {
                unsigned& count = counts.emplace_back();
                for (const auto& array :
                     batch.node()->getChild(chunk)->asGeometry()->getVertexAttribArrayList())
                    count += array.valid() ? array->getModifiedCount() : 0;
            }
        }
    }
    return counts;
}

/// The number of channels that differ visibly.
[[nodiscard]] inline std::size_t differences(const Pixels& a, const Pixels& b) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < a.size(); ++i) count += std::abs(a[i] - b[i]) > 2 ? 1U : 0U;
    return count;
}

}  // namespace meristem::test
