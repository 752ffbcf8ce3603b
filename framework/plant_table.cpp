#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/plant_labels.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/plant_table.h>

#include <fmt/format.h>

#include <numbers>
#include <ostream>

namespace meristem {
namespace {

using detail::PlantState;

constexpr double breast_height = 1.3;

std::optional<Part> wood_of(const Limb& limb) {
    thread_local Sketch sketch(Sketch::Purpose::measuring);
    sketch.clear();
    limb.draw(sketch);
    if (sketch.parts().empty()) return std::nullopt;
    const Part& body = sketch.parts().front();
    const bool is_round = body.form == Form::tube || body.form == Form::cylinder;
    return is_round && body.length == limb.length() && body.base == Vec3{} && body.orientation == Rotation{}
               ? std::optional(body)
               : std::nullopt;
}

std::string row_of(const PlantState& state) {
    const Plant& plant = state.facade();
    const PlantSize size(plant);
    return fmt::format("{},{},{},{},{},{},{},{},{},{},{}", detail::index_of(plant.id()),
                       detail::text_cell(plant.species()), plant.position().x + 0.0, plant.position().z + 0.0,
                       plant.age(), plant.size(), size.height, size.dbh, size.crown_width, size.wood_volume,
                       size.leaf_area);
}

}  // namespace

PlantSize::PlantSize(const Plant& plant) {
    if (plant.size() == 0) return;
    const PlantState& state = PlantState::of(plant);
    std::vector<Slot> slots;
    state.tree().append_subtree(ground, slots);
    const double foot = plant.position().y;
    Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high = low * -1;
    // A stem counts where it first gets there. Twigs that hang down and rise again are no stems.
    detail::SlotSet has_passed;
    for (const Slot slot : std::span(slots).subspan(1)) {
        const Limb& limb = *state.limb(slot);
        const Vec3 tip = limb.tip();
        low = {std::min(low.x, tip.x), 0, std::min(low.z, tip.z)};
        high = {std::max(high.x, tip.x), std::max(high.y, tip.y), std::max(high.z, tip.z)};
        leaf_area += limb.leaf_area();
        const bool starts_above = has_passed.contains(state.tree().parent(slot));
        const bool reaches = !starts_above && tip.y - foot >= breast_height - 1e-9;
        if (starts_above || reaches) has_passed.insert(slot);
        const std::optional<Part> wood = wood_of(limb);
        if (!wood) continue;
        const double taper = wood->taper;
        wood_volume +=
            std::numbers::pi * wood->radius * wood->radius * wood->length * (1 + taper + taper * taper) / 3;
        if (!reaches) continue;
        const double along = std::min((foot + breast_height - limb.base().y) / (tip.y - limb.base().y), 1.0);
        const double diameter = 2 * wood->radius * std::lerp(1.0, taper, along);
        dbh = std::sqrt(dbh * dbh + diameter * diameter);
    }
    height = high.y - foot;
    crown_width = ((high.x - low.x) + (high.z - low.z)) / 2;
}

PlantTable::PlantTable(const Scene& scene, const World& world)
    : columns{"plant",  "species", "x",           "z",           "age",      "limbs",
              "height", "dbh",     "crown_width", "wood_volume", "leaf_area"} {
    detail::WorldState& state = detail::WorldState::of(world);
    state.sync_members();
    const detail::SceneContents& version =
        detail::EventQueue::of(state).revised_or(detail::SceneContents::of(scene));
    std::vector<const PlantState*> living;
    std::ranges::copy_if(state.plants(), std::back_inserter(living),
                         [](const PlantState* plant) { return plant->tree().size() > 0; });
    std::vector<std::pair<PlantId, std::string>> own(living.size());
    state.threads().run(living.size(), [&](std::size_t i) {
        own[i] = {living[i]->id(), row_of(*living[i])};
    });

    for (const detail::Measure& measure : version.measures) {
        if (!measure.is_by_plant()) continue;
        columns.push_back(measure.name());
        std::vector<Measurement> results;
        measure.take(world, results);
        std::map<std::string, std::optional<double>> by_plant;
        for (const Measurement& result : results) by_plant[result.group] = result.value;
        for (auto& [plant, row] : own) {
            const std::optional<double> value = by_plant[std::to_string(detail::index_of(plant))];
            row += value ? fmt::format(",{}", *value) : ",";
        }
    }
    const detail::PlantLabels labels(&detail::SceneContents::of(scene));
    columns.insert(columns.end(), labels.names().begin(), labels.names().end());
    for (std::size_t i = 0; i < living.size(); ++i) own[i].second += labels.cells_of(*living[i]);
    own = state.collectives().gather(std::move(own));
    std::ranges::sort(own);
    for (auto& [plant, row] : own) rows.push_back(std::move(row));
}

void PlantTable::write(std::ostream& out) const {
    out << detail::header_line(columns);
    for (const std::string& row : rows) out << row << '\n';
}

}  // namespace meristem
