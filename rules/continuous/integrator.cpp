#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/maths.h>
#include <meristem/rules/continuous/closed_form.h>
#include <meristem/rules/continuous/integrator.h>

#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

#include <algorithm>

namespace meristem::detail {
namespace {

namespace odeint = boost::numeric::odeint;

using Values = std::vector<double>;
using Method = odeint::runge_kutta_dopri5<Values, double, Values, double, odeint::range_algebra,
                                          odeint::default_operations, odeint::always_resizer>;

constexpr double relative_tolerance = 1e-10;
// A value near zero is held to this share of its attribute's scale instead, and never more loosely than this.
constexpr double scale_tolerance = 1e-12;
// Steps this short, in instants, are taken whatever their error: that is how a jump in a rate is passed.
constexpr double shortest_step = 1e-3;
constexpr int most_forced_steps = 10'000;

// For an error in units of the tolerance. Odeint's own controller would call the C library's pow.
double step_factor(double error) {
    if (error > 1) return std::max(0.9 * maths::pow(error, -1.0 / 3), 0.2);
    constexpr double negligible = 1.0 / 3125;
    if (error <= negligible) return 4.5;
    return error < 0.5 ? 0.9 * maths::pow(error, -0.2) : 1;
}

}  // namespace

struct Integrator::State {
    void slopes_at(const Values& state, Values& slopes, double at) {
        group->complete(std::min(at, stretch.last_inside), state, scratch);
        group->find_slopes(scratch, slopes);
        const auto bad = std::ranges::find_if(slopes, [](double slope) { return !std::isfinite(slope); });
        if (bad != slopes.end() && !culprit) culprit = static_cast<std::size_t>(bad - slopes.begin());
    }

    // A trial that strays where a rate is undefined only means that the step was too long.
    bool try_step() {
        const auto system = [this](const Values& state, Values& slopes, double at) {
            slopes_at(state, slopes, at);
        };
        const double shortest = shortest_step * instant_at(to);
        const double length =
            without_hidden_pulses(std::min(std::max(next_length, shortest), stretch.end - from));
        culprit.reset();
        method.do_step(system, before, slopes_before, from, after, slopes_after, length, errors);
        const double error = culprit ? 0 : error_of_step(length);
        bool accepted = error <= 1;
        if (length <= shortest && (culprit || (!accepted && ++forced_steps > most_forced_steps))) fail();
        accepted = (accepted || length <= shortest) && !culprit;
        // A step that ends on a row says little about how long the next may be.
        const bool is_last = accepted && length == stretch.end - from;
        next_length = culprit ? length / 4 : std::max(length * step_factor(error), is_last ? next_length : 0);
        if (accepted) to = is_last ? stretch.end : from + length;
        return accepted;
    }

    // In units of the tolerance, which follows the values' own size, so that their unit does not matter.
    double error_of_step(double length) {
        for (const AttributeId attribute : attributes) scales[attribute] = 0;
        for (std::size_t i = 0; i < attributes.size(); ++i) {
            double& scale = scales[attributes[i]];
            scale = std::max({scale, std::abs(before[i]), std::abs(after[i])});
        }
        const auto error_with = [&](auto near_zero_tolerance) {
            double worst = 0;
            for (std::size_t i = 0; i < errors.size(); ++i) {
                const double size = std::abs(before[i]) + length * std::abs(slopes_before[i]);
                const double near_zero = std::clamp(near_zero_tolerance(i), least_change, scale_tolerance);
                worst = std::max(worst, std::abs(errors[i]) / (near_zero + relative_tolerance * size));
            }
            return worst;
        };
        const auto of_scale = [&](std::size_t i) { return scale_tolerance * scales[attributes[i]]; };
        const double error = error_with(of_scale);
        if (error < 0.5 || error_with([](std::size_t) { return scale_tolerance; }) >= std::min(error, 1.0))
            return error;
        // No step is short enough to follow rounding errors. They are taken off the step's round shares,
        // where a rate is likeliest to jump.
        group->complete(from + 0.382 * length, before, scratch);
        group->find_slope_noise(scratch, noise);
        return error_with([&](std::size_t i) { return of_scale(i) + length * noise[i]; });
    }

    // Error control sees a rate only at the method's stages, so a step ends on any pulse between those.
    double without_hidden_pulses(double length) {
        if (!group->reads_clock()) return length;
        group->complete(from, before, scratch);
        while (length > instant_at(from)) {
            std::array stages{0.0, 0.2, 0.3, 0.8, 8.0 / 9, 1.0};
            for (double& stage : stages) stage = std::min(from + stage * length, stretch.last_inside);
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
    Method method;
    TickPart stretch;  ///< That of the last step.
    double from = 0.0;
    double to = 0.0;
    double next_length = 1.0;
    int forced_steps = 0;
    std::optional<std::size_t> culprit;
    Values before, after, slopes_before, slopes_after, between, errors, noise;
    std::vector<AttributeId> attributes;
    IdVector<AttributeId, double> scales;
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
    for (Values* values : {&state.before, &state.after, &state.slopes_before, &state.slopes_after,
                           &state.between, &state.errors, &state.noise})
        values->resize(size);
    state.attributes.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
        state.after[i] = group.start().values[group.integrated()[i]];
        state.attributes[i] = group.attribute_of(group.integrated()[i]);
        state.scales.resize(std::max(state.scales.size(), index_of(state.attributes[i]) + 1));
    }
    state.stretch.last_inside = HUGE_VAL;
    if (size > 0) state.slopes_at(state.after, state.slopes_after, state.to);
}

double Integrator::step(double limit) {
    State& state = *state_;
    state.group->world().check_abandoned();
    state.from = state.to;
    const bool is_at_row = state.from > state.stretch.last_inside;
    state.stretch = state.group->smooth_stretch(state.from, limit);
    if (state.after.empty()) return state.to = state.stretch.end;
    std::swap(state.before, state.after);
    std::swap(state.slopes_before, state.slopes_after);
    if (is_at_row) state.slopes_at(state.before, state.slopes_before, state.from);
    while (!state.try_step()) {
    }
    return state.to;
}

void Integrator::sample(double position, Sample& sample) {
    State& state = *state_;
    if (state.after.empty() || position == state.to || state.from == state.to) {
        return state.group->complete(position, state.after, sample);
    }
    state.method.calc_state(position, state.between, state.before, state.slopes_before, state.from,
                            state.after, state.slopes_after, state.to);
    state.group->complete(position, state.between, sample);
}

}  // namespace meristem::detail
