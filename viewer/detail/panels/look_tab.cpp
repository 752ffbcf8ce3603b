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

// The first choice leaves it to the plants.
template <class Value, std::size_t Count>
void optional_choice(const char* label, std::optional<Value>& value,
                     const std::array<const char*, Count>& names) {
    if (!ImGui::BeginCombo(label, value ? names[static_cast<std::size_t>(*value)] : "auto")) return;
    if (choice("auto", !value)) value.reset();
    for (std::size_t i = 0; i < Count; ++i) {
        if (choice(names[i], value == static_cast<Value>(i))) value = static_cast<Value>(i);
    }
    ImGui::EndCombo();
}

constexpr std::array ground_names{"meadow", "lawn", "soil", "plain"};

// Only what differs from the usual.
std::string setting_keys(const appearance::Setting& setting, double field_of_view) {
    std::string keys;
    if (field_of_view != Camera{}.field_of_view)
        keys += fmt::format("\n  field_of_view: {:.3g}", field_of_view);
    if (setting.ground) keys += fmt::format("\n  ground: {}", ground_names[index_of(*setting.ground)]);
    if (setting.cutaway) keys += fmt::format("\n  cutaway: {}", *setting.cutaway);
    if (setting.metre != 1) keys += fmt::format("\n  metre: {:g}", setting.metre);
    return setting.figure ? keys + "\n  figure: true" : keys;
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
        bench.lighting = {
            .haze = bench.lighting.haze, .wind = bench.lighting.wind, .setting = bench.lighting.setting};
        preferences.lets_day_pass = false;
    }
    light_slider("Haze", bench.lighting.haze, 0, 6);
    light_slider("Wind", bench.lighting.wind, 0, 3);
    optional_choice("Ground", bench.lighting.setting.ground, ground_names);
    optional_choice("Cutaway", bench.lighting.setting.cutaway, std::array{"off", "on"});
    tip("Takes away the soil in front of the plants, to show their roots");
    ImGui::Checkbox("A person or a rule, for scale", &bench.lighting.setting.figure);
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
        "  wind: {:.3g}{}",
        eye.x(), eye.y(), eye.z(), target.x(), target.y(), target.z(), sun, light.haze, light.wind,
        setting_keys(light.setting, bench.orbit.viewpoint().field_of_view)));
    ImGui::PopItemWidth();
}

}  // namespace meristem::detail
