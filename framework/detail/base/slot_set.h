#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/ids.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace meristem::detail {

/// So many slots in a row.
struct SlotRun {
    Slot first{};
    std::size_t count = 0;

    void append_to(std::vector<Slot>& slots) const {
        slots.resize(slots.size() + count);
        auto next = static_cast<std::uint32_t>(first);
        for (Slot& slot : std::span(slots).last(count)) slot = static_cast<Slot>(next++);
    }
};

/// A set of slots as bits, with a summary bit for each word, so that a walk costs what the set holds
/// rather than what the plant holds. Walks are in rising order.
///
/// A plant has dozens of sets, so each is a single word: the bits themselves for a seedling's few slots, and
/// otherwise the address of a block.
class SlotSet {
public:
    using Word = std::uint64_t;
    static constexpr std::size_t word_bits = 64;

    SlotSet() = default;
    SlotSet(const SlotSet& other) { insert(other); }
    SlotSet(SlotSet&& other) noexcept : handle_(std::exchange(other.handle_, small_tag)) {}
    SlotSet& operator=(SlotSet other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
    ~SlotSet() {
        if (!is_small()) ::operator delete(&block());
    }

    [[nodiscard]] bool empty() const { return is_small() ? handle_ == small_tag : block().filled == 0; }
    /// Counts them.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] Word word(std::size_t position) const {
        if (is_small()) return position == 0 ? handle_ >> 1U : 0;
        return position < block().size ? block().words()[position] : 0;
    }
    [[nodiscard]] bool contains(Slot slot) const { return (word(word_of(slot)) & bit_of(slot)) != 0; }

    void insert(Slot slot) { insert_word(word_of(slot), bit_of(slot)); }
    void erase(Slot slot) { erase_word(word_of(slot), bit_of(slot)); }
    void insert(std::span<const Slot> slots);
    void insert(const SlotSet& other);
    /// The slots that are in both. It costs what `b` holds.
    void insert_common(const SlotSet& a, const SlotSet& b);
    void insert(SlotRun run);
    [[nodiscard]] bool contains(SlotRun run) const;
    void erase(std::span<const Slot> slots);
    void erase(const SlotSet& other);
    void clear() {
        if (!empty()) erase_all();
    }

    /// Calls `visit(position, bits)` for each word that is not zero. It may erase from that word.
    template <class Visit>
    void for_each_word(Visit visit) const {
        if (is_small()) {
            if (handle_ != small_tag) visit(std::size_t{0}, handle_ >> 1U);
            return;
        }
        const Word* const words = block().words();
        const Word* const summary = block().summary();
        std::size_t left = block().filled;
        for (std::size_t group = block().first_group; left > 0; ++group) {
            for (Word filled = summary[group]; filled != 0; filled &= filled - 1, --left) {
                const std::size_t position = group * word_bits + lowest(filled);
                visit(position, words[position]);
            }
        }
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for_each_word([&](std::size_t position, Word bits) {
            for (; bits != 0; bits &= bits - 1) visit(static_cast<Slot>(position * word_bits + lowest(bits)));
        });
    }

    /// Calls `visit` with a few hundred slots at a time, of those whose bits are in `mask(position)`.
    template <class Mask, class Visit>
    void for_each_chunk(Mask mask, Visit visit) const {
        constexpr std::size_t enough = 512;
        std::array<Slot, enough + word_bits> slots;
        std::size_t count = 0;
        for_each_word([&](std::size_t position, Word bits) {
            count += spell_out(position, bits & mask(position), &slots[count]);
            if (count >= enough) visit(std::span<const Slot>(slots.data(), std::exchange(count, 0)));
        });
        if (count > 0) visit(std::span<const Slot>(slots.data(), count));
    }
    template <class Visit>
    void for_each_chunk(Visit visit) const {
        for_each_chunk([](std::size_t /*position*/) { return ~Word{0}; }, visit);
    }

    void append_to(std::vector<Slot>& slots) const;

private:
    /// The words follow it, and then the summary.
    struct alignas(Word) Block {
        std::uint32_t size = 0;
        std::uint32_t filled = 0;       ///< Words that are not zero.
        std::uint32_t first_group = 0;  ///< No summary word before it is set.

        [[nodiscard]] Word* words() { return reinterpret_cast<Word*>(this + 1); }
        [[nodiscard]] Word* summary() { return words() + size; }
        void note_filled(std::size_t position) {
            const auto group = static_cast<std::uint32_t>(position / word_bits);
            first_group = filled++ == 0 ? group : std::min(first_group, group);
            summary()[group] |= Word{1} << (position % word_bits);
        }
    };

    /// No block's address has this bit. The slots' bits are above it.
    static constexpr Word small_tag = 1;

    static std::size_t word_of(Slot slot) { return index_of(slot) / word_bits; }
    static Word bit_of(Slot slot) { return Word{1} << (index_of(slot) % word_bits); }
    static std::size_t lowest(Word bits) { return static_cast<std::size_t>(std::countr_zero(bits)); }

    static std::size_t spell_out(std::size_t position, Word bits, Slot* slots) {
        const auto first = static_cast<std::uint32_t>(position * word_bits);
        if (bits == ~Word{0}) {
            for (std::uint32_t i = 0; i < word_bits; ++i) slots[i] = static_cast<Slot>(first + i);
            return word_bits;
        }
        std::size_t count = 0;
        for (; bits != 0; bits &= bits - 1) slots[count++] = static_cast<Slot>(first + lowest(bits));
        return count;
    }

    [[nodiscard]] bool is_small() const { return (handle_ & small_tag) != 0; }
    [[nodiscard]] Block& block() const {
        return *reinterpret_cast<Block*>(handle_);  // NOLINT(performance-no-int-to-ptr)
    }

    void insert_word(std::size_t position, Word bits) {
        if (is_small() && position == 0 && bits >> (word_bits - 1) == 0) {
            handle_ |= bits << 1U;
            return;
        }
        Block& own = reaching(position);
        if (own.words()[position] == 0) own.note_filled(position);
        own.words()[position] |= bits;
    }

    void erase_word(std::size_t position, Word bits) {
        if ((word(position) & bits) == 0) return;
        if (is_small()) {
            handle_ &= ~(bits << 1U);
        } else if (Block& own = block(); (own.words()[position] &= ~bits) == 0) {
            own.summary()[position / word_bits] &= ~(Word{1} << (position % word_bits));
            --own.filled;
        }
    }

    Block& reaching(std::size_t position) {
        if (is_small() || position >= block().size) grow(position);
        return block();
    }
    void grow(std::size_t position);
    void insert_stretch(std::span<const Slot> slots);
    void erase_all();

    Word handle_ = small_tag;
};

}  // namespace meristem::detail
