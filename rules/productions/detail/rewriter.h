#pragma once

#include <meristem/rules/productions/detail/living_word.h>

namespace meristem::detail::productions {

/// Finds the production for one module at a time, and works out its successor. It changes no limb.
/// Faults are GrowthError.
class Rewriter {
public:
    /// It reads the plant's variables, and may not be used to assign them.
    explicit Rewriter(const LivingWord& word);
    /// Makes room in these for the grammar's variables. `save` writes them back.
    Rewriter(const LivingWord& word, WordVariables& variables);

    /// From then on, notes in these tallies each production that it applies.
    void count_in(IdVector<RuleId, Agenda>& agendas) { agendas_ = &agendas; }
    void save(WordVariables& variables) const;
    [[nodiscard]] Machine& machine() { return machine_; }

    /// Runs statements that belong to no module.
    void run(const Block& block, std::uint64_t key);
    void make_axiom(Word& word);
    /// One step of the derivation, decomposition included. False if no production applies.
    bool rewrite(Slot slot, std::uint64_t key, Word& successor);
    /// What the homomorphism makes of the module. Returns how many modules of the word that stands for.
    std::size_t image_of(Slot slot, Word& image);

    /// Of the last rewriting or image: the limbs that it replaces, with the ground for each `]`.
    [[nodiscard]] std::span<const Slot> replaced() const { return replaced_; }
    /// Whether trying that module again may give another result with the word as it is.
    [[nodiscard]] bool is_restless() const { return is_restless_; }

private:
    /// Where a predecessor is looked for: in a successor, or else in the living word.
    struct Place {
        const Word* word = nullptr;
        std::size_t index = 0;
    };
    struct Candidate {
        const Production* production = nullptr;
        double weight = 0.0;
        std::vector<double> locals;
    };

    void begin(Slot slot, const Draw& draw);
    [[nodiscard]] bool match_strict(const Production& production, const Place& place);
    void bind(std::span<const Formal> formals, const Slot* limbs);
    void work_out_inputs(const Production& production);
    [[nodiscard]] bool matches(const Production& production, const Place& place);
    [[nodiscard]] const Production* choose(const ProductionSet& set, const Place& place);
    [[nodiscard]] const Production* draw_lots(const Place& place);
    void apply(const Production& production, Word& successor);
    /// Applies the set to the word, `depth` levels deep.
    void expand(const ProductionSet& set, std::size_t depth, Word& word);

    const LivingWord& word_;
    const Grammar& grammar_;
    IdVector<RuleId, Agenda>* agendas_ = nullptr;
    Machine machine_;
    Registers registers_;
    Slot first_{};
    Slot last_{};  ///< The limb that right contexts follow.
    std::vector<Slot> replaced_;
    std::vector<Slot> found_;
    std::vector<Candidate> candidates_;
    std::vector<std::pair<Word, std::size_t>> levels_;
    bool is_restless_ = false;
};

}  // namespace meristem::detail::productions
