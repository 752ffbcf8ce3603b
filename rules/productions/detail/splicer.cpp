#include <meristem/rules/productions/detail/splicer.h>

namespace meristem::detail::productions {

Write& Splicer::writes_for(Symbol symbol, std::size_t parameter) {
    const Grammar& grammar = word_.grammar();
    return grammar.symbols[symbol].is_drawn_from[parameter] ? edits_.writes_to(grammar.parameters[parameter])
                                                            : undrawn_[parameter];
}

void Splicer::plant(const Word& axiom) {
    bear(ground, axiom, axiom.size(), Place::straight);
}

bool Splicer::update(Slot slot, const Word& successor, std::size_t index) {
    const std::span<const double> values = successor.values(index);
    bool has_changed = false;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (values[i] == word_.parameter(slot, i)) continue;
        Write& write = writes_for(successor.symbol(index), i);
        write.slots.push_back(slot);
        write.values.push_back(values[i]);
        has_changed = true;
    }
    return has_changed;
}

// The first module on the axis that is the limb's own; or else one that it can become without the looks of
// another kind, a line for choice. Taking a limb out of an axis would disturb all that it bears.
std::optional<std::size_t> Splicer::find_heir(Slot slot, const Word& successor) const {
    if (word_.symbol(slot) == symbols::open) return std::nullopt;
    std::optional<std::size_t> heir;
    bool heir_is_line = false;
    int depth = 0;
    for (std::size_t i = 0; i < successor.size(); ++i) {
        const Symbol symbol = successor.symbol(i);
        depth += static_cast<int>(symbol == symbols::open) - static_cast<int>(symbol == symbols::close);
        if (depth > 0 || symbol == symbols::close) continue;
        if (symbol == word_.symbol(slot)) return i;
        const SymbolEntry& entry = word_.grammar().symbols[symbol];
        if (entry.has_own_kind || word_.entry(slot).has_own_kind ||
            (heir && (heir_is_line || !is_line(entry.command))))
            continue;
        heir = i;
        heir_is_line = is_line(entry.command);
    }
    return heir;
}

void Splicer::convert(Slot slot, const Word& successor, std::size_t index) {
    const Grammar& grammar = word_.grammar();
    edits_.conversions.push_back({slot, grammar.symbols[successor.symbol(index)].kind});
    const std::span<const double> values = successor.values(index);
    for (std::size_t i = 0; i < values.size(); ++i) edits_.write(grammar.parameters[i], slot, values[i]);
    if (!word_.entry(slot).may_turn) return;
    for (const AttributeId angle : {core::roll, core::turn, core::pitch, core::twist})
        edits_.write(angle, slot, 0);
}

void Splicer::bear(Slot origin, const Word& successor, std::size_t heir, Place first) {
    const Grammar& grammar = word_.grammar();
    BirthId last = BirthId::none;
    bool is_opening = false;
    for (std::size_t i = 0; i < successor.size(); ++i) {
        const Symbol symbol = successor.symbol(i);
        if (i == heir) {
            last = BirthId::none;
            continue;
        }
        if (symbol == symbols::close) {
            last = open_.back();
            open_.pop_back();
            is_opening = false;
            continue;
        }
        Birth birth{
            .origin = origin, .bearer = last, .kind = grammar.symbols[symbol].kind, .place = Place::after};
        if (is_opening) birth.place = Place::lateral;
        if (open_.empty() && i < heir && (first == Place::below || last == BirthId::none)) {
            birth.bearer = BirthId::none;
            birth.place = first;
        }
        last = edits_.add_birth(birth);
        const std::span<const double> values = successor.values(i);
        for (std::size_t number = 0; number < values.size(); ++number)
            edits_.give(grammar.parameters[number], values[number]);
        is_opening = symbol == symbols::open;
        if (is_opening) open_.push_back(last);
    }
}

bool Splicer::replace(std::span<const Slot> limbs, const Word& successor) {
    bool keeps_symbols = limbs.size() == successor.size();
    for (std::size_t i = 0; keeps_symbols && i < limbs.size(); ++i)
        keeps_symbols = successor.symbol(i) == (limbs[i] == ground ? symbols::close : word_.symbol(limbs[i]));
    if (keeps_symbols) {
        bool has_changed = false;
        for (std::size_t i = 0; i < limbs.size(); ++i)
            has_changed = update(limbs[i], successor, i) || has_changed;
        return has_changed;
    }
    const Slot first = limbs.front();
    const std::optional<std::size_t> heir = find_heir(first, successor);
    if (heir && successor.symbol(*heir) == word_.symbol(first)) {
        update(first, successor, *heir);
    } else if (heir) {
        convert(first, successor, *heir);
    }
    bear(first, successor, heir.value_or(successor.size()), Place::below);
    for (const Slot slot : limbs.subspan(heir ? 1 : 0)) {
        if (slot != ground) edits_.dissolutions.push_back(slot);
    }
    return true;
}

}  // namespace meristem::detail::productions
