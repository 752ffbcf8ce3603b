#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/formats/limb_columns.h>
#include <meristem/framework/detail/scene/plant_labels.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/limb_table.h>

#include <fmt/compile.h>
#include <fmt/format.h>

#include <ostream>
#include <set>
#include <sstream>

namespace meristem {
namespace {

using detail::index_of;
using detail::PlantState;

void write_rows(const PlantState& plant, const std::set<std::string>& names,
                const detail::PlantLabels& labels, std::ostream& out) {
    const std::string ending = labels.cells_of(plant) + '\n';
    std::vector<std::optional<AttributeId>> attributes;
    attributes.reserve(names.size());
    for (const std::string& name : names) attributes.push_back(plant.kinds().find_attribute(name));

    fmt::memory_buffer row;
    const auto number = [&row](auto value) { fmt::format_to(fmt::appender(row), FMT_COMPILE(",{}"), value); };
    for (const Limb& limb : plant.facade().limbs()) {
        const LimbId id = limb.id();
        row.clear();
        fmt::format_to(fmt::appender(row), FMT_COMPILE("{},{},"), index_of(id.plant), index_of(id.serial));
        if (const Limb* parent = limb.parent()) row.append(std::to_string(index_of(parent->id().serial)));
        row.append("," + detail::text_cell(limb.kind()));
        number(limb.level());
        number(limb.order());
        const Vec3 tip = limb.tip();
        for (const double value : {limb.age(), limb.length(), limb.radius(), tip.x, tip.y, tip.z})
            number(value + 0.0);
        for (const auto& attribute : attributes) {
            if (attribute && plant.kinds()[plant.kind(id.slot)].fields[*attribute].present) {
                number(plant.get(*attribute, id.slot));
            } else {
                row.push_back(',');
            }
        }
        row.append(ending);
        out.write(row.data(), static_cast<std::streamsize>(row.size()));
    }
}

// A few plants at a time go to the first process, which writes them in order.
void write_rows_together(const detail::WorldState& world, const std::set<std::string>& names,
                         const detail::PlantLabels& labels, std::ostream& out) {
    const std::size_t plants_in_round = 16 * world.collectives().size();
    const std::size_t count = world.plants().headers.size();
    for (std::size_t first = 0; first < count; first += plants_in_round) {
        std::vector<std::pair<PlantId, std::string>> texts;
        for (std::size_t i = first; i < std::min(first + plants_in_round, count); ++i) {
            const PlantState* plant = world.plants()[static_cast<PlantId>(i)];
            if (plant == nullptr) continue;
            std::ostringstream rows;
            rows.exceptions(std::ios::badbit);  // Or a lack of memory would cut it short in silence.
            write_rows(*plant, names, labels, rows);
            texts.emplace_back(plant->id(), rows.str());
        }
        texts = world.collectives().gather(std::move(texts));
        std::ranges::sort(texts);
        for (const auto& [plant, rows] : texts) out << rows;
    }
}

}  // namespace

void write_limb_table(const World& world, std::ostream& out) {
    detail::WorldState& state = detail::WorldState::of(world);
    const std::set<std::string> own_names = detail::other_attributes(state);
    const std::vector<std::string> pooled =
        state.collectives().pool(std::vector(own_names.begin(), own_names.end()));
    const std::set<std::string> names(pooled.begin(), pooled.end());
    const detail::PlantLabels labels(detail::EventQueue::of(state).version().get());
    std::vector<std::string> header{"plant", "id",     "parent", "kind", "level", "order",
                                    "age",   "length", "radius", "x",    "y",     "z"};
    header.insert(header.end(), names.begin(), names.end());
    header.insert(header.end(), labels.names().begin(), labels.names().end());
    out << detail::header_line(header);
    if (state.collectives().is_divided()) return write_rows_together(state, names, labels, out);
    for (const auto& plant : state.plants()) write_rows(*plant, names, labels, out);
}

}  // namespace meristem
