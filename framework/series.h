#pragma once

#include <meristem/framework/scene.h>

#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace meristem {

/// A scene's measures over time.
class Series {
public:
    /// Adds a row for the world's present tick.
    void record(const Scene& scene, const World& world);

    /// Writes CSV: tick, time, the date if the scene has a calendar, then a column for each measure, or
    /// `measure.group` for each of its groups. A cell is empty where there was nothing to take an extreme or
    /// mean of, or the plant did not exist yet.
    void write(std::ostream& out) const;

private:
    struct Row {
        Tick tick = 0;
        double time = 0.0;
        std::vector<std::optional<double>> values;
    };

    std::vector<std::string> columns_;
    std::map<std::string, std::size_t> places_;
    std::vector<Row> rows_;
    std::optional<Calendar> calendar_;
};

}  // namespace meristem
