#pragma once

#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/rules/productions/detail/grammar.h>

#include <boost/container/small_vector.hpp>

namespace meristem::detail::productions {

/// A plant, read as a word. Each module is a limb, whose straight child is the module after it. A `[` bears
/// its branch as its lateral, and what follows the `]` as its straight child.
class LivingWord {
public:
    explicit LivingWord(const PlantState& plant) : plant_(plant), grammar_(*grammar_of(plant.species())) {}

    [[nodiscard]] const PlantState& plant() const { return plant_; }
    [[nodiscard]] const Tree& tree() const { return plant_.tree(); }
    [[nodiscard]] const Grammar& grammar() const { return grammar_; }

    [[nodiscard]] Symbol symbol(Slot slot) const { return grammar_.symbol_of_kind[plant_.kind(slot)]; }
    [[nodiscard]] const SymbolEntry& entry(Slot slot) const { return grammar_.symbols[symbol(slot)]; }
    [[nodiscard]] double parameter(Slot slot, std::size_t number) const {
        return plant_.column(grammar_.parameters[number])[slot];
    }
    /// Makes `word` this one module.
    void copy(Slot slot, Word& word) const;

    /// The first module in a `[`; the ground if there is none.
    [[nodiscard]] Slot branch(Slot bracket) const;
    /// The limb before this one in the word; the ground at the start.
    [[nodiscard]] Slot previous(Slot slot) const;

    /// Both say whether the context is there, and then list its limbs in `found`, in the pattern's order.
    [[nodiscard]] bool match_left(std::span<const Formal> pattern, Slot first, Slot* found) const;
    [[nodiscard]] bool match_right(std::span<const Formal> pattern, Slot last, Slot* found) const;

    /// Adds to a rising list all limbs that may have one of those in their context.
    void widen(std::vector<Slot>& slots, const Reach& reach, SlotSet& scratch) const;

private:
    [[nodiscard]] bool is_passed_over(Slot slot) const {
        return symbol(slot) == symbols::open || entry(slot).is_ignored;
    }
    [[nodiscard]] Slot end_of_axis(Slot slot) const;
    void spread(std::vector<Slot> front, std::size_t steps, bool is_upwards, SlotSet& reached) const;

    const PlantState& plant_;
    const Grammar& grammar_;
};

/// Reads a living word from left to right, closing brackets included.
class Reader {  // NOLINT(bugprone-exception-escape): moving a small_vector never allocates.
public:
    Reader(const LivingWord& word, Slot slot) : word_(&word), at_(slot), on_axis_(slot) {}
    [[nodiscard]] static Reader at_start(const LivingWord& word) { return {word, word.tree().next(ground)}; }
    /// Past the module, and its branch if it is a `[`.
    [[nodiscard]] static Reader after(const LivingWord& word, Slot slot) {
        Reader reader(word, slot);
        reader.skip_module();
        return reader;
    }

    [[nodiscard]] bool is_at_end() const {
        return at_ == ground && entered_.empty() && word_->tree().order(on_axis_) == 0;
    }
    [[nodiscard]] Symbol symbol() const { return at_ == ground ? symbols::close : word_->symbol(at_); }
    /// The ground at a `]`.
    [[nodiscard]] Slot slot() const { return at_; }

    void advance();
    void skip_module() { at_ = word_->tree().next(at_); }
    void skip_to_close() { at_ = ground; }

private:
    const LivingWord* word_;
    Slot at_;
    Slot on_axis_;  ///< A limb of the axis that bears the entered branches.
    boost::container::small_vector<Slot, 8> entered_;
};

}  // namespace meristem::detail::productions
