#include <meristem/viewer/detail/overlay.h>
#include <meristem/viewer/detail/panels/gui.h>

#include <imgui.h>
#include <osg/GL>

#include <array>
#include <cctype>

namespace meristem::detail {
namespace {

using Event = osgGA::GUIEventAdapter;

// X's codes for characters lie below 0x100, and those for other keys from 0xff00.
int place_of_key(int key) {
    return key >= 0xff00 ? 0x100 + key % 0x100 : key % 0x100;
}

void set_colours(ImGuiStyle& style) {
    const ImVec4 calm(0.20F, 0.26F, 0.21F, 1);
    const ImVec4 hovered(0.29F, 0.42F, 0.29F, 1);
    const ImVec4 active(0.32F, 0.54F, 0.29F, 1);
    for (const int part : {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Tab, ImGuiCol_Header,
                           ImGuiCol_TitleBgActive, ImGuiCol_TitleBg})
        style.Colors[part] = calm;
    for (const int part : {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_TabHovered,
                           ImGuiCol_HeaderHovered, ImGuiCol_FrameBgActive})
        style.Colors[part] = hovered;
    for (const int part :
         {ImGuiCol_ButtonActive, ImGuiCol_TabActive, ImGuiCol_HeaderActive, ImGuiCol_SliderGrab})
        style.Colors[part] = active;
    style.Colors[ImGuiCol_CheckMark] = style.Colors[ImGuiCol_SliderGrabActive] = {0.62F, 0.86F, 0.45F, 1};
    style.Colors[ImGuiCol_WindowBg] = style.Colors[ImGuiCol_PopupBg] = {0.10F, 0.12F, 0.11F, 1};
    style.Colors[ImGuiCol_TextDisabled] = {0.62F, 0.67F, 0.62F, 1};
    style.Colors[ImGuiCol_ModalWindowDimBg] = {0, 0, 0, 0};
}

void take_key(const Event& event) {
    ImGuiIO& io = ImGui::GetIO();
    const bool is_down = event.getEventType() == Event::KEYDOWN;
    const int key = plain_key(event);
    io.KeysDown[place_of_key(key == Event::KEY_KP_Enter ? Event::KEY_Return : key)] = is_down;
    io.KeyCtrl = (event.getModKeyMask() & Event::MODKEY_CTRL) != 0;
    io.KeyShift = (event.getModKeyMask() & Event::MODKEY_SHIFT) != 0;
    constexpr int first_unicode_key = 0x1000000;
    const int typed = event.getKey();
    if (is_down && !io.KeyCtrl && ((typed >= ' ' && typed < 0x100) || typed > first_unicode_key))
        io.AddInputCharacter(static_cast<unsigned>(typed % first_unicode_key));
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
        glScissor(static_cast<GLint>(clip.x), static_cast<GLint>(window_height - clip.w),
                  static_cast<GLsizei>(clip.z - clip.x), static_cast<GLsizei>(clip.w - clip.y));
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(command.ElemCount), GL_UNSIGNED_SHORT,
                       list.IdxBuffer.Data + command.IdxOffset);
    }
}

}  // namespace

int plain_key(const Event& event) {
    const int key = event.getUnmodifiedKey();
    return key >= 'A' && key <= 'Z' ? std::tolower(key) : key;
}

Gui::Gui() {
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = io.LogFilename = nullptr;
    for (const auto& [theirs, ours] :
         std::initializer_list<std::pair<int, int>>{{ImGuiKey_Tab, Event::KEY_Tab},
                                                    {ImGuiKey_LeftArrow, Event::KEY_Left},
                                                    {ImGuiKey_RightArrow, Event::KEY_Right},
                                                    {ImGuiKey_UpArrow, Event::KEY_Up},
                                                    {ImGuiKey_DownArrow, Event::KEY_Down},
                                                    {ImGuiKey_Home, Event::KEY_Home},
                                                    {ImGuiKey_End, Event::KEY_End},
                                                    {ImGuiKey_Delete, Event::KEY_Delete},
                                                    {ImGuiKey_Backspace, Event::KEY_BackSpace},
                                                    {ImGuiKey_Enter, Event::KEY_Return},
                                                    {ImGuiKey_Escape, Event::KEY_Escape},
                                                    {ImGuiKey_A, 'a'},
                                                    {ImGuiKey_C, 'c'},
                                                    {ImGuiKey_V, 'v'},
                                                    {ImGuiKey_X, 'x'},
                                                    {ImGuiKey_Y, 'y'},
                                                    {ImGuiKey_Z, 'z'}}) {
        io.KeyMap[theirs] = place_of_key(ours);
    }
    glGenTextures(1, &font_texture_);
}

