#include <meristem/viewer/detail/workbench/plots.h>

#include <algorithm>

namespace meristem::detail {

void Plots::add(PlotSample sample) {
    plots_.reset();
    std::map<std::string, std::size_t> lines;
    std::erase_if(sample.values, [&](const Measurement& value) { return ++lines[value.name] > most_lines; });
    const Tick tick = sample.tick;
    samples_[tick] = std::move(sample);
    if (samples_.size() <= most_samples) return;
    const Tick spacing = 2 * (samples_.rbegin()->first - samples_.begin()->first) / Tick{most_samples} + 1;
    Tick due = 0;
    std::erase_if(samples_, [&](const auto& entry) {
        if (entry.first < due) return entry.first != tick;
        due = entry.first + spacing;
        return false;
    });
}

void Plots::forget_from(Tick tick) {
    plots_.reset();
    samples_.erase(samples_.lower_bound(tick), samples_.end());
}

const std::vector<Plots::Plot>& Plots::plots() const {
    if (plots_) return *plots_;
    std::vector<Plot>& all = plots_.emplace();
    for (const auto& [tick, sample] : samples_) {
        for (const auto& [name, group, value] : sample.values) {
            auto plot = std::ranges::find(all, name, &Plot::name);
            if (plot == all.end()) plot = all.insert(plot, {name, {}});
            auto line = std::ranges::find(plot->lines, group, &Line::group);
            if (line == plot->lines.end()) line = plot->lines.insert(line, {group, {}});
            if (value) line->points.emplace_back(sample.time, *value);
        }
    }
    return all;
}

}  // namespace meristem::detail
