#include <meristem/framework/detail/export/limb_columns.h>
#include <meristem/framework/detail/text/csv_cell.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/limb_table.h>

#include <fmt/compile.h>
#include <fmt/format.h>

#include <ostream>
#include <set>

namespace meristem {
namespace {

using detail::AttributeId;
using detail::index_of;
using detail::PlantState;

void write_rows(const PlantState& plant, const std::set<std::string>& names, std::ostream& out) {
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
        row.push_back('\n');
        out.write(row.data(), static_cast<std::streamsize>(row.size()));
    }
}

}  // namespace

void write_limb_table(const World& world, std::ostream& out) {
    const detail::WorldState& state = detail::WorldState::of(world);
    const std::set<std::string> names = detail::other_attributes(state);
    out << "plant,id,parent,kind,level,order,age,length,radius,x,y,z";
    for (const std::string& name : names) out << ',' << name;
    out << '\n';
    for (const auto& plant : state.plants()) write_rows(*plant, names, out);
}

}  // namespace meristem