Gui::~Gui() {
    glDeleteTextures(1, &font_texture_);
    ImGui::DestroyContext();
}

bool Gui::take(const Event& event) {
    ImGuiIO& io = ImGui::GetIO();
    const Event::EventType type = event.getEventType();
    if (type == Event::KEYDOWN || type == Event::KEYUP) {
        take_key(event);
        return true;
    }
    if (type == Event::SCROLL) {
        io.MouseWheel += event.getScrollingMotion() == Event::SCROLL_UP ? 1.0F : 0.0F;
        io.MouseWheel -= event.getScrollingMotion() == Event::SCROLL_DOWN ? 1.0F : 0.0F;
        return false;
    }
    const bool is_button = type == Event::PUSH || type == Event::RELEASE || type == Event::DOUBLECLICK;
    if (!is_button && type != Event::MOVE && type != Event::DRAG) return false;
    io.MousePos = {event.getX(), event.getY()};
    constexpr std::array<int, 3> buttons{Event::LEFT_MOUSE_BUTTON, Event::RIGHT_MOUSE_BUTTON,
                                         Event::MIDDLE_MOUSE_BUTTON};
    for (std::size_t i = 0; i < buttons.size(); ++i)
        io.MouseDown[i] = (event.getButtonMask() & buttons[i]) != 0;
    return is_button;
}

void Gui::set_scale(float scale) {
    scale_ = scale;
    ImGuiStyle& style = ImGui::GetStyle() = {};
    set_colours(style);
    style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
    style.WindowBorderSize = 0;
    style.FramePadding = {7, 4};
    style.ItemSpacing = {6, 5};
    style.ScaleAllSizes(scale);

    // Latin, Greek and Cyrillic letters, and punctuation.
    static constexpr std::array<ImWchar, 7> glyphs{0x20, 0x24f, 0x370, 0x4ff, 0x2010, 0x2044, 0};
    ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
    fonts.Clear();
    ImFontConfig config;
    config.SizePixels = std::round(16 * scale);
    if (const auto font = find_font()) {
        fonts.AddFontFromFileTTF(font->c_str(), config.SizePixels, nullptr, glyphs.data());
    } else {
        fonts.AddFontDefault(&config);
    }
    unsigned char* texels = nullptr;
    int width = 0;
    int height = 0;
    fonts.GetTexDataAsRGBA32(&texels, &width, &height);
    glPushAttrib(GL_TEXTURE_BIT);
    glBindTexture(GL_TEXTURE_2D, font_texture_);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glPopAttrib();
    fonts.SetTexID(&font_texture_);
}

void Gui::begin_frame(const ImageSize& window, double seconds, float scale) {
    if (scale != scale_) set_scale(scale);
    ImGuiIO& io = ImGui::GetIO();
    io.DisplaySize = {static_cast<float>(window.width), static_cast<float>(window.height)};
    // A slow frame is not a key held down.
    io.DeltaTime = static_cast<float>(std::clamp(seconds, 1e-4, 0.05));
    ImGui::NewFrame();
}

void Gui::end_frame() {
    ImGui::Render();
}

// Debian's Dear ImGui comes without its renderers.
void Gui::draw() {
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
    glBindTexture(GL_TEXTURE_2D, *static_cast<const GLuint*>(ImGui::GetIO().Fonts->TexID));
    glViewport(0, 0, static_cast<GLsizei>(data.DisplaySize.x), static_cast<GLsizei>(data.DisplaySize.y));
    for (const GLenum matrix : std::array<GLenum, 2>{GL_MODELVIEW, GL_PROJECTION}) {
        glMatrixMode(matrix);
        glPushMatrix();
        glLoadIdentity();
    }
    glOrtho(0, data.DisplaySize.x, data.DisplaySize.y, 0, -1, 1);
    for (int list = 0; list < data.CmdListsCount; ++list) draw_list(*data.CmdLists[list], data.DisplaySize.y);
    glPopMatrix();
    glMatrixMode(GL_MODELVIEW);
    glPopMatrix();
    glPopClientAttrib();
    glPopAttrib();
    glUseProgram(static_cast<GLuint>(program));
}

}  // namespace meristem::detail
