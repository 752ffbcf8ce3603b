#include <meristem/framework/detail/base/counted.h>
#include <meristem/viewer/detail/panels/panels.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

using namespace widgets;

struct ToolButton {
    Tool tool;
    const char* label;
    const char* help;
};

constexpr std::array<ToolButton, 5> tool_buttons{{
    {Tool::inspect, "Inspect", "Click a limb to look into it (1)"},
    {Tool::shears, "Shears", "Point at a branch to see what would fall, and click to cut there (2)"},
    {Tool::insect, "Insect", "Click a limb to put an insect on it (3)"},
    {Tool::plant, "Plant", "Click the ground to plant there (4)"},
    {Tool::train, "Train", "Choose a grower's operation, and click a branch to do it (5)"},
}};

bool next_button(const char* label, const std::string& help, bool is_enabled = true, bool is_lit = false,
                 float gap = -1) {
    beside(ImGui::CalcTextSize(label, nullptr, true).x + 2 * ImGui::GetStyle().FramePadding.x, gap);
    return button(label, help, is_enabled, is_lit);
}

std::string count_of(const std::vector<Warning>& warnings) {
    const auto notes = std::ranges::count_if(warnings, &Warning::is_note);
    const auto grave = std::ssize(warnings) - notes;
    return grave > 0 ? counted(grave, "warning") : counted(notes, "note");
}

// A bar's rows wrap, so its height is known only once it has been laid out.
float end_bar() {
    const float height =
        ImGui::GetCursorPosY() + ImGui::GetStyle().WindowPadding.y - ImGui::GetStyle().ItemSpacing.y;
    ImGui::End();
    return std::round(height);
}

void begin_fixed(const char* name, const ImVec2& corner, const ImVec2& size) {
    ImGui::SetNextWindowPos(corner);
    ImGui::SetNextWindowSize({size.x, std::max(size.y, 1.0F)});
    ImGui::Begin(name, nullptr, fixed_panel | ImGuiWindowFlags_NoScrollWithMouse);
}

}  // namespace

void Panels::show_tool_bar() {
    const LabStatus& status = bench_.status();
    begin_fixed("tools", {0, 0}, {ImGui::GetIO().DisplaySize.x, tool_bar_height_});
    if (button("Open", "Another scene (Ctrl+O)")) dialogs.start(Dialogs::Kind::open);
    if (next_button("Save", "What you did, a snapshot, an export or a screenshot (Ctrl+S)"))
        dialogs.start(Dialogs::Kind::save);
    if (next_button("Undo", "Undo " + status.to_undo + " (Ctrl+Z)", !status.to_undo.empty(), false, em(1.2F)))
        bench_.undo();
    if (next_button("Redo", "Redo " + status.to_redo + " (Ctrl+Y)", !status.to_redo.empty())) bench_.redo();
    if (next_button("Frame", "Show all of the plants again (F)", true, false, em(1.2F)))
        bench_.orbit.resume_framing();
    if (next_button("Leaves", "Hide or show them, to see the branches (L)", true, preferences.with_leaves))
        preferences.with_leaves = !preferences.with_leaves;
    if (next_button("Help", "The keys and the mouse (F1)")) dialogs.start(Dialogs::Kind::help);
    for (const auto& [tool, label, help] : tool_buttons) {
        if (next_button(label, help, true, tools_.tool == tool, tool == Tool::inspect ? em(1.2F) : -1))
            tools_.tool = tool;
    }
    if (const std::string chosen = tools_.choice(); !chosen.empty()) {
        beside(em(6));
        ImGui::SetNextItemWidth(std::min(em(10), ImGui::GetContentRegionAvail().x));
        if (ImGui::BeginCombo("##species", chosen.c_str())) {
            for (const std::string& name : tools_.choices()) {
                if (choice(name, name == chosen)) tools_.choose(name);
            }
            ImGui::EndCombo();
        }
    }
    const bool is_walking = bench_.orbit.is_walking();
    if (next_button("Walk", "Among the plants, at eye level (W)", true, is_walking, em(1.2F)))
        is_walking ? bench_.orbit.resume_framing() : start_walking();
    if (!bench_.warnings().empty() &&
        next_button(count_of(bench_.warnings()).c_str(), "Show or hide what is doubtful in the scene", true,
                    bench_.shows_warnings, em(1.2F)))
        bench_.shows_warnings = !bench_.shows_warnings;
    tool_bar_height_ = end_bar();
}

