#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include <span>
#include <string_view>

namespace meristem {

/// Draws one world after another, each with a caption. Use it from one thread.
class Portraitist {
public:
    /// Throws as Renderer does.
    explicit Portraitist(const ImageSize& size);
    Portraitist(const Portraitist&) = delete;
    Portraitist& operator=(const Portraitist&) = delete;
    ~Portraitist();

    /// Returns a PNG, with the scene's own camera, light and colours.
    [[nodiscard]] std::string draw(const Scene& scene, World& world, const std::string& caption);

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// Throws InvalidInput if so many pictures of that size would make too large a sheet.
void check_contact_sheet(std::size_t count, const ImageSize& each);
/// One PNG of those, row by row. An empty one leaves a gap.
void write_contact_sheet(std::span<const std::string_view> pictures, const ImageSize& each,
                         std::ostream& out);

}  // namespace meristem
