#include <meristem/framework/detail/engine/division.h>

namespace meristem::detail {

Division::Division(std::size_t parts, std::vector<Load> loads) {
    divide({}, parts, loads);
}

void Division::divide(const Plot& plot, std::size_t parts, std::span<Load> loads) {
    if (parts == 1 || loads.size() < 2) {
        plots_.push_back(plot);
        plots_.insert(plots_.end(), parts - 1, Plot{0, 0, 0, 0});
        return;
    }
    const auto spread = [&](double Vec3::*axis) {
        const auto [least, most] =
            std::ranges::minmax(loads, {}, [&](const Load& load) { return load.place.*axis; });
        return most.place.*axis - least.place.*axis;
    };
    const bool is_across_x = spread(&Vec3::x) >= spread(&Vec3::z);
    const auto along = [&](const Load& load) { return is_across_x ? load.place.x : load.place.z; };
    std::ranges::stable_sort(loads, {}, along);

    const std::size_t low_parts = parts / 2;
    double wanted = 0;
    for (const Load& load : loads)
        wanted += load.weight * static_cast<double>(low_parts) / static_cast<double>(parts);
    std::size_t count = 1;
    for (double taken = loads.front().weight;
         count + 1 < loads.size() && taken + loads[count].weight / 2 < wanted; ++count)
        taken += loads[count].weight;
    // Plants in a row across the border stay together.
    const std::span row(std::ranges::lower_bound(loads, along(loads[count]), {}, along),
                        std::ranges::upper_bound(loads, along(loads[count]), {}, along));
    const auto before = static_cast<std::size_t>(row.begin() - loads.begin());
    count = before > 0 && (row.end() == loads.end() || count - before <= row.size() / 2)
                ? before
                : before + row.size();
    if (count == loads.size()) return divide(plot, parts, {});

    const double border = along(loads[count - 1]) / 2 + along(loads[count]) / 2;
    Plot low = plot;
    Plot high = plot;
    (is_across_x ? low.high_x : low.high_z) = (is_across_x ? high.low_x : high.low_z) = border;
    divide(low, low_parts, loads.first(count));
    divide(high, parts - low_parts, loads.subspan(count));
}

Rank Division::owner_of(const Vec3& place) const {
    const auto found = std::ranges::find_if(plots_, [&](const Plot& plot) { return plot.holds(place); });
    return found == plots_.end() ? Rank::first : static_cast<Rank>(found - plots_.begin());
}

}  // namespace meristem::detail
