#pragma once

#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/rules/productions/detail/living_word.h>

namespace meristem::detail::productions {

/// Turns successors into edits of the tree, which keep every limb that they can.
class Splicer {
public:
    /// `undrawn` takes the writes that the turtle need not hear of, by parameter.
    Splicer(const LivingWord& word, Edits& edits, std::vector<Write>& undrawn)
        : word_(word), edits_(edits), undrawn_(undrawn) {}

    void plant(const Word& axiom);
    /// False if that changes nothing.
    bool replace(std::span<const Slot> limbs, const Word& successor);
    [[nodiscard]] Write& writes_for(Symbol symbol, std::size_t parameter);

private:
    bool update(Slot slot, const Word& successor, std::size_t index);
    [[nodiscard]] std::optional<std::size_t> find_heir(Slot slot, const Word& successor) const;
    void convert(Slot slot, const Word& successor, std::size_t index);
    /// Modules before the heir go below the origin, and the others after it.
    void bear(Slot origin, const Word& successor, std::size_t heir, Place first);

    const LivingWord& word_;
    Edits& edits_;
    std::vector<Write>& undrawn_;
    std::vector<BirthId> open_;
};

}  // namespace meristem::detail::productions
