#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/series.h>

#include <fmt/format.h>

#include <ostream>

namespace meristem {

void Series::record(const Scene& scene, const World& world) {
    Row row{world.ticks(), world.time(), {}};
    for (const Measurement& measurement : scene.measure(world)) {
        const auto [place, is_new] = places_.try_emplace(measurement.label(), columns_.size());
        if (is_new) columns_.push_back(measurement.label());
        row.values.resize(columns_.size());
        row.values[place->second] = measurement.value;
    }
    rows_.push_back(std::move(row));
}

void Series::write(std::ostream& out) const {
    out << "tick,time";
    for (const std::string& column : columns_) out << ',' << detail::text_cell(column);
    out << '\n';
    for (const auto& [tick, time, values] : rows_) {
        out << fmt::format("{},{}", tick, time);
        for (std::size_t i = 0; i < columns_.size(); ++i)
            out << (i < values.size() && values[i] ? fmt::format(",{}", *values[i]) : ",");
        out << '\n';
    }
}

}  // namespace meristem
