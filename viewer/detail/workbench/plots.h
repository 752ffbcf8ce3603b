#pragma once

#include <meristem/viewer/detail/workbench/lab_thread.h>

namespace meristem::detail {

/// The measures of the ticks that have been seen. A long run is thinned out, so its memory stays flat.
class Plots {
public:
    static constexpr std::size_t most_samples = 2000;
    static constexpr std::size_t most_lines = 8;

    struct Line {
        std::string group;
        std::vector<osg::Vec2d> points;  ///< Time and value.
    };
    struct Plot {
        std::string name;
        std::vector<Line> lines;
    };

    void add(PlotSample sample);
    void forget_from(Tick tick);
    [[nodiscard]] const std::vector<Plot>& plots() const;

private:
    std::map<Tick, PlotSample> samples_;
    mutable std::optional<std::vector<Plot>> plots_;
};

}  // namespace meristem::detail
