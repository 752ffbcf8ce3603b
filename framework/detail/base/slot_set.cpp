#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/detail/base/vector_loops.h>

namespace meristem::detail {

namespace {

// Calls `visit(position, bits)` for each word that the run meets.
template <class Visit>
void for_each_word_of(SlotRun run, Visit visit) {
    constexpr std::size_t bits = SlotSet::word_bits;
    for (std::size_t slot = index_of(run.first), end = slot + run.count; slot < end;) {
        const std::size_t count = std::min(bits - slot % bits, end - slot);
        visit(slot / bits, ~SlotSet::Word{0} >> (bits - count) << slot % bits);
        slot += count;
    }
}

}  // namespace

void SlotSet::insert(SlotRun run) {
    for_each_word_of(run, [this](std::size_t position, Word bits) { insert_word(position, bits); });
}

bool SlotSet::contains(SlotRun run) const {
    Word missing = 0;
    for_each_word_of(run, [&](std::size_t position, Word bits) { missing |= bits & ~word(position); });
    return missing == 0;
}

void SlotSet::grow(std::size_t position) {
    words_.resize(std::bit_ceil(position + 1));
    summary_.resize(words_.size() / word_bits + 1);
}

void SlotSet::insert(std::span<const Slot> slots) {
    constexpr std::size_t stretch = 2048;
    for (std::size_t first = 0; first < slots.size(); first += stretch) {
        const std::span<const Slot> some = slots.subspan(first, std::min(stretch, slots.size() - first));
        if (is_run(some)) {
            insert(SlotRun{some.front(), some.size()});
            continue;
        }
        for (std::size_t i = 0; i < some.size();) {
            const std::size_t position = word_of(some[i]);
            Word bits = 0;
            for (; i < some.size() && word_of(some[i]) == position; ++i) bits |= bit_of(some[i]);
            insert_word(position, bits);
        }
    }
}

void SlotSet::insert(const SlotSet& other) {
    other.for_each_word([this](std::size_t position, Word bits) { insert_word(position, bits); });
}

void SlotSet::insert_common(const SlotSet& a, const SlotSet& b) {
    b.for_each_word([&](std::size_t position, Word bits) {
        if ((bits & a.word(position)) != 0) insert_word(position, bits & a.word(position));
    });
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
