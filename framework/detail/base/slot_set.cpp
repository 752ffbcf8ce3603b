#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/base/vector_loops.h>

#include <memory>

namespace meristem::detail {

namespace {

// Not every processor counts in one instruction.
std::size_t count_bits(SlotSet::Word bits) {
    return bits == ~SlotSet::Word{0} ? SlotSet::word_bits : static_cast<std::size_t>(std::popcount(bits));
}

// Calls `visit(position, bits)` for each word that the run meets.
template <class Visit>
void for_each_word_of(SlotRun run, Visit visit) {
    constexpr std::size_t bits = SlotSet::word_bits;
    constexpr SlotSet::Word all = ~SlotSet::Word{0};
    if (run.count == 0) return;
    const std::size_t last = index_of(run.first) + run.count - 1;
    SlotSet::Word mask = all << index_of(run.first) % bits;
    for (std::size_t position = index_of(run.first) / bits; position < last / bits; ++position)
        visit(position, std::exchange(mask, all));
    visit(last / bits, mask & all >> (bits - 1 - last % bits));
}

}  // namespace

std::size_t SlotSet::size() const {
    std::size_t count = 0;
    for_each_word([&](std::size_t /*position*/, Word bits) { count += count_bits(bits); });
    return count;
}

void SlotSet::insert(SlotRun run) {
    for_each_word_of(run, [this](std::size_t position, Word bits) { insert_word(position, bits); });
}

bool SlotSet::contains(SlotRun run) const {
    Word missing = 0;
    for_each_word_of(run, [&](std::size_t position, Word bits) { missing |= bits & ~word(position); });
    return missing == 0;
}

void SlotSet::grow(std::size_t position) {
    const std::size_t size = position + 1 + position / 8;
    const std::size_t all_words = size + size / word_bits + 1;
    auto* const larger = new (::operator new(sizeof(Block) + all_words * sizeof(Word)))
        Block{.size = static_cast<std::uint32_t>(size)};
    std::uninitialized_fill_n(larger->words(), all_words, 0);
    const SlotSet before = std::move(*this);
    handle_ = reinterpret_cast<std::uintptr_t>(larger);
    before.for_each_word([&](std::size_t kept, Word bits) {
        larger->words()[kept] = bits;
        larger->note_filled(kept);
    });
}

void SlotSet::insert(std::span<const Slot> slots) {
    constexpr std::size_t stretch = 2048;
    for (std::size_t first = 0; first < slots.size(); first += stretch)
        insert_stretch(slots.subspan(first, std::min(stretch, slots.size() - first)));
}

void SlotSet::insert_stretch(std::span<const Slot> slots) {
    constexpr std::size_t fewest = 8;
    const auto insert_each = [&] {
        for (const Slot slot : slots) insert(slot);
    };
    if (slots.size() < fewest) return insert_each();
    if (is_run(slots)) return insert(SlotRun{slots.front(), slots.size()});
    const auto [least, most] = bounds_of(slots);
    if (index_of(most) < word_bits || word_of(most) - word_of(least) > slots.size()) return insert_each();
    // A branch for each slot would often be mispredicted, so the summary is put right afterwards.
    Block& own = reaching(word_of(most));
    Word* const words = own.words();
    for (const Slot slot : slots) words[word_of(slot)] |= bit_of(slot);
    for (std::size_t position = word_of(least); position <= word_of(most); ++position) {
        const Word is_noted = own.summary()[position / word_bits] >> (position % word_bits) & 1U;
        if (is_noted == 0 && words[position] != 0) own.note_filled(position);
    }
}

void SlotSet::insert(const SlotSet& other) {
    if (other.empty()) return;
    if (other.is_small() || other.block().filled == 1) {
        return other.for_each_word([this](std::size_t position, Word bits) { insert_word(position, bits); });
    }
    Block& from = other.block();
    for (std::size_t group = from.first_group, left = from.filled; left > 0; ++group) {
        const Word filled = from.summary()[group];
        if (filled == 0) continue;
        const std::size_t first = group * word_bits + lowest(filled);
        const std::size_t end = group * word_bits + static_cast<std::size_t>(std::bit_width(filled));
        Block& own = reaching(end - 1);
        if (own.words()[first] == 0) own.note_filled(first);
        own.filled += static_cast<std::uint32_t>(count_bits(filled & ~own.summary()[group]));
        own.summary()[group] |= filled;
        Word* const words = own.words();
        const Word* const added = from.words();
        for (std::size_t position = first; position < end; ++position) words[position] |= added[position];
        left -= count_bits(filled);
    }
}

void SlotSet::insert_common(const SlotSet& a, const SlotSet& b) {
    b.for_each_word([&](std::size_t position, Word bits) {
        if ((bits & a.word(position)) != 0) insert_word(position, bits & a.word(position));
    });
}

void SlotSet::erase(std::span<const Slot> slots) {
    if (empty()) return;
    if (is_run(slots)) {
        return for_each_word_of({slots.front(), slots.size()},
                                [this](std::size_t position, Word bits) { erase_word(position, bits); });
    }
    for (const Slot slot : slots) erase(slot);
}

void SlotSet::erase(const SlotSet& other) {
    if (other.empty()) return;
    for_each_word([&](std::size_t position, Word /*bits*/) { erase_word(position, other.word(position)); });
}

void SlotSet::erase_all() {
    if (is_small()) {
        handle_ = small_tag;
        return;
    }
    Word* const words = block().words();
    Word* const summary = block().summary();
    for_each_word(
        [&](std::size_t position, Word /*bits*/) { words[position] = summary[position / word_bits] = 0; });
    block().filled = 0;
}

void SlotSet::append_to(std::vector<Slot>& slots) const {
    for_each_chunk([&](std::span<const Slot> some) { slots.insert(slots.end(), some.begin(), some.end()); });
}

}  // namespace meristem::detail
