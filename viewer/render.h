#pragma once

#include <meristem/framework/camera.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/lighting.h>
#include <meristem/framework/world.h>

#include <cstddef>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>

namespace meristem {

struct ImageSize {
    int width = 1280;
    int height = 720;
};

/// Throws InvalidInput unless both sides are from 1 to 8192 pixels.
void check_size(const ImageSize& size);

enum class Quality {
    low,     ///< No antialiasing or standing grass, more impostors, and small plants do not shade themselves.
    medium,  ///< Antialiasing, and plants shade themselves.
    high,    ///< Those shadows have soft edges.
};

/// How a frame dealt with the plants that have anything to show.
struct PlantsDrawn {
    std::size_t as_geometry = 0;
    std::size_t as_impostors = 0;
    std::size_t culled = 0;
    std::size_t impostors_painted = 0;  ///< The others were still good.
};

struct FrameCost {
    double milliseconds = 0.0;           ///< To bring the picture up to date and draw it.
    std::size_t transforms_written = 0;  ///< Limbs; a change of colour alone writes none.
    double update_milliseconds = 0.0;    ///< The part of `milliseconds` before any drawing.
    PlantsDrawn plants{};
};

/// Draws a world without a display. Have one at a time, and use it on the thread that made it.
class Renderer {
public:
    /// Throws InvalidInput for an impossible size, and std::runtime_error if there is no OpenGL.
    explicit Renderer(const ImageSize& size = {});
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;
    ~Renderer();

    /// From the next `draw` on, colours limbs by an attribute, `age`, `level` or `order`, and adds a legend.
    /// An empty name restores natural colours. Throws InvalidInput for an unknown one.
    void colour_by(World& world, const std::string& name);
    /// Without a camera, which is how it starts, each frame shows all of the world. Throws InvalidInput.
    void look_from(const std::optional<Camera>& camera);
    /// Draws every plant as geometry, however far or out of sight, and however long that takes.
    void set_full_detail(bool full_detail);
    void set_quality(Quality quality);
    /// Throws InvalidInput.
    void set_lighting(const Lighting& lighting);

    /// Draws the world from scratch.
    FrameCost draw(const World& world);
    /// Draws it again from its change set alone. Call it after every tick since the last `draw`.
    FrameCost draw_changes(const World& world);
    /// Writes the last frame.
    void write_png(std::ostream& out) const;
    /// The same, with what it was made from as its comment.
    void write_png(const Provenance& provenance, std::ostream& out) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace meristem
