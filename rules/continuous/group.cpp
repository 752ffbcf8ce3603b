#include <meristem/rules/continuous/group.h>
#include <meristem/rules/continuous/pulse_search.h>

#include <algorithm>

namespace meristem::detail {
namespace {

double reduce(Reduction reduction, double a, double b) {
    if (reduction == Reduction::sum) return a + b;
    return reduction == Reduction::min ? std::min(a, b) : std::max(a, b);
}

}  // namespace

void Group::assemble(std::span<const Member> members, Frame frame, AttributeId event_count,
                     Registers& scratch) {
    const PlantState& plant = PlantState::of(*frame.plant);
    world_ = &plant.world();
    clock_ = *frame.clock;
    members_.assign(members.begin(), members.end());
    start_.position = clock_.start();
    start_.values.clear();
    integrated_.clear();
    registers_.clear();
    bindings_.clear();
    sources_.clear();
    has_conditions_ = reads_clock_ = reads_tables_ = false;
    for (Member& member : members_) {
        const Law& law = *member.law;
        member.first_value = start_.values.size();
        member.first_register = registers_.size();
        for (const Variable& variable : law.variables)
            start_.values.push_back(plant.column(variable.attribute)[member.slot]);
        for (std::size_t i = 0; i < law.rates.outputs.size(); ++i) {
            integrated_.push_back(member.first_value + law.closed.outputs.size() + i);
        }
        registers_.resize(registers_.size() + law.tape.size());
        frame.draw_tick = static_cast<Tick>(plant.column(event_count)[member.slot]);
        law.tape.capture(frame, member.slot, scratch, registers_of(member));
        has_conditions_ = has_conditions_ || law.has_conditions;
        reads_clock_ = reads_clock_ || law.rates.reads_clock;
        reads_tables_ = reads_tables_ || !law.breaks.empty();
    }
    for (Member& member : members_) {
        member.first_binding = bindings_.size();
        for (const Tape::Link& link : member.law->tape.links())
            bind(member, link.probe, plant, scratch.scratch.relatives);
    }
}

void Group::bind(const Member& member, const Probe& probe, const PlantState& plant,
                 std::vector<Slot>& relatives) {
    relatives.clear();
    append_relatives(plant.tree(), member.slot, probe.whose, relatives);
    Binding binding{sources_.size()};
    if (!relatives.empty() && probe.reduction != Reduction::sum)
        binding.constant = probe.reduction == Reduction::min ? HUGE_VAL : -HUGE_VAL;
    for (const Slot relative : relatives) {
        const auto other = std::ranges::lower_bound(members_, relative, {}, &Member::slot);
        const bool is_member = other != members_.end() && other->slot == relative;
        if (const auto variable = is_member ? other->law->find_variable(probe.attribute) : std::nullopt) {
            sources_.push_back(other->first_value + *variable);
        } else {
            binding.constant =
                reduce(probe.reduction, binding.constant, plant.column(probe.attribute)[relative]);
        }
    }
    binding.end_source = sources_.size();
    bindings_.push_back(binding);
}

const Group::Member& Group::owner(std::size_t value) const {
    return *std::prev(std::ranges::upper_bound(members_, value, {}, &Member::first_value));
}

AttributeId Group::attribute_of(std::size_t value) const {
    const Member& member = owner(value);
    return member.law->variables[value - member.first_value].attribute;
}

std::span<double> Group::registers_of(const Member& member) {
    return std::span(registers_).subspan(member.first_register, member.law->tape.size());
}

template <class ValueAt>
double Group::gather(const Binding& binding, Reduction reduction, ValueAt value_at) const {
    double result = binding.constant;
    for (std::size_t i = binding.first_source; i < binding.end_source; ++i)
        result = reduce(reduction, result, value_at(sources_[i]));
    return result;
}

std::span<double> Group::feed(const Member& member, const Sample& sample) {
    const std::span<double> registers = registers_of(member);
    const Binding* binding = bindings_.data() + member.first_binding;
    for (const auto& [probe, place] : member.law->tape.links()) {
        registers[place] =
            gather(*binding++, probe.reduction, [&](std::size_t value) { return sample.values[value]; });
    }
    return registers;
}

std::span<double> Group::run(const Member& member, const Tape::Section& section, const Sample& sample) {
    const std::span<double> registers = feed(member, sample);
    Tape::run(section, clock_, sample.position, registers);
    return registers;
}

template <class Low, class High>
void Group::bound(const Member& member, const Tape::Section& section, const Interval& position, Low low,
                  High high, std::vector<Interval>& bounds) {
    const std::span<const double> registers = registers_of(member);
    bounds.resize(registers.size());
    std::ranges::transform(registers, bounds.begin(), Interval::point);
    const Binding* binding = bindings_.data() + member.first_binding;
    for (const auto& [probe, place] : member.law->tape.links()) {
        bounds[place] = {gather(*binding, probe.reduction, low), gather(*binding, probe.reduction, high)};
        ++binding;
    }
    Tape::bound(section, clock_, position, bounds);
}

void Group::complete(double position, std::span<const double> state, Sample& sample) {
    sample.position = position;
    sample.values.resize(start_.values.size());
    for (std::size_t i = 0; i < state.size(); ++i) sample.values[integrated_[i]] = state[i];
    for (const Member& member : members_) {
        // Closed forms need no links.
        const std::span<double> registers = registers_of(member);
        Tape::run(member.law->closed, clock_, position, registers);
        std::size_t value = member.first_value;
        for (const std::size_t output : member.law->closed.outputs)
            sample.values[value++] = registers[output];
    }
    for (const Member& member : members_) {
        const Tape::Section& followed = member.law->followed;
        if (followed.outputs.empty()) continue;
        const std::span<const double> registers = run(member, followed, sample);
        std::size_t value = member.first_value + member.law->variables.size() - followed.outputs.size();
        for (const std::size_t output : followed.outputs) sample.values[value++] = registers[output];
    }
}

void Group::find_slopes(const Sample& sample, std::span<double> slopes) {
    const double dt = clock_.duration(1);
    std::size_t next = 0;
    for (const Member& member : members_) {
        if (member.law->rates.outputs.empty()) continue;
        const std::span<const double> registers = run(member, member.law->rates, sample);
        for (const std::size_t output : member.law->rates.outputs) slopes[next++] = registers[output] * dt;
    }
}

TickPart Group::smooth_stretch(double start, double limit) const {
    TickPart stretch{start, limit, HUGE_VAL};
    if (!reads_tables_ || (integrated_.empty() && !has_conditions_)) return stretch;
    for (const Member& member : members_) stretch = member.law->breaks.shorten(stretch, clock_);
    return stretch;
}

void Group::find_slope_noise(const Sample& sample, std::span<double> noise) {
    const auto low = [&](std::size_t i) { return sample.values[i] - rounding * std::abs(sample.values[i]); };
    const auto high = [&](std::size_t i) { return sample.values[i] + rounding * std::abs(sample.values[i]); };
    std::size_t next = 0;
    for (const Member& member : members_) {
        if (member.law->rates.outputs.empty()) continue;
        bound(member, member.law->rates, {sample.position, sample.position * (1 + rounding)}, low, high,
              bounds_);
        for (const std::size_t output : member.law->rates.outputs) {
            const Interval& rate = bounds_[output];
            noise[next++] = rate.is_unknown() ? 0 : clock_.duration(rate.high - rate.low);
        }
    }
}

std::optional<double> Group::find_pulse(const Sample& sample, std::span<const double> positions) {
    for (const Member& member : members_) {
        const Tape::Section& rates = member.law->rates;
        if (!rates.reads_clock) continue;
        PulseSearch search(rates, clock_, feed(member, sample), bounds_);
        for (const std::size_t output : rates.outputs) {
            if (const auto pulse = search.find(output, positions)) return pulse;
        }
    }
    return std::nullopt;
}

std::span<const double> Group::conditions(const Member& member, const Sample& sample,
                                          std::span<const Interval> bounds) {
    if (bounds.empty()) return run(member, member.law->conditions, sample);
    const std::span<double> registers = feed(member, sample);
    Tape::run_leniently(member.law->conditions, clock_, sample.position, bounds, registers);
    return registers;
}

void Group::bound_conditions(const Member& member, const Sample& from, const Sample* middle, const Sample& to,
                             std::vector<Interval>& bounds) {
    const auto bulge = [&](std::size_t value) {
        return middle == nullptr ? 0.0 : 2 * middle->values[value] - from.values[value] - to.values[value];
    };
    const auto low = [&](std::size_t value) {
        return std::min(from.values[value], to.values[value]) + std::min(bulge(value), 0.0);
    };
    const auto high = [&](std::size_t value) {
        return std::max(from.values[value], to.values[value]) + std::max(bulge(value), 0.0);
    };
    bound(member, member.law->conditions, {from.position, to.position}, low, high, bounds);
}

}  // namespace meristem::detail
