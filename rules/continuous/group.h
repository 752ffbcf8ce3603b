#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/rules/continuous/law.h>

#include <span>
#include <vector>

namespace meristem::detail {

/// All variables of a group at one position of the clock, member by member.
struct Sample {
    double position = 0.0;
    std::vector<double> values;
};

/// Limbs whose equations read one another's changing attributes; most often a single limb. It holds all
/// that it needs to work out their future from its start, whatever happens to the plant meanwhile.
class Group {
public:
    struct Member {
        Slot slot{};
        const Law* law = nullptr;
        std::size_t first_value = 0;
        std::size_t first_register = 0;
        std::size_t first_binding = 0;
    };

    /// `members` are in rising order of slots. `frame` gives the start, and `event_count` keys draws.
    void assemble(std::span<const Member> members, Frame frame, AttributeId event_count, Registers& scratch);

    [[nodiscard]] const std::vector<Member>& members() const { return members_; }
    [[nodiscard]] const Sample& start() const { return start_; }
    /// Which values have to be integrated.
    [[nodiscard]] const std::vector<std::size_t>& integrated() const { return integrated_; }
    [[nodiscard]] bool has_conditions() const { return has_conditions_; }
    [[nodiscard]] const WorldState& world() const { return *world_; }
    /// Whether any integrated rate does.
    [[nodiscard]] bool reads_clock() const { return reads_clock_; }
    [[nodiscard]] AttributeId attribute_of(std::size_t value) const;
    /// The member that a value belongs to.
    [[nodiscard]] const Member& owner(std::size_t value) const;

    /// Works out all values, given the integrated ones.
    void complete(double position, std::span<const double> state, Sample& sample);
    /// The integrated values' change for each step of the clock.
    void find_slopes(const Sample& sample, std::span<double> slopes);

    /// From this position up to the limit, or to the next row of a table that any member reads.
    [[nodiscard]] TickPart smooth_stretch(double start, double limit) const;
    /// How far rounding alone can move each slope, as when a rate is the difference of two equal flows.
    void find_slope_noise(const Sample& sample, std::span<double> noise);

    /// A position among these, which rise from the sample's, where an integrated rate goes far beyond the
    /// values that it has at them, by its dependence on the clock alone.
    [[nodiscard]] std::optional<double> find_pulse(const Sample& sample, std::span<const double> positions);

    /// The member's conditions at a moment; with `bounds`, equalities hold as Tape::run_leniently says.
    std::span<const double> conditions(const Member& member, const Sample& sample,
                                       std::span<const Interval> bounds = {});
    /// Bounds the member's registers between two samples. `middle`, if given, shows how values curve.
    void bound_conditions(const Member& member, const Sample& from, const Sample* middle, const Sample& to,
                          std::vector<Interval>& bounds);

private:
    /// How one link of one member's tape is fed: a reduction of some values and of a constant.
    struct Binding {
        std::size_t first_source = 0;
        std::size_t end_source = 0;
        double constant = 0.0;
    };

    void bind(const Member& member, const Probe& probe, const PlantState& plant,
              std::vector<Slot>& relatives);
    [[nodiscard]] std::span<double> registers_of(const Member& member);
    template <class ValueAt>
    double gather(const Binding& binding, Reduction reduction, ValueAt value_at) const;
    std::span<double> run(const Member& member, const Tape::Section& section, const Sample& sample);
    /// Bounds the member's registers where each of the group's values lies from `low(i)` to `high(i)`.
    template <class Low, class High>
    void bound(const Member& member, const Tape::Section& section, const Interval& position, Low low,
               High high, std::vector<Interval>& bounds);
    std::span<double> feed(const Member& member, const Sample& sample);

    const WorldState* world_ = nullptr;
    Clock clock_{1.0};
    std::vector<Member> members_;
    Sample start_;
    std::vector<std::size_t> integrated_;
    std::vector<double> registers_;
    std::vector<Binding> bindings_;
    std::vector<std::size_t> sources_;
    std::vector<Interval> bounds_;
    bool has_conditions_ = false;
    bool reads_clock_ = false;
    bool reads_tables_ = false;
};

}  // namespace meristem::detail
