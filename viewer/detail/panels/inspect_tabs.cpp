#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/panels/tabs.h>
#include <meristem/viewer/detail/panels/widgets.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

using namespace widgets;

std::string name_of(const LimbReport::Relative& limb) {
    return fmt::format("{} {}", limb.kind, index_of(limb.id.serial));
}

void colouring_choice(Workbench& bench) {
    const std::string present = bench.picture().colour_by();
    ImGui::SetNextItemWidth(-em(5));
    if (ImGui::BeginCombo("Colour by", present.empty() ? "nature" : present.c_str(),
                          ImGuiComboFlags_HeightLarge)) {
        if (choice("nature", present.empty())) bench.colour_by("");
        for (const std::string& name : bench.status().colourings) {
            if (choice(name, name == present)) bench.colour_by(name);
        }
        ImGui::EndCombo();
    }
    bool highlights = present == what_changed;
    if (ImGui::Checkbox("Highlight what changed", &highlights))
        bench.colour_by(highlights ? what_changed : "");
    tip("The limbs that were born, moved, reshaped or recoloured in this tick (H)");
}

void relatives(Workbench& bench, const LimbReport& limb) {
    heading("Relatives");
    if (!limb.parent) faint("It stands on the ground.");
    if (limb.parent && choice("Parent: " + name_of(*limb.parent))) bench.select(limb.parent->id);
    tip("Down arrow");
    for (const LimbReport::Relative& child : limb.children) {
        if (choice((child.is_lateral ? "Lateral: " : "Next: ") + name_of(child))) bench.select(child.id);
        tip("Up arrow goes to the first child, and Tab to a sibling");
    }
    if (limb.child_count > limb.children.size())
        faint(fmt::format("and {} more", limb.child_count - limb.children.size()));
}

void limb_details(Workbench& bench, const LimbReport& limb) {
    heading(
        fmt::format("{} of plant {} ({})", name_of(limb.self), index_of(limb.self.id.plant), limb.species));
    if (button("Cut it off", "With all it bears (Delete)"))
        bench.act(CutLimb{{limb.self.id.plant, limb.self.id.serial}});
    relatives(bench, limb);
    heading("Last changed by");
    if (limb.changes.empty()) faint("No rule so far.");
    for (const auto& [rule, tick] : limb.changes) {
        text(rule);
        ImGui::SameLine(em(10.5F));
        faint(fmt::format("tick {}", tick));
    }
    heading("Attributes");
    for (const LimbReport::Value& value : limb.values) {
        if (choice(value.name, value.name == bench.picture().colour_by()) &&
            std::ranges::count(bench.status().colourings, value.name) > 0)
            bench.colour_by(value.name == bench.picture().colour_by() ? "" : value.name);
        tip(value.meaning.empty() ? "Click to colour by it" : value.meaning);
        ImGui::SameLine(em(10.5F));
        text(fmt::format("{:.5g} {}", value.value, value.unit == "degrees" ? "°" : ""));
    }
}

}  // namespace

void limb_tab(Workbench& bench) {
    colouring_choice(bench);
    ImGui::Separator();
    if (const std::optional<LimbReport>& limb = bench.status().limb) {
        limb_details(bench, *limb);
    } else {
        faint(bench.selection() ? "The limb that you chose is not there in this tick."
                                : "With the Inspect tool, click a limb to see its attributes, its relatives "
                                  "and the rules that shaped it.");
    }
}

void rules_tab(Workbench& bench) {
    const LabStatus& status = bench.status();
    faint("How often each rule has changed a limb. Switch one off to see what it does.");
    const std::string* species = nullptr;
    int row = 0;
    for (const RuleTally& rule : status.rules) {
        if (species == nullptr || *species != rule.species) heading(rule.species);
        species = &rule.species;
        bool is_on = !status.version->is_switched_off(rule.species, rule.name);
        ImGui::PushID(row++);
        if (ImGui::Checkbox("", &is_on)) bench.act(SwitchRule{rule.species, rule.name, is_on});
        ImGui::PopID();
        ImGui::SameLine();
        text(rule.name);
        const std::string count = rule.fired == 0 ? "never" : std::to_string(rule.fired);
        at_right(ImGui::CalcTextSize(count.c_str()).x + 1);
        ImGui::TextDisabled("%s", count.c_str());
    }
}

}  // namespace meristem::detail
