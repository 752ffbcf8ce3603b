#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/rules/continuous/plans.h>
#include <meristem/rules/continuous/scheduler.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// One instant may hold this many events, and ten more for each limb that the plant had at its start.
constexpr std::size_t longest_cascade = 100'000;
// Among coupled limbs each round of events plans them all again, so there a cascade is given up sooner: once
// it has had time to cross the plant twice, and has planned this many limbs.
constexpr std::size_t dearest_cascade = 2'000'000;
// Of one plant in a tick, and a hundred more for each of its limbs.
constexpr std::size_t most_events = 2'000'000;

// Has the plant, and so limbs' ages and births, go by another clock for a while.
class ClockLoan {
public:
    ClockLoan(PlantState& plant, const Clock& clock) : plant_(plant), own_(plant.clock()) {
        plant.use_clock(clock);
    }
    ClockLoan(const ClockLoan&) = delete;
    ClockLoan& operator=(const ClockLoan&) = delete;
    ~ClockLoan() { plant_.use_clock(own_); }

private:
    PlantState& plant_;
    const Clock& own_;
};

// The events of one instant, and how things stood when it began.
struct Cascade {
    double start = -1.0;
    std::size_t limbs = 0;
    std::size_t planned = 0;
    std::size_t events = 0;
    std::size_t rounds = 0;
};

class Scheduler {
public:
    Scheduler(const EquationSystem& system, PassState& pass)
        : system_(system),
          equations_(system.equations()),
          pass_(pass),
          plant_(pass.plant),
          clock_(*pass.frame.clock),
          plans_(system, pass) {}

    void run() {
        std::vector<Slot> latecomers;
        plant_.newborn().append_to(latecomers);
        plans_.begin(pass_.slots);
        follow_events();
        if (!latecomers.empty()) {
            now_ = std::max(now_, clock_.position());
            renew(latecomers);
            follow_events();
        }
        plans_.finish();
    }

private:
    void follow_events() {
        while (const std::optional<double> first = plans_.next_stop()) {
            firings_.clear();
            const double last = *first + instant_at(*first);
            for (auto stop = first; stop && *stop <= last; stop = plans_.next_stop()) {
                now_ = std::max(now_, *stop);
                plans_.take_next(firings_);
            }
            watch_for_cascade();
            count_events();
            // Ages are whole numbers of ticks where they should be, whatever the rounding.
            const double nearest = std::min(std::round(now_), clock_.position());
            const double birth = std::abs(now_ - nearest) <= 2 * instant_at(now_)
                                     ? nearest
                                     : std::min(now_, clock_.position());
            now_ = std::max(now_, birth);
            happen(birth);
        }
    }

    void watch_for_cascade() {
        if (now_ > cascade_.start + 1000 * instant_at(now_))
            cascade_ = {now_, plant_.tree().size(), plans_.limbs_planned()};
        cascade_.events += std::max<std::size_t>(firings_.size(), 1);
        const bool is_long = cascade_.events > longest_cascade + 10 * cascade_.limbs;
        const bool is_dear = ++cascade_.rounds > 100 + 2 * cascade_.limbs &&
                             plans_.limbs_planned() > cascade_.planned + dearest_cascade;
        if (!is_long && !is_dear) return;
        const std::string time = fmt::format("{:.6g}", clock_.duration(now_));
        if (firings_.empty()) {
            const Slot slot = plans_.last_switch();
            const RuleId rule = system_.law(plant_.kind(slot), plant_.kinds())->switching_rule;
            throw rule_error(
                plant_, rule,
                fmt::format("a condition in its rates switches back and forth endlessly at time {}, on {}; "
                            "to hold a value at a limit, fade the rate out as it nears it",
                            time, plant_.describe(slot)));
        }
        throw rule_error(plant_, statement(firings_.back()).rule,
                         fmt::format("an endless cascade of events at time {}, on {}; an event has to make "
                                     "its own condition false, "
                                     "on its limb and on those that it bears",
                                     time, plant_.describe(firings_.back().slot)));
    }

    void count_events() {
        events_ += firings_.size();
        if (firings_.empty() || events_ <= most_events + 100 * plant_.tree().size()) return;
        throw rule_error(
            plant_, statement(firings_.back()).rule,
            fmt::format("more than {} events in one tick, the last on {}; if that is meant, use a smaller dt",
                        events_ - 1, plant_.describe(firings_.back().slot)));
    }

