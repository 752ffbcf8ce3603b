#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/listed_places.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

double spread_of(const std::vector<double>& values) {
    return std::ranges::max(values) - std::ranges::min(values);
}

// Real ground is seldom steep, and plants seldom stand far above it.
bool is_likely_on_ground(const std::vector<double>& ys, double along_x, double along_z, bool is_moved) {
    const double along_y = spread_of(ys);
    const double plot = std::max(along_x, along_z);
    const bool is_aloft = !is_moved && std::ranges::min(ys) > std::max(plot, 10.0);
    return along_y > 0.5 * plot || (along_y > along_z && along_y > 0.2 * along_x) || is_aloft;
}

bool states_z_up(const Node& entry) {
    const Node* up = entry.find("up");
    if (up == nullptr || up->text("y or z") == "y") return false;
    if (up->scalar != "z") up->fail(unknown_name("upward axis", up->scalar, {"y", "z"}));
    return true;
}

}  // namespace

std::vector<Vec3> read_listed_places(const Node& entry, const CsvTable& table) {
    const bool is_z_up = states_z_up(entry);
    const char* const across = is_z_up ? "y" : "z";
    const char* const upward = is_z_up ? "z" : "y";
    if (!table.has(across)) {
        throw InvalidInput(table.header_place(),
                           is_z_up ? "there is no column 'y'; with 'up: z', x and y lie on the ground"
                                   : "there is no column 'z'; x and z lie on the ground, and y is up; if the "
                                     "file's x and y lie on the ground, add 'up: z' to its entry of plants");
    }
    const std::vector<double> xs = table.numbers("x");
    const std::vector<double> heights =
        table.has(upward) ? table.numbers(upward) : std::vector<double>(xs.size());
    const std::vector<double> depths = table.numbers(across);

    const bool is_moved = entry.find("at") != nullptr;
    const auto [lowest, highest] = std::ranges::minmax(heights);
    if (entry.find("up") == nullptr &&
        is_likely_on_ground(heights, spread_of(xs), spread_of(depths), is_moved)) {
        warn(table.heading("y").where,
             fmt::format(
                 "x and z lie on the ground, and y is up, so these plants stand {} to {} above it; add "
                 "'up: z' to the entry of plants if the file's z is up, or 'up: y' if this is meant",
                 lowest, highest));
    }
    if (is_z_up && !is_moved && lowest > 0) {
        note(table.heading("z").where,
             fmt::format("this column puts every plant's foot {} to {} above the ground; if it holds their "
                         "heights or altitudes, give it another name",
                         lowest, highest));
    }

    // A quarter turn about x, which does not mirror the plot as swapping two axes would.
    std::vector<Vec3> places;
    places.reserve(xs.size());
    for (std::size_t row = 0; row < xs.size(); ++row)
        places.push_back({xs[row], heights[row], is_z_up ? 0 - depths[row] : depths[row]});
    return places;
}

}  // namespace meristem::detail
