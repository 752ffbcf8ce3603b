#pragma once

#include <meristem/framework/detail/expression/interval.h>
#include <meristem/framework/detail/expression/program.h>

#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

struct Workspace;

/// Says how long a rule can sleep on a limb, provided that nothing it reads of the limbs changes.
class Forecast {
public:
    Forecast() = default;
    Forecast(const Forecast&) = delete;
    Forecast& operator=(const Forecast&) = delete;
    virtual ~Forecast() = default;

    /// Fills `workspace.due` with the first tick, from the present one on, in which the rule might act on
    /// each limb. Too early is harmless. If the frame has no totals, they may be anything.
    virtual void find_due(const Frame& frame, std::span<const Slot> slots, Workspace& workspace) const = 0;
};

/// Which moments decide whether a rule acts in a tick.
enum class Span { end_of_tick, whole_tick, two_ticks };

/// For a rule that acts only when `acts` is not 0. It bounds that term over stretches of future ticks by
/// interval arithmetic, and searches for the longest stretch in which it stays 0, so any wording works:
/// `age == 5 and chance(p)`, `tick % 7 == 0`, `min(1, age / 50) != shade`.
[[nodiscard]] std::shared_ptr<const Forecast> expression_forecast(const Terms& terms, Term acts,
                                                                  Span span = Span::end_of_tick);

/// For a rule that has declared the ages and times that it compares with.
[[nodiscard]] std::shared_ptr<const Forecast> threshold_forecast(const Dependencies& dependencies);

/// Limbs born together tend to share one answer, across plants too.
struct ForecastMemo {
    struct Entry {
        const Forecast* forecast = nullptr;
        Tick now = 0;
        std::optional<WorldTotals> totals;
        std::vector<double> inputs;
        Tick due = 0;
    };
    std::vector<Entry> entries;
    std::vector<double> inputs;
    std::vector<Interval> bounds;
};

}  // namespace meristem::detail
