#include <meristem/viewer/detail/panels/tabs.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>
#include <osg/BoundingBox>

#include <algorithm>

namespace meristem::detail {
namespace {

using namespace widgets;

// After Okabe and Ito, whose colours stay apart for the colour-blind.
constexpr std::array<ImU32, Plots::most_lines> line_colours{
    IM_COL32(86, 180, 233, 255),  IM_COL32(230, 159, 0, 255),   IM_COL32(0, 190, 140, 255),
    IM_COL32(240, 228, 66, 255),  IM_COL32(204, 121, 167, 255), IM_COL32(213, 94, 0, 255),
    IM_COL32(220, 220, 220, 255), IM_COL32(60, 130, 220, 255)};

void show_plot(const Plots::Plot& plot, double now, const Scene& scene) {
    const std::string unit = scene.unit_of(SceneQuantity::Role::measure, plot.name);
    heading((plot.name == "(limbs)" ? "limbs" : plot.name) + (unit.empty() ? "" : " (" + unit + ")"));
    osg::BoundingBoxd range(now, 0, 0, now, 0, 0);
    for (const Plots::Line& line : plot.lines) {
        for (const osg::Vec2d& point : line.points) range.expandBy(point.x(), point.y(), 0);
    }
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size(ImGui::GetContentRegionAvail().x, em(5.5F));
    ImGui::Dummy(size);
    const double width = std::max(range.xMax() - range.xMin(), 1e-300);
    const auto place = [&](double time, double value) {
        const double height = (value - range.yMin()) / std::max(range.yMax() - range.yMin(), 1e-300);
        return ImVec2(corner.x + size.x * static_cast<float>((time - range.xMin()) / width),
                      corner.y + size.y * static_cast<float>(0.97 - 0.94 * height));
    };
    const double time_read =
        ImGui::IsItemHovered() ? range.xMin() + width * (ImGui::GetMousePos().x - corner.x) / size.x : now;
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const ImU32 grey = ImGui::GetColorU32(ImGuiCol_TextDisabled);
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, IM_COL32(15, 18, 16, 255));
    canvas.AddLine(place(time_read, range.yMin()), place(time_read, range.yMax()), grey);
    canvas.AddText({corner.x + 3, corner.y}, grey, fmt::format("{:.6g}", range.yMax()).c_str());
    if (const auto& calendar = scene.settings().calendar) {
        // Between ticks, the pointer would show any minute.
        const double dt = scene.settings().dt;
        ImGui::TextDisabled(
            "%s:", calendar->text_at(time_read == now ? now : std::floor(time_read / dt) * dt).c_str());
    } else {
        ImGui::TextDisabled("time %.4g:", time_read);
    }
    for (std::size_t i = 0; i < plot.lines.size(); ++i) {
        const auto& [group, points] = plot.lines[i];
        const ImU32 colour = line_colours[i % line_colours.size()];
        // More points than pixels would only overflow the indices.
        const std::size_t stride = points.size() / 300 + 1;
        for (std::size_t j = 0; j < points.size(); j += stride)
            canvas.PathLineTo(place(points[j].x(), points[j].y()));
        canvas.PathStroke(colour, 0, em(0.1F));
        const auto after = std::ranges::upper_bound(points, time_read, {},
                                                    [](const osg::Vec2d& point) { return point.x(); });
        if (after == points.begin()) continue;
        const std::string label =
            fmt::format("{}{}{:.6g}", group, group.empty() ? "" : " ", std::prev(after)->y());
        beside(ImGui::CalcTextSize(label.c_str()).x, em(0.7F));
        ImGui::PushStyleColor(ImGuiCol_Text, colour);
        text(label);
        ImGui::PopStyleColor();
    }
}

}  // namespace

void plots_tab(const Workbench& bench) {
    int row = 0;
    for (const Plots::Plot& plot : bench.plots().plots()) {
        const std::size_t legend_rows = plot.lines.size() / 2;
        // Each has its own list of vertices, whose length is limited.
        const float height = em(8.6F + 1.3F * static_cast<float>(legend_rows));
        if (ImGui::BeginChild(static_cast<ImGuiID>(++row), {0, height}, {},
                              ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse))
            show_plot(plot, bench.status().time, *bench.status().version);
        ImGui::EndChild();
    }
    if (!bench.status().version->has_measures())
        faint("Anything under a scene's 'measures' is plotted here too.");
}

}  // namespace meristem::detail
