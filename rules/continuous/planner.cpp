#include <meristem/rules/continuous/planner.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Where bounds stay loose, as for two values that run side by side, the search would try every moment.
// Past these limits it follows only conditions that hold at the end of a stretch.
constexpr int most_false_alarms = 32;
constexpr std::size_t deepest_blind_search = 4;
// In instants.
constexpr double resolution = 1e-4;

}  // namespace

void Planner::advance(Group& group, double position, Sample& sample) {
    integrator_.begin(group);
    for (double reached = group.start().position; reached < position;) reached = integrator_.step(position);
    integrator_.sample(position, sample);
}

void Planner::look_ahead(Group& group, double tick_end, Prediction& prediction) {
    const double start = group.start().position;
    const double end = std::max(start, tick_end);
    prediction.is_cut_short = false;
    prediction.firings.clear();
    if (!group.has_conditions()) return advance(group, end, prediction.end);

    group_ = &group;
    everyone_.clear();
    for (const Group::Member& member : group.members()) {
        if (member.law->has_conditions) everyone_.push_back(&member);
    }
    integrator_.begin(group);
    integrator_.sample(start, from_);
    if (stop_at(from_, from_, everyone_, prediction)) return;
    prediction.end = from_;
    // What happens at the very end of a tick belongs to it, on whichever side rounding puts it.
    const double limit = tick_end + instant_at(tick_end);
    while (from_.position < limit) {
        integrator_.sample(integrator_.step(limit), to_);
        for (Level& level : levels_) level.false_alarms = 0;
        if (search(from_, to_, everyone_, 0, prediction)) return;
        if (from_.position < end && end <= to_.position) integrator_.sample(end, prediction.end);
        std::swap(from_, to_);
    }
}

Planner::Verdict Planner::assess(const Group::Member& member, const Sample& from, const Sample* middle,
                                 const Sample& to) {
    group_->bound_conditions(member, from, middle, to, bounds_);
    Verdict verdict = Verdict::impossible;
    for (const std::size_t condition : member.law->conditions.outputs) {
        if (bounds_[condition].is_unknown()) {
            verdict = Verdict::unknown;
        } else if (!bounds_[condition].is_false()) {
            return Verdict::possible;
        }
    }
    return verdict;
}

bool Planner::search(const Sample& from, const Sample& to, const Suspects& suspects, std::size_t depth,
                     Prediction& prediction) {
    if (to.position - from.position <= resolution * instant_at(to.position))
        return stop_at(from, to, suspects, prediction);
    if (depth == levels_.size()) levels_.emplace_back();
    Level& level = levels_[depth];
    const double middle = (from.position + to.position) / 2;
    // A single limb's closed forms are monotonic, so their ends bound them.
    const bool may_curve = !group_->integrated().empty() || group_->members().size() > 1;
    if (may_curve) integrator_.sample(middle, level.middle);

    level.suspects.clear();
    for (const Group::Member* member : suspects) {
        const Verdict verdict = assess(*member, from, may_curve ? &level.middle : nullptr, to);
        if (verdict == Verdict::impossible) continue;
        const bool trusted = level.false_alarms < most_false_alarms &&
                             (verdict == Verdict::possible || depth < deepest_blind_search);
        if (trusted || first_due(*member, to, to)) level.suspects.push_back(member);
    }
    if (level.suspects.empty()) return false;
    if (!may_curve) integrator_.sample(middle, level.middle);
    if (search(from, level.middle, level.suspects, depth + 1, prediction) ||
        search(level.middle, to, level.suspects, depth + 1, prediction)) {
        return true;
    }
    ++level.false_alarms;
    return false;
}

std::optional<Firing> Planner::first_due(const Group::Member& member, const Sample& from, const Sample& to) {
    const Law& law = *member.law;
    const bool lenient = &from != &to && std::ranges::find(law.bars, true) != law.bars.end();
    if (lenient) group_->bound_conditions(member, from, nullptr, to, bounds_);
    const std::span<const double> registers =
        group_->conditions(member, to, lenient ? bounds_ : std::span<const Interval>{});
    for (std::size_t event = 0; event < law.events.size(); ++event) {
        const double holds = registers[law.conditions.outputs[event]];
        if (holds != 0) return Firing{member.slot, &law, event, std::isnan(holds)};
    }
    if (registers[law.conditions.outputs.back()] == 1) return Firing{member.slot, &law, law.events.size()};
    return std::nullopt;
}

bool Planner::stop_at(const Sample& from, const Sample& to, const Suspects& suspects,
                      Prediction& prediction) {
    if (std::ranges::none_of(suspects, [&](const Group::Member* member) {
            return first_due(*member, from, to).has_value();
        })) {
        return false;
    }
    // All that falls within the same instant happens together, and on one limb the first listed wins.
    integrator_.sample(to.position + instant_at(to.position), just_after_);
    for (const Group::Member* member : everyone_) {
        std::optional<Firing> firing = first_due(*member, from, to);
        const std::optional<Firing> tie = first_due(*member, to, just_after_);
        if (tie && !tie->is_undefined && (!firing || tie->event < firing->event)) firing = tie;
        if (!firing) continue;
        if (firing->event < member->law->events.size()) {
            prediction.firings.push_back(*firing);
        } else {
            prediction.switched = member->slot;
        }
    }
    prediction.end = to;
    prediction.is_cut_short = true;
    return true;
}

}  // namespace meristem::detail
