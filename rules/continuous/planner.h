#pragma once

#include <meristem/rules/continuous/integrator.h>

#include <deque>
#include <vector>

namespace meristem::detail {

struct Firing {
    Slot slot{};
    const Law* law = nullptr;
    std::size_t event = 0;
    bool is_undefined = false;  ///< The condition is NaN.
};

/// How a group's future goes, up to the first thing that happens to it.
struct Prediction {
    Sample end;
    /// It ends at an event or a switch, rather than with the tick.
    bool is_cut_short = false;
    std::vector<Firing> firings;
    Slot switched{};  ///< A limb on which a comparison switched, if any did.
};

/// Finds the first moment at which any of a group's conditions holds.
///
/// It halves each step of the integrator for as long as interval arithmetic cannot rule a condition out,
/// earlier half first. So a condition that holds only briefly is found, however long the tick.
class Planner {
public:
    /// Both throw Integrator::Failure.
    void look_ahead(Group& group, double tick_end, Prediction& prediction);
    void advance(Group& group, double position, Sample& sample);

private:
    using Suspects = std::vector<const Group::Member*>;

    struct Level {
        Sample middle;
        Suspects suspects;
        int false_alarms = 0;
    };

    enum class Verdict { impossible, possible, unknown };

    bool search(const Sample& from, const Sample& to, const Suspects& suspects, std::size_t depth,
                Prediction& prediction);
    Verdict assess(const Group::Member& member, const Sample& from, const Sample* middle, const Sample& to);
    /// The first event that holds at `to`; the number of events for a switch alone.
    std::optional<Firing> first_due(const Group::Member& member, const Sample& from, const Sample& to);
    bool stop_at(const Sample& from, const Sample& to, const Suspects& suspects, Prediction& prediction);

    Group* group_ = nullptr;
    Integrator integrator_;
    std::deque<Level> levels_;
    Suspects everyone_;
    Sample from_, to_, just_after_;
    std::vector<Interval> bounds_;
};

}  // namespace meristem::detail