void Panels::show_timeline(float width) {
    const LabStatus& status = bench_.status();
    const SceneEvents& events = status.experiment->events;
    const Tick first = status.experiment->scene.first_tick();
    if (!bench_.is_busy() && !ImGui::IsAnyItemActive()) scrubbed_.reset();
    Tick tick = scrubbed_.value_or(status.goal.value_or(status.tick));
    const Tick last = std::max(
        {status.last_tick, bench_.furthest_tick(), events.empty() ? 0 : events.back().tick, first + 1});
    const WorldSettings& settings = status.version->settings();
    const double time = tick == status.tick ? status.time : static_cast<double>(tick) * settings.dt;
    const std::string label =
        settings.calendar ? "tick %lld, " + settings.calendar->text_at(time) : "tick %lld";
    ImGui::SetNextItemWidth(width);
    if (ImGui::SliderScalar("##timeline", ImGuiDataType_S64, &tick, &first, &last, label.c_str(),
                            ImGuiSliderFlags_AlwaysClamp)) {
        scrubbed_ = tick;
        bench_.seek(tick);
    }
    tip("Drag to go back and forth in time. The marks are what you did.");
    const ImVec2 low = ImGui::GetItemRectMin();
    const ImVec2 high = ImGui::GetItemRectMax();
    const auto steps = static_cast<float>(last - first);
    const float grab = std::max(width / (steps + 1), ImGui::GetStyle().GrabMinSize) + 4;
    const auto mark = [&](Tick at, ImU32 colour) {
        const float x = low.x + grab / 2 + (width - grab) * static_cast<float>(at - first) / steps;
        ImGui::GetWindowDrawList()->AddTriangleFilled({x - em(0.3F), high.y}, {x, high.y - em(0.45F)},
                                                      {x + em(0.3F), high.y}, colour);
    };
    Tick marked = -1;
    for (const SceneEvent& event : events) {
        if (std::exchange(marked, event.tick) != event.tick) mark(event.tick, IM_COL32(255, 170, 60, 255));
    }
    if (status.goal) mark(std::clamp(status.tick, first, last), IM_COL32_WHITE);
}

void Panels::show_time_bar() {
    const ImVec2 window = ImGui::GetIO().DisplaySize;
    begin_fixed("time", {0, window.y - time_bar_height_}, {window.x, time_bar_height_});
    if (ImGui::Button(bench_.is_playing() ? "Pause###play" : "Play###play", {em(3.8F), 0})) bench_.toggle();
    tip("Space");
    if (next_button("<", "One tick back (Left)")) bench_.step_back();
    if (next_button(">", "One tick on (Right)")) bench_.step();
    if (next_button("Restart", "From the start, with the present parameters and without your cuts (R)"))
        bench_.restart(false);
    if (next_button("New seed", fmt::format("Restart with other random numbers; the seed is {} (Shift+R)",
                                            bench_.status().version->settings().seed)))
        bench_.restart(true);
    beside(em(7));
    ImGui::SetNextItemWidth(em(7));
    auto pace = static_cast<float>(bench_.pace());
    if (ImGui::SliderFloat("##pace", &pace, static_cast<float>(Workbench::slowest_pace),
                           static_cast<float>(Workbench::fastest_pace),
                           pace < 10 ? "%.1f ticks/s" : "%.0f ticks/s",
                           ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoRoundToFormat))
        bench_.set_pace(pace);
    tip("The speed (+ and -)");
    beside(em(8));
    show_timeline(ImGui::GetContentRegionAvail().x);
    text(bench_.summary());
    ImGui::SameLine(0, em(2));
    ImGui::TextDisabled("%s. %s", tool_buttons[index_of(tools_.tool)].help,
                        bench_.orbit.is_walking()
                            ? "W, A, S and D walk, a drag looks round, and F ends the walk."
                            : "Drag to orbit, right-drag to pan, and scroll to zoom.");
    time_bar_height_ = end_bar();
}

