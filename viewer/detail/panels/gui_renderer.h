#pragma once

#include <imgui.h>

#include <set>

namespace meristem::detail {

/// A picture for Dear ImGui to draw. OpenGL's context must be current for as long as it lasts.
class GuiTexture {
public:
    /// Red, green, blue and alpha, from the top row down.
    GuiTexture(int width, int height, const void* texels);
    GuiTexture(const GuiTexture&) = delete;
    GuiTexture& operator=(const GuiTexture&) = delete;
    ~GuiTexture();

    [[nodiscard]] ImTextureID id() const;

private:
    unsigned name_ = 0;
};

/// Dear ImGui's font and triangles in OpenGL, since Debian's package comes without its renderers. Both
/// contexts must be current for as long as it lasts.
class GuiRenderer {
public:
    GuiRenderer() = default;
    GuiRenderer(const GuiRenderer&) = delete;
    GuiRenderer& operator=(const GuiRenderer&) = delete;
    ~GuiRenderer();

    /// In pixels, between frames, and before the first.
    void set_font_size(float size);
    /// After each frame. From version 1.92 on, glyphs are added as they are needed.
    void update_textures();
    /// The last frame. It leaves OpenGL's state as it found it.
    static void draw();

private:
    /// Makes a new texture for 0. Returns its name.
    unsigned upload(unsigned texture, int width, int height, const void* texels);

    std::set<unsigned> textures_;
};

}  // namespace meristem::detail
