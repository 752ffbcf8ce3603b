#pragma once

#include <meristem/framework/detail/expression/flat_terms.h>
#include <meristem/framework/detail/expression/program.h>

#include <span>
#include <vector>

namespace meristem::detail {

/// Terms compiled for one limb at many moments. Their steady parts are captured once, after which the tape
/// no longer reads the plant, and the plant can change under it.
class Tape {
public:
    /// A register that has to be given a changing attribute's value before a run.
    struct Link {
        Probe probe;
        std::size_t place = 0;
    };

    /// The steps that some of the terms need.
    struct Section {
        std::vector<FlatStep> steps;
        std::vector<std::size_t> outputs;
        bool reads_clock = false;
    };

    Tape() = default;
    /// `all` holds every term that sections will be asked for.
    Tape(const Terms& terms, std::span<const Term> all);

    [[nodiscard]] Section section(const Terms& terms, std::span<const Term> outputs) const;
    [[nodiscard]] std::size_t size() const { return flat_.order().size(); }
    [[nodiscard]] const std::vector<Link>& links() const { return links_; }

    void capture(const Frame& frame, Slot slot, Registers& scratch, std::span<double> registers) const;
    static void run(const Section& section, const Clock& clock, double position, std::span<double> registers);
    static void bound(const Section& section, const Clock& clock, const Interval& position,
                      std::span<Interval> registers);
    /// As `run`, but two values count as equal if `bounds`, over the instant before, allow it.
    static void run_leniently(const Section& section, const Clock& clock, double position,
                              std::span<const Interval> bounds, std::span<double> registers);

private:
    FlatTerms flat_;
    Program steady_;
    std::vector<std::size_t> steady_places_;
    std::vector<Link> links_;
};

}  // namespace meristem::detail
