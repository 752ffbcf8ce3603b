#pragma once

#include <meristem/framework/detail/base/collectives.h>

#include "commands.h"
#include "outputs.h"
#include "progress_bar.h"

#include <chrono>
#include <optional>

namespace meristem::cli {

/// One run of a scene, with the files that were asked for.
class Run {
public:
    Run(const Arguments& arguments, const Scene& scene, Tick last);

    [[nodiscard]] World& world() const { return world_; }
    void grow_to(Tick tick);
    Result finish(const Outputs::Pictures& pictures = {},
                  const std::optional<FrameCost>& frame = std::nullopt);

private:
    using Stopwatch = std::chrono::steady_clock;

    [[nodiscard]] bool is_tick_too_long_to_wait_for() const;
    bool tick_unless_interrupted();

    const Arguments& arguments_;
    const Scene& scene_;
    Tick last_;
    Stopwatch::time_point began_ = Stopwatch::now();
    Stopwatch::time_point tick_began_;
    World& world_;
    std::optional<ProgressBar> progress_;
    Outputs outputs_;
    detail::Collectives collectives_{arguments_.options.team};
};

/// A whole one.
[[nodiscard]] Result run(const Arguments& arguments, const Scene& scene, Tick last);

}  // namespace meristem::cli
