#include <meristem/framework/detail/plant/slot_set.h>
#include <meristem/framework/detail/vector_loops.h>

namespace meristem::detail {

void SlotSet::grow(std::size_t position) {
    words_.resize(std::bit_ceil(position + 1));
    summary_.resize(words_.size() / word_bits + 1);
}

void SlotSet::insert(std::span<const Slot> slots) {
    constexpr std::size_t most_words_in_run = 16;
    for (std::size_t i = 0; i < slots.size();) {
        const std::size_t position = word_of(slots[i]);
        const std::size_t words =
            bit_of(slots[i]) == 1 ? std::min(most_words_in_run, (slots.size() - i) / word_bits) : 0;
        if (is_run(slots.subspan(i, words * word_bits))) {
            for (std::size_t word = 0; word < words; ++word) insert_word(position + word, ~Word{0});
            i += words * word_bits;
            continue;
        }
        Word bits = 0;
        for (; i < slots.size() && word_of(slots[i]) == position; ++i) bits |= bit_of(slots[i]);
        insert_word(position, bits);
    }
}

void SlotSet::insert(const SlotSet& other) {
    other.for_each_word([this](std::size_t position, Word bits) { insert_word(position, bits); });
}

void SlotSet::erase(const SlotSet& other) {
    if (other.empty()) return;
    for_each_word([&](std::size_t position, Word /*bits*/) { erase_word(position, other.word(position)); });
}

void SlotSet::clear() {
    for_each_word([this](std::size_t position, Word bits) { erase_word(position, bits); });
}

void SlotSet::append_to(std::vector<Slot>& slots) const {
    for_each_word([&](std::size_t position, Word bits) { append_word(position, bits, slots); });
}

void SlotSet::append_word(std::size_t position, Word bits, std::vector<Slot>& slots) {
    const std::size_t first = position * word_bits;
    if (bits == ~Word{0}) {
        slots.resize(slots.size() + word_bits);
        const std::span<Slot> run = std::span(slots).last(word_bits);
        for (std::size_t i = 0; i < word_bits; ++i) run[i] = static_cast<Slot>(first + i);
        return;
    }
    for (; bits != 0; bits &= bits - 1) slots.push_back(static_cast<Slot>(first + lowest(bits)));
}

}  // namespace meristem::detail
