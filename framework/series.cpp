#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/series.h>

#include <fmt/format.h>

#include <algorithm>
#include <ostream>

namespace meristem {

void Series::record(const Scene& scene, const World& world) {
    calendar_ = world.settings().calendar;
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
    // A measure of that name keeps it.
    std::string date = "date";
    while (places_.contains(date)) date += '_';
    out << "tick,time" << (calendar_ ? "," + date : "");
    const bool shows_hours = calendar_ && std::ranges::any_of(rows_, [this](const Row& row) {
                                 return calendar_->text_at(row.time) == calendar_->text_at(row.time, true);
                             });
    for (const std::string& column : columns_) out << ',' << detail::text_cell(column);
    out << '\n';
    for (const auto& [tick, time, values] : rows_) {
        out << fmt::format("{},{}", tick, time);
        if (calendar_) out << ',' << calendar_->text_at(time, shows_hours);
        for (std::size_t i = 0; i < columns_.size(); ++i)
            out << (i < values.size() && values[i] ? fmt::format(",{}", *values[i]) : ",");
        out << '\n';
    }
}

}  // namespace meristem
