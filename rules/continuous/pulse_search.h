#pragma once

#include <meristem/rules/continuous/tape.h>

#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// Looks between samples of a function of the clock for a value far from all of them. Interval bounds guide
/// the search, but only a value found counts, since bounds can be loose at any scale.
class PulseSearch {
public:
    PulseSearch(const Tape::Section& section, const Clock& clock, std::span<double> registers,
                std::vector<Interval>& scratch)
        : section_(section), clock_(clock), registers_(registers), bounds_(scratch) {}

    /// The positions rise.
    [[nodiscard]] std::optional<double> find(std::size_t output, std::span<const double> positions);

private:
    double value_at(std::size_t output, double position);
    /// How far the output might leave `usual` over the stretch; 0 if nothing is known.
    double excess(std::size_t output, const Interval& stretch, const Interval& usual);

    const Tape::Section& section_;
    const Clock& clock_;
    std::span<double> registers_;
    std::vector<Interval>& bounds_;
};

}  // namespace meristem::detail
