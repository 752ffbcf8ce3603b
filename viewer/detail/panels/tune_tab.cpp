#include <meristem/viewer/detail/panels/tabs.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {

using namespace widgets;

namespace {

void show_notes(const ParameterSlider& dial) {
    if (!dial.parameter.doc.empty()) faint(dial.parameter.doc);
    if (dial.differs_by_species) faint("Its species differ in this; the slider sets it for all.");
    if (dial.is_fixed_at_planting) faint("Each plant drew its own at planting, so this takes a Regrow.");
}

}  // namespace

// One value at a time goes to the laboratory, so a slow world skips those in between.
void TuneTab::show_slider(Workbench& bench, const ParameterSlider& dial) {
    const std::string& name = dial.parameter.name;
    const bool is_held = held_ && held_->name == name;
    double value = is_held ? held_->value : dial.parameter.value;
    const std::optional<Calendar>& calendar = dial.parameter.calendar;
    const std::string label = calendar ? "%.5g, " + calendar->text_at(value) : "%.5g";
    if (ImGui::SliderScalar("", ImGuiDataType_Double, &value, &dial.low, &dial.high, label.c_str(),
                            ImGuiSliderFlags_NoRoundToFormat)) {
        if (!is_held) held_ = Held{name};
        held_->value = ImGui::GetIO().WantTextInput ? value : dial.rounded(value);
    }
    if (!held_ || held_->name != name || bench.is_busy() ||
        (ImGui::IsItemActive() && ImGui::GetIO().WantTextInput))
        return;
    if (const std::string wanted = fmt::format("{}", held_->value);
        std::exchange(held_->sent, wanted) != wanted) {
        bench.act(SetParameters{{{name, wanted}}}, std::exchange(held_->continues, true));
    } else if (!ImGui::IsItemActive()) {
        held_.reset();
    }
}

void TuneTab::show_dial(Workbench& bench, const ParameterSlider& dial) {
    const Parameter& parameter = dial.parameter;
    const auto set = [&](const std::string& value) { bench.act(SetParameters{{{parameter.name, value}}}); };
    text(parameter.unit.empty() ? parameter.name : parameter.name + " (" + parameter.unit + ")");
    if (dial.is_overridden) {
        at_right(em(3.2F));
        if (ImGui::SmallButton("reset")) set("");
        tip("Back to the scene's value");
    }
    ImGui::SetNextItemWidth(-1);
    if (!parameter.choices.empty()) {
        if (ImGui::BeginCombo("", parameter.text().c_str())) {
            for (const std::string& option : parameter.choices) {
                if (choice(option, option == parameter.text())) set(option);
            }
            ImGui::EndCombo();
        }
    } else if (!parameter.letters.empty()) {
        if (std::string word = parameter.text(); text_field("", word)) set(word);
        tip("A word of the letters " + parameter.letters);
    } else if (parameter.is_switch) {
        if (bool is_on = parameter.value != 0; ImGui::Checkbox("", &is_on)) set(is_on ? "true" : "false");
    } else {
        show_slider(bench, dial);
        tip("Ctrl-click to type a value");
    }
    show_notes(dial);
    ImGui::Spacing();
}

void TuneTab::show(Workbench& bench) {
    if (button("Regrow",
               "Grow the plants again from the start to this tick, with the present values and without your "
               "cuts (G)"))
        bench.regrow();
    ImGui::SameLine();
    faint("Changes act from now on.");
    ImGui::Separator();
    ImGui::BeginChild("dials");
    // Those in no group are the few that matter most.
    std::vector<std::string> groups{""};
    for (const ParameterSlider& dial : bench.dials()) {
        if (std::ranges::find(groups, dial.parameter.group) == groups.end())
            groups.push_back(dial.parameter.group);
    }
    for (const std::string& group : groups) {
        if (!group.empty() && !folding_heading(group)) continue;
        for (const ParameterSlider& dial : bench.dials()) {
            if (dial.parameter.group != group) continue;
            ImGui::PushID(dial.parameter.name.c_str());
            show_dial(bench, dial);
            ImGui::PopID();
        }
    }
    if (bench.dials().empty()) faint("This scene has no 'params'.");
    ImGui::Separator();
    faint("Save " + bench.status().version->plain().file() +
          " in your editor, and its rules are reloaded here.");
    ImGui::EndChild();
}

}  // namespace meristem::detail
