#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/ids.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace meristem::detail {

/// So many slots in a row.
struct SlotRun {
    Slot first{};
    std::size_t count = 0;
};

/// A set of slots as bits, with a summary bit for each word, so that a walk costs what the set holds
/// rather than what the plant holds. Walks are in rising order.
class SlotSet {
public:
    using Word = std::uint64_t;
    static constexpr std::size_t word_bits = 64;

    [[nodiscard]] bool empty() const { return filled_words_ == 0; }
    [[nodiscard]] Word word(std::size_t position) const {
        return position < words_.size() ? words_[position] : 0;
    }
    [[nodiscard]] bool contains(Slot slot) const { return (word(word_of(slot)) & bit_of(slot)) != 0; }

    void insert(Slot slot) { insert_word(word_of(slot), bit_of(slot)); }
    void erase(Slot slot) { erase_word(word_of(slot), bit_of(slot)); }
    void insert(std::span<const Slot> slots);
    void insert(const SlotSet& other);
    /// The slots that are in both.
    void insert_common(const SlotSet& a, const SlotSet& b);
    void insert(SlotRun run);
    [[nodiscard]] bool contains(SlotRun run) const;
    void erase(const SlotSet& other);
    void clear();

    /// Calls `visit(position, bits)` for each word that is not zero. It may erase from that word.
    template <class Visit>
    void for_each_word(Visit visit) const {
        std::size_t left = filled_words_;
        for (std::size_t group = first_group_; left > 0; ++group) {
            for (Word filled = summary_[group]; filled != 0; filled &= filled - 1, --left) {
                const std::size_t position = group * word_bits + lowest(filled);
                visit(position, words_[position]);
            }
        }
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for_each_word([&](std::size_t position, Word bits) {
            for (; bits != 0; bits &= bits - 1) visit(static_cast<Slot>(position * word_bits + lowest(bits)));
        });
    }

    void append_to(std::vector<Slot>& slots) const;
    static void append_word(std::size_t position, Word bits, std::vector<Slot>& slots);

private:
    static std::size_t word_of(Slot slot) { return index_of(slot) / word_bits; }
    static Word bit_of(Slot slot) { return Word{1} << (index_of(slot) % word_bits); }
    static std::size_t lowest(Word bits) { return static_cast<std::size_t>(std::countr_zero(bits)); }

    void insert_word(std::size_t position, Word bits) {
        if (position >= words_.size()) grow(position);
        if (words_[position] == 0) {
            const std::size_t group = position / word_bits;
            first_group_ = filled_words_++ == 0 ? group : std::min(first_group_, group);
            summary_[group] |= Word{1} << (position % word_bits);
        }
        words_[position] |= bits;
    }

    void erase_word(std::size_t position, Word bits) {
        if ((word(position) & bits) == 0) return;
        words_[position] &= ~bits;
        if (words_[position] == 0) {
            summary_[position / word_bits] &= ~(Word{1} << (position % word_bits));
            --filled_words_;
        }
    }

    void grow(std::size_t position);

    std::vector<Word> words_;
    std::vector<Word> summary_;
    std::size_t filled_words_ = 0;
    std::size_t first_group_ = 0;  ///< No summary word before it is set.
};

}  // namespace meristem::detail
