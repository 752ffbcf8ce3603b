#include <meristem/viewer/detail/overlay.h>
#include <meristem/viewer/detail/panels/gui_renderer.h>

#include <imgui.h>
#include <osg/GL>

#include <array>
#include <bit>
#include <cstdint>
#include <span>

namespace meristem::detail {
namespace {

// ImTextureID is a pointer in some versions, and a number in others.
using TextureBits =
    std::conditional_t<sizeof(ImTextureID) == sizeof(std::uint64_t), std::uint64_t, std::uint32_t>;

ImTextureID id_of_texture(GLuint texture) {
    return std::bit_cast<ImTextureID>(TextureBits{texture});
}

GLuint texture_of_id(ImTextureID id) {
    return static_cast<GLuint>(std::bit_cast<TextureBits>(id));
}

std::span<ImDrawList* const> lists_of(const ImDrawData& data) {
#if IMGUI_VERSION_NUM >= 18980
    return {data.CmdLists.begin(), data.CmdLists.end()};
#else
    return {data.CmdLists, static_cast<std::size_t>(data.CmdListsCount)};
#endif
}

void add_font(ImFontAtlas& fonts, float size) {
    // Latin, Greek and Cyrillic letters with their accents, punctuation, currencies, arrows and common signs.
    static constexpr std::array<ImWchar, 11> glyphs{0x20,   0x24f,  0x370,  0x52f,  0x1e00, 0x1fff,
                                                    0x2010, 0x20bf, 0x2190, 0x2265, 0};
    ImFontConfig config;
    config.SizePixels = size;
    if (const auto font = find_font()) {
        fonts.AddFontFromFileTTF(font->c_str(), size, nullptr, glyphs.data());
    } else {
        fonts.AddFontDefault(&config);
    }
}

void draw_list(const ImDrawList& list, float window_height) {
    const ImDrawVert* const vertices = list.VtxBuffer.Data;
    if (vertices == nullptr) return;
    glVertexPointer(2, GL_FLOAT, sizeof(ImDrawVert), &vertices->pos);
    glTexCoordPointer(2, GL_FLOAT, sizeof(ImDrawVert), &vertices->uv);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(ImDrawVert), &vertices->col);
    for (const ImDrawCmd& command : list.CmdBuffer) {
        const ImVec4& clip = command.ClipRect;
        if (clip.z <= clip.x || clip.w <= clip.y) continue;
        glBindTexture(GL_TEXTURE_2D, texture_of_id(command.GetTexID()));
        glScissor(static_cast<GLint>(clip.x), static_cast<GLint>(window_height - clip.w),
                  static_cast<GLsizei>(clip.z - clip.x), static_cast<GLsizei>(clip.w - clip.y));
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(command.ElemCount), GL_UNSIGNED_SHORT,
                       list.IdxBuffer.Data + command.IdxOffset);
    }
}

void fill(GLuint texture, int width, int height, const void* texels) {
    glPushAttrib(GL_TEXTURE_BIT);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glPopAttrib();
}

}  // namespace

GuiTexture::GuiTexture(int width, int height, const void* texels) {
    glGenTextures(1, &name_);
    fill(name_, width, height, texels);
}

GuiTexture::~GuiTexture() {
    glDeleteTextures(1, &name_);
}

ImTextureID GuiTexture::id() const {
    return id_of_texture(name_);
}

GuiRenderer::~GuiRenderer() {
    for (const GLuint texture : textures_) glDeleteTextures(1, &texture);
}

unsigned GuiRenderer::upload(unsigned texture, int width, int height, const void* texels) {
    if (texture == 0) glGenTextures(1, &texture);
    textures_.insert(texture);
    fill(texture, width, height, texels);
    return texture;
}

void GuiRenderer::set_font_size(float size) {
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
#if IMGUI_VERSION_NUM >= 19200
    ImGui::GetIO().BackendFlags |= ImGuiBackendFlags_RendererHasTextures;
    if (fonts.Fonts.empty()) add_font(fonts, size);
    ImGui::GetStyle().FontSizeBase = size;
#else
    fonts.Clear();
    add_font(fonts, size);
    unsigned char* texels = nullptr;
    int width = 0;
    int height = 0;
    fonts.GetTexDataAsRGBA32(&texels, &width, &height);
    fonts.SetTexID(id_of_texture(upload(textures_.empty() ? 0 : *textures_.begin(), width, height, texels)));
#endif
}

void GuiRenderer::update_textures() {
#if IMGUI_VERSION_NUM >= 19200
    for (ImTextureData* data : ImGui::GetPlatformIO().Textures) {
        const GLuint texture = texture_of_id(data->GetTexID());
        if (data->Status == ImTextureStatus_WantCreate || data->Status == ImTextureStatus_WantUpdates) {
            data->SetTexID(id_of_texture(upload(texture, data->Width, data->Height, data->GetPixels())));
            data->SetStatus(ImTextureStatus_OK);
        } else if (data->Status == ImTextureStatus_WantDestroy && data->UnusedFrames > 0) {
            glDeleteTextures(1, &texture);
            textures_.erase(texture);
            data->SetTexID(ImTextureID_Invalid);
            data->SetStatus(ImTextureStatus_Destroyed);
        }
    }
#endif
}

void GuiRenderer::draw() {
    const ImDrawData& data = *ImGui::GetDrawData();
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    glUseProgram(0);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glActiveTexture(GL_TEXTURE0);
    glClientActiveTexture(GL_TEXTURE0);
    for (const GLenum mode : std::array<GLenum, 3>{GL_CULL_FACE, GL_DEPTH_TEST, GL_LIGHTING}) glDisable(mode);
    for (const GLenum mode : std::array<GLenum, 3>{GL_BLEND, GL_SCISSOR_TEST, GL_TEXTURE_2D}) glEnable(mode);
    for (const GLenum array : std::array<GLenum, 3>{GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY})
        glEnableClientState(array);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glViewport(0, 0, static_cast<GLsizei>(data.DisplaySize.x), static_cast<GLsizei>(data.DisplaySize.y));
    for (const GLenum matrix : std::array<GLenum, 2>{GL_MODELVIEW, GL_PROJECTION}) {
        glMatrixMode(matrix);
        glPushMatrix();
        glLoadIdentity();
    }
    glOrtho(0, data.DisplaySize.x, data.DisplaySize.y, 0, -1, 1);
    for (const ImDrawList* list : lists_of(data)) draw_list(*list, data.DisplaySize.y);
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
    glPopMatrix();
    glPopClientAttrib();
    glPopAttrib();
    glUseProgram(static_cast<GLuint>(program));
}

}  // namespace meristem::detail
