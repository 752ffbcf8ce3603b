#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include <filesystem>
#include <functional>

// A scene's whole run in pictures, from a camera that has room for all of it. None needs a display, and none
// can be made while there is a Renderer. They throw InvalidInput for a bad setting, and std::runtime_error
// for any other failure.
namespace meristem {

struct FilmSettings {
    ImageSize size{};
    double frames_a_second = 25;  ///< A GIF gets at most 50.
    double seconds = 8;           ///< The last sixth shows the plants full grown.
    double turns = 0;             ///< Of the camera around them; a negative number goes the other way.
    std::optional<std::string>
        colour_by{};  ///< This and the lighting are the scene's, unless they are given.
    std::optional<Lighting> lighting{};
    Quality quality = Quality::high;
    bool full_detail = false;
    /// Told now and then what share is done. False ends the work early, with what there is.
    std::function<bool(double)> goes_on{};
    std::optional<Camera> camera{};  ///< In place of the scene's.
};

/// Throws unless a film can be made so, which takes the program ffmpeg.
void check_film(const FilmSettings& settings);
/// An .mp4 or a .gif, by the path's extension.
void save_film(const Scene& scene, const std::filesystem::path& path, const FilmSettings& settings = {});
/// One PNG of so many stages side by side, evenly spaced in time and at one scale. The size is that of them
/// all.
void write_stages(const Scene& scene, int count, std::ostream& out, const FilmSettings& settings = {});

}  // namespace meristem
