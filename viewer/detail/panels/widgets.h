#pragma once

#include <imgui.h>

#include <string>

// Dear ImGui reads % and ## in what it is given, so these keep a scene's names as they are.
namespace meristem::detail::widgets {

inline constexpr ImGuiWindowFlags fixed_panel = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                                                ImGuiWindowFlags_NoSavedSettings |
                                                ImGuiWindowFlags_NoBringToFrontOnFocus;

/// In heights of a line, so that it follows the scale.
[[nodiscard]] inline float em(float count) {
    return count * ImGui::GetFontSize();
}

void text(const std::string& words);
void wrapped(const std::string& words);
void faint(const std::string& words);
void heading(const std::string& words);
/// Closed at first. True while it is open.
bool folding_heading(const std::string& words);
/// For the item before.
void tip(const std::string& words);
bool button(const char* label, const std::string& help, bool is_enabled = true, bool is_lit = false);
/// A row of a list.
bool choice(const std::string& label, bool is_chosen = false);
/// Goes on in the same row, if something this wide still fits.
void beside(float width, float gap = -1);
/// Goes on in the same row, so far from its right end.
void at_right(float width);
/// True when Enter is pressed in it.
bool text_field(const char* id, std::string& words, const char* hint = "");

}  // namespace meristem::detail::widgets
