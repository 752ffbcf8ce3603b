#include <meristem/viewer/detail/panels/widgets.h>

#include <array>

namespace meristem::detail::widgets {

void text(const std::string& words) {
    ImGui::TextUnformatted(words.data(), words.data() + words.size());
}

void wrapped(const std::string& words) {
    ImGui::PushTextWrapPos();
    text(words);
    ImGui::PopTextWrapPos();
}

void faint(const std::string& words) {
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled));
    wrapped(words);
    ImGui::PopStyleColor();
}

void heading(const std::string& words) {
    ImGui::Spacing();
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_CheckMark));
    wrapped(words);
    ImGui::PopStyleColor();
}

bool folding_heading(const std::string& words) {
    return ImGui::TreeNodeEx((words + " heading").c_str(), ImGuiTreeNodeFlags_CollapsingHeader, "%s",
                             words.c_str());
}

void tip(const std::string& words) {
    if (words.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsItemActive())
        return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(em(22));
    text(words);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

bool button(const char* label, const std::string& help, bool is_enabled, bool is_lit) {
    ImGui::PushStyleColor(ImGuiCol_Button,
                          ImGui::GetStyleColorVec4(is_lit ? ImGuiCol_ButtonActive : ImGuiCol_Button));
    ImGui::BeginDisabled(!is_enabled);
    const bool is_pressed = ImGui::Button(label);
    ImGui::EndDisabled();
    ImGui::PopStyleColor();
    tip(help);
    return is_pressed;
}

bool choice(const std::string& label, bool is_chosen) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::PushID(static_cast<int>(ImGui::GetCursorPosY()));
    const bool is_pressed = ImGui::Selectable("", is_chosen);
    ImGui::PopID();
    ImGui::GetWindowDrawList()->AddText(corner, ImGui::GetColorU32(ImGuiCol_Text), label.data(),
                                        label.data() + label.size());
    return is_pressed;
}

void beside(float width, float gap) {
    ImGui::SameLine(0, gap);
    if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

void at_right(float width) {
    ImGui::SameLine(ImGui::GetCursorPosX() + ImGui::GetContentRegionAvail().x - width);
}

bool text_field(const char* id, std::string& words, const char* hint) {
    std::array<char, 4096> buffer{};
    words.copy(buffer.data(), buffer.size() - 1);
    const bool is_entered = ImGui::InputTextWithHint(
        id, hint, buffer.data(), buffer.size(),
        ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll |
            ImGuiInputTextFlags_CallbackAlways,
        [](ImGuiInputTextCallbackData* data) {
            static_cast<std::string*>(data->UserData)->assign(data->Buf);
            return 0;
        },
        &words);
    if (is_entered) words = buffer.data();
    return is_entered;
}

}  // namespace meristem::detail::widgets
