#include <meristem/rules/detail/continuous/integrator.h>

#include <boost/numeric/odeint/stepper/controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include <algorithm>

namespace meristem::detail {
namespace {

namespace odeint = boost::numeric::odeint;

using Values = std::vector<double>;
using Method = odeint::runge_kutta_dopri5<Values, double, Values, double, odeint::range_algebra,
                                          odeint::default_operations, odeint::always_resizer>;
using Stepper = odeint::controlled_runge_kutta<Method>;

constexpr double absolute_tolerance = 1e-12;
constexpr double relative_tolerance = 1e-10;
// Steps this short, in instants, are taken whatever their error: that is how a jump in a rate is passed.
constexpr double shortest_step = 1e-3;
constexpr int most_forced_steps = 10'000;

}  // namespace

struct Integrator::State {
    void slopes_at(const Values& state, Values& slopes, double at) {
        group->complete(at, state, scratch);
        group->find_slopes(scratch, slopes);
        const auto bad = std::ranges::find_if(slopes, [](double slope) { return !std::isfinite(slope); });
        if (bad != slopes.end() && !culprit) culprit = static_cast<std::size_t>(bad - slopes.begin());
    }

    // A trial that strays where a rate is undefined only means that the step was too long.
    bool try_step(double limit) {
        const auto system = [this](const Values& state, Values& slopes, double at) {
            slopes_at(state, slopes, at);
        };
        const double shortest = shortest_step * instant_at(to);
        const double length = without_hidden_pulses(std::min(std::max(next_length, shortest), limit - from));
        double reached = from;
        next_length = length;
        culprit.reset();
        bool accepted = stepper.try_step(system, before, slopes_before, reached, after, slopes_after,
                                         next_length) == odeint::success;
        if (length <= shortest && (culprit || (!accepted && ++forced_steps > most_forced_steps))) fail();
        accepted = (accepted || length <= shortest) && !culprit;
        if (culprit) next_length = length / 4;
        if (accepted) to = length == limit - from ? limit : from + length;
        return accepted;
    }

    // Error control sees a rate only at the method's stages, so a step ends on any pulse between those.
    double without_hidden_pulses(double length) {
        if (!group->reads_clock()) return length;
        group->complete(from, before, scratch);
        while (length > instant_at(from)) {
            std::array stages{0.0, 0.2, 0.3, 0.8, 8.0 / 9, 1.0};
            for (double& stage : stages) stage = from + stage * length;
            const std::optional<double> pulse = group->find_pulse(scratch, stages);
            if (!pulse || *pulse - from >= length) break;
            length = std::max(*pulse - from, instant_at(from));
        }
        return length;
    }

    [[noreturn]] void fail() const {
        const auto steepest =
            std::ranges::max_element(slopes_before, {}, [](double slope) { return std::abs(slope); });
        throw Failure(
            group
                ->integrated()[culprit.value_or(static_cast<std::size_t>(steepest - slopes_before.begin()))]);
    }

    Group* group = nullptr;
    Stepper stepper{Stepper::error_checker_type(absolute_tolerance, relative_tolerance)};
    double from = 0.0;
    double to = 0.0;
    double next_length = 1.0;
    int forced_steps = 0;
    std::optional<std::size_t> culprit;
    Values before, after, slopes_before, slopes_after, between;
    Sample scratch;
};

Integrator::Integrator() : state_(std::make_unique<State>()) {}

Integrator::~Integrator() = default;

void Integrator::begin(Group& group) {
    State& state = *state_;
    state.group = &group;
    state.from = state.to = group.start().position;
    state.next_length = 2;
    state.forced_steps = 0;
    const std::size_t size = group.integrated().size();
    // The controller sizes its own scratch only once.
    if (size != state.after.size() && size > 0) {
        state.after.resize(size);
        state.stepper.adjust_size(state.after);
    }
    for (Values* values :
         {&state.before, &state.after, &state.slopes_before, &state.slopes_after, &state.between})
        values->resize(size);
    for (std::size_t i = 0; i < size; ++i) state.after[i] = group.start().values[group.integrated()[i]];
    if (size > 0) state.slopes_at(state.after, state.slopes_after, state.to);
}

double Integrator::step(double limit) {
    State& state = *state_;
    state.from = state.to;
    if (state.after.empty()) return state.to = limit;
    std::swap(state.before, state.after);
    std::swap(state.slopes_before, state.slopes_after);
    while (!state.try_step(limit)) {
    }
    return state.to;
}

void Integrator::sample(double position, Sample& sample) {
    State& state = *state_;
    if (state.after.empty() || position == state.to || state.from == state.to) {
        return state.group->complete(position, state.after, sample);
    }
    state.stepper.stepper().calc_state(position, state.between, state.before, state.slopes_before, state.from,
                                       state.after, state.slopes_after, state.to);
    state.group->complete(position, state.between, sample);
}

}  // namespace meristem::detail