void Panels::show_side_panel(float width) {
    begin_fixed("side", {static_cast<float>(area_.size.width), tool_bar_height_},
                {width, static_cast<float>(area_.size.height)});
    const auto tab = [](const char* name, bool comes_forward, const auto& contents) {
        if (!ImGui::BeginTabItem(name, nullptr, comes_forward ? ImGuiTabItemFlags_SetSelected : 0)) return;
        ImGui::BeginChild(name);
        contents();
        ImGui::EndChild();
        ImGui::EndTabItem();
    };
    if (ImGui::BeginTabBar("tabs")) {
        tab("Tune", false, [&] { tune_.show(bench_); });
        tab("Limb", std::exchange(shows_limb_next_, false), [&] { limb_tab(bench_); });
        tab("Rules", false, [&] { rules_tab(bench_); });
        tab("Plots", false, [&] { plots_tab(bench_); });
        tab("Look", false, [&] { look_tab(bench_, preferences); });
        ImGui::EndTabBar();
    }
    ImGui::End();
}

void Panels::show_warnings() {
    if (bench_.warnings().empty() || !bench_.shows_warnings) return;
    const float width = std::max(std::min(static_cast<float>(area_.size.width) - em(1), em(50)), em(5));
    ImGui::SetNextWindowPos(
        {static_cast<float>(area_.size.width) - em(0.5F), static_cast<float>(area_.top) + em(0.5F)},
        ImGuiCond_Always, {1, 0});
    ImGui::SetNextWindowSize({width, 0});
    ImGui::SetNextWindowSizeConstraints({0, 0}, {width, 0.4F * static_cast<float>(area_.size.height)});
    ImGui::PushStyleColor(ImGuiCol_WindowBg, IM_COL32(112, 76, 8, 245));
    ImGui::Begin("warnings", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    for (const Warning& warning : bench_.warnings()) wrapped(warning.text());
    if (ImGui::SmallButton("Hide")) bench_.shows_warnings = false;
    ImGui::End();
    ImGui::PopStyleColor();
}

void Panels::show_notice() {
    if (!bench_.notice) return;
    const bool is_error = bench_.notice->is_error;
    ImGui::SetNextWindowPos({static_cast<float>(area_.size.width) / 2,
                             static_cast<float>(area_.top + area_.size.height) - em(0.5F)},
                            ImGuiCond_Always, {0.5F, 1});
    ImGui::PushStyleColor(ImGuiCol_WindowBg,
                          is_error ? IM_COL32(140, 28, 24, 245) : IM_COL32(26, 31, 28, 235));
    ImGui::Begin("notice", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_AlwaysAutoResize |
                     ImGuiWindowFlags_NoFocusOnAppearing | (is_error ? 0 : ImGuiWindowFlags_NoInputs));
    ImGui::PushTextWrapPos(std::max(static_cast<float>(area_.size.width) - em(3), em(5)));
    text(bench_.notice->text);
    ImGui::PopTextWrapPos();
    if (is_error && ImGui::SmallButton("Dismiss")) bench_.notice.reset();
    ImGui::End();
    ImGui::PopStyleColor();
}

void Panels::show() {
    const ImVec2 window = ImGui::GetIO().DisplaySize;
    const float side = is_hidden_ ? 0 : std::round(std::min(em(19), 0.45F * window.x));
    const float bars = is_hidden_ ? 0 : tool_bar_height_ + time_bar_height_;
    area_ = {
        is_hidden_ ? 0 : static_cast<int>(tool_bar_height_),
        {std::max(static_cast<int>(window.x - side), 1), std::max(static_cast<int>(window.y - bars), 1)}};
    if (!is_hidden_) {
        show_side_panel(side);
        show_tool_bar();
        show_time_bar();
        show_warnings();
    }
    show_notice();
    follow_pointer();
    dialogs.show();
}

}  // namespace meristem::detail
