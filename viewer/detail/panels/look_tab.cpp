#include <meristem/viewer/detail/panels/tabs.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

using namespace widgets;

void light_slider(const char* label, double& value, double low, double high) {
    ImGui::SliderScalar(label, ImGuiDataType_Double, &value, &low, &high, "%.2f",
                        ImGuiSliderFlags_AlwaysClamp);
}

void quality_choice(Preferences& preferences) {
    const std::array<std::string, 3> names{"low", "medium", "high"};
    const std::string shown = preferences.quality ? names[index_of(*preferences.quality)]
                                                  : "auto: " + names[index_of(preferences.quality_in_use)];
    if (!ImGui::BeginCombo("Quality", shown.c_str())) return;
    if (choice("auto", !preferences.quality)) preferences.quality.reset();
    for (const Quality quality : {Quality::low, Quality::medium, Quality::high}) {
        if (choice(names[index_of(quality)], preferences.quality == quality)) preferences.quality = quality;
    }
    ImGui::EndCombo();
}

}  // namespace

void look_tab(Workbench& bench, Preferences& preferences) {
    ImGui::PushItemWidth(-em(4.5F));
    heading("Light and weather");
    light_slider("Hour", bench.lighting.hour, 0, 24);
    ImGui::Checkbox("Let the day pass", &preferences.lets_day_pass);
    light_slider("Bearing", bench.lighting.bearing, -180, 180);
    tip("Where the sun stands at noon");
    if (bench.status().sun && !bench.lighting.moves_sun()) faint("The sun is where the plants have it.");
    if (bench.status().sun && bench.lighting.moves_sun() && ImGui::Button("Use the scene's sun")) {
        bench.lighting = {.haze = bench.lighting.haze, .wind = bench.lighting.wind};
        preferences.lets_day_pass = false;
    }
    light_slider("Haze", bench.lighting.haze, 0, 6);
    light_slider("Wind", bench.lighting.wind, 0, 3);
    faint("These change the picture, not the growth.");

    heading("Drawing");
    quality_choice(preferences);
    ImGui::Checkbox("Full detail", &preferences.full_detail);
    tip("Draws every plant as geometry, however far; slow in a large world");
    if (ImGui::BeginCombo("Panels", fmt::format("{:g}%", 100 * preferences.scale).c_str())) {
        for (const float scale : {0.75F, 1.0F, 1.25F, 1.5F, 2.0F, 3.0F}) {
            if (choice(fmt::format("{:g}%", 100 * scale), scale == preferences.scale))
                preferences.scale = scale;
        }
        ImGui::EndCombo();
    }

    heading("To keep this view, write in the scene");
    const osg::Vec3d eye = bench.orbit.viewpoint().eye();
    const osg::Vec3d& target = bench.orbit.viewpoint().target;
    const Lighting& light = bench.lighting;
    const std::string sun =
        light.moves_sun() ? fmt::format("\n  hour: {:.3g}\n  bearing: {:.3g}", light.hour, light.bearing)
                          : "";
    faint(fmt::format(
        "view:\n  eye: [{:.4g}, {:.4g}, {:.4g}]\n  target: [{:.4g}, {:.4g}, {:.4g}]{}\n  haze: {:.3g}\n"
        "  wind: {:.3g}",
        eye.x(), eye.y(), eye.z(), target.x(), target.y(), target.z(), sun, light.haze, light.wind));
    ImGui::PopItemWidth();
}

}  // namespace meristem::detail