    static const EventStatement& statement(const Firing& firing) { return *firing.law->events[firing.event]; }

    void happen(double birth) {
        std::ranges::sort(firings_, {},
                          [this](const Firing& firing) { return plant_.tree().serial(firing.slot); });
        for (const Firing& firing : firings_) bring_relatives_up_to_date(firing);
        // So far, only growth that the plans foresaw has woken anything.
        pass_.agenda.awake.clear();

        const Clock at_event = clock_.between(now_, now_);
        const Clock at_birth = clock_.between(birth, birth);
        const ClockLoan loan(plant_, at_birth);
        for (const Firing& firing : firings_) queue(firing, at_event);
        woken_.clear();
        for (auto& [rule, edits] : edits_) {
            const bool bears = !edits.births.empty();
            commit_rule(plant_, rule, edits, pass_.workspace);
            if (!bears) continue;
            woken_.insert(woken_.end(), pass_.workspace.born.begin(), pass_.workspace.born.end());
            plant_.credit(rule, pass_.workspace.born);
        }
        pass_.agenda.awake.append_to(woken_);
        renew(woken_);
    }

    void renew(std::span<const Slot> woken) {
        plant_.turn.visited += woken.size();
        plans_.renew(woken, now_);
        pass_.agenda.awake.clear();
    }

    void bring_relatives_up_to_date(const Firing& firing) {
        woken_.clear();
        if (statement(firing).reads_parent)
            append_relatives(plant_.tree(), firing.slot, Whose::parent, woken_);
        if (statement(firing).reads_children)
            append_relatives(plant_.tree(), firing.slot, Whose::children, woken_);
        for (const Slot relative : woken_) plans_.retire(relative, now_);
    }

    void queue(const Firing& firing, const Clock& clock) {
        const EventStatement& event = statement(firing);
        const Slot slot = firing.slot;
        if (firing.is_undefined)
            throw rule_error(plant_, event.rule,
                             "an event's condition meets a NaN on " + plant_.describe(slot));
        const double count = plant_.column(equations_.event_count)[slot];
        const Frame frame{&plant_, &clock, pass_.frame.random_key, {}, static_cast<Tick>(count)};
        PassState state{plant_,          pass_.agenda, edits_[event.rule],
                        pass_.workspace, frame,        std::span(&slot, 1)};
        const std::size_t earlier_births = state.edits.births.size();
        on_behalf_of(plant_, event.rule, [&] {
            if (event.effect.action) return event.effect.action->queue(state, state.slots);
            Context context = Pass(state).context(*plant_.limb(slot));
            event.effect.callback(plant_.edit(slot), context);
        });
        ++plant_.agendas[event.rule].fired;
        plant_.credit(event.rule, std::span(&slot, 1));

        // The count redraws every threshold. Waiting times have no memory, so the hazards can start again.
        plant_.set(equations_.event_count, slot, count + 1);
        for (const AttributeId hazard : equations_.hazards) plant_.set(hazard, slot, 0.0);
        if (!firing.law->bars[firing.event]) return;
        const AttributeValue bar{event.barred_until.value(), now_ + 1 + 3 * instant_at(now_)};
        plant_.set(bar.attribute, slot, bar.value);
        if (event.bars_offspring) state.edits.give_all(earlier_births, bar);
    }

    const EquationSystem& system_;
    const Equations& equations_;
    PassState& pass_;
    PlantState& plant_;
    const Clock& clock_;
    Plans plans_;
    double now_ = 0.0;
    Cascade cascade_;
    std::size_t events_ = 0;
    std::vector<Firing> firings_;
    std::vector<Slot> woken_;
    std::map<RuleId, Edits> edits_;
};

}  // namespace

void solve_tick(const EquationSystem& system, PassState& pass) {
    PlantState& plant = pass.plant;
    // A diffusion's formula for `fixed` may read them too, whenever a limb grows.
    plant.defers_ranks = !system.reads_ranks() && plant.species().concentrations.empty();
    Scheduler(system, pass).run();
    plant.defers_ranks = false;
    plant.update_ranks();
}

}  // namespace meristem::detail
