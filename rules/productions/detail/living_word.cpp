#include <meristem/rules/productions/detail/living_word.h>

namespace meristem::detail::productions {

void LivingWord::copy(Slot slot, Word& word) const {
    word.clear();
    word.add(symbol(slot));
    for (std::size_t i = 0; i < entry(slot).arity; ++i) word.add_value(parameter(slot, i));
}

Slot LivingWord::branch(Slot bracket) const {
    thread_local std::vector<Slot> children;
    children.clear();
    tree().append_children(bracket, children);
    const auto first = std::ranges::find_if(
        children, [this](Slot child) { return tree().lateral(child) && symbol(child) != symbols::foreign; });
    return first == children.end() ? ground : *first;
}

Slot LivingWord::end_of_axis(Slot slot) const {
    while (tree().next(slot) != ground) slot = tree().next(slot);
    return slot;
}

Slot LivingWord::previous(Slot slot) const {
    Slot before = tree().parent(slot);
    if (before == ground || tree().lateral(slot)) return before;
    while (symbol(before) == symbols::open && branch(before) != ground) before = end_of_axis(branch(before));
    return before;
}

bool LivingWord::match_left(std::span<const Formal> pattern, Slot first, Slot* found) const {
    Slot slot = first;
    for (std::size_t i = pattern.size(); i-- > 0;) {
        bool has_wrapped = false;
        do {
            slot = tree().parent(slot);
            if (slot != ground) continue;
            if (!grammar_.is_ring || std::exchange(has_wrapped, true)) return false;
            slot = end_of_axis(ground);
            if (slot == ground) return false;
        } while (is_passed_over(slot));
        if (symbol(slot) != pattern[i].symbol) return false;
        found[i] = slot;
    }
    return true;
}

bool LivingWord::match_right(std::span<const Formal> pattern, Slot last, Slot* found) const {
    Reader reader = Reader::after(*this, last);
    for (const Formal& wanted : pattern) {
        if (wanted.symbol == symbols::skip) {
            reader.skip_to_close();
            *found++ = ground;
            continue;
        }
        for (bool has_wrapped = false;;) {
            if (reader.is_at_end()) {
                if (!grammar_.is_ring || std::exchange(has_wrapped, true)) return false;
                reader = Reader::at_start(*this);
            } else if (grammar_.symbols[reader.symbol()].is_ignored) {
                reader.advance();
            } else if (reader.symbol() == symbols::open && wanted.symbol != symbols::open) {
                reader.skip_module();
            } else {
                break;
            }
        }
        if (reader.symbol() != wanted.symbol) return false;
        *found++ = reader.slot();
        if (&wanted != &pattern.back()) reader.advance();
    }
    return true;
}

// Breadth first, so a limb is first reached with the most steps left. Modules that contexts pass over take
// none.
void LivingWord::spread(std::vector<Slot> front, std::size_t steps, bool is_upwards, SlotSet& reached) const {
    SlotSet seen;
    seen.insert(front);
    std::vector<Slot> beyond;
    std::vector<Slot> neighbours;
    for (; steps > 0; --steps) {
        while (!front.empty()) {
            neighbours.clear();
            append_relatives(tree(), front.back(), is_upwards ? Whose::children : Whose::parent, neighbours);
            front.pop_back();
            for (const Slot slot : neighbours) {
                if (slot == ground || seen.contains(slot)) continue;
                seen.insert(slot);
                (is_passed_over(slot) ? front : beyond).push_back(slot);
            }
        }
        front.swap(beyond);
    }
    reached.insert(seen);
}

void LivingWord::widen(std::vector<Slot>& slots, const Reach& reach, SlotSet& scratch) const {
    if (reach.is_none()) return;
    // Finding the neighbours of most limbs costs more than trying the few others.
    if (slots.size() > tree().size() / 2) {
        plant_.kinds().kinds().for_each_id([&](KindId kind) { scratch.insert(plant_.limbs_of(kind)); });
    } else {
        spread(slots, reach.down, false, scratch);
        spread(slots, reach.up, true, scratch);
    }
    slots.clear();
    scratch.append_to(slots);
    scratch.clear();
}

void Reader::advance() {
    const Tree& tree = word_->tree();
    if (at_ != ground && word_->symbol(at_) == symbols::open) {
        entered_.push_back(at_);
        at_ = word_->branch(at_);
    } else if (at_ != ground) {
        skip_module();
    } else if (!entered_.empty()) {
        at_ = tree.next(entered_.back());
        entered_.pop_back();
    } else {
        while (!tree.lateral(on_axis_)) on_axis_ = tree.parent(on_axis_);
        on_axis_ = tree.parent(on_axis_);
        at_ = on_axis_ == ground ? ground : tree.next(on_axis_);
    }
}

}  // namespace meristem::detail::productions
