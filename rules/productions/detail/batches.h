#pragma once

#include <meristem/rules/productions/detail/splicer.h>

namespace meristem::detail::productions {

/// Tries productions on many modules of one symbol at once. It updates those that are rewritten into
/// themselves, and leaves any other change to the Rewriter.
class Batches {
public:
    Batches(const LivingWord& word, PassState& pass, Splicer& splicer, const Machine& machine)
        : word_(word), pass_(pass), splicer_(splicer), machine_(machine) {}

    /// Appends to `left_over` those that the Rewriter has to try. Returns how many it changed.
    std::size_t run(Symbol symbol, std::span<const Slot> slots, std::vector<Slot>& left_over);

private:
    using Lane = std::array<double, Program::batch_size>;

    /// Moves from `open_` to `matched_` those that have the production's context.

    void match(const Production& production);
    void gather(const Production& production);
    void gather(std::span<const Formal> formals, std::size_t first_place, const Production& production);
    std::span<double> lane_for(Variable variable);
    void sort_out(const Production& production, const Program::Batch& results, std::vector<Slot>& left_over);
    void update(const Production& production, const Program::Batch& results);

    const LivingWord& word_;
    PassState& pass_;
    Splicer& splicer_;
    const Machine& machine_;
    std::vector<Slot> open_;
    std::vector<Slot> matched_;
    /// For each place in the contexts, left and then right: the limb of each match.
    std::vector<std::array<Slot, Program::batch_size>> contexts_;
    std::vector<Slot> found_;
    IdVector<Variable, Lane> lanes_;
    std::vector<LiveValues> live_;
    Lane is_chosen_{};
    std::pair<std::array<Slot, Program::batch_size>, Lane> changes_{};
    std::size_t changed_ = 0;
};

}  // namespace meristem::detail::productions
