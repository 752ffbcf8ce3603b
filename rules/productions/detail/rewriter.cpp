#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/rules/productions/detail/rewriter.h>

#include <fmt/format.h>

namespace meristem::detail::productions {

Rewriter::Rewriter(const LivingWord& word) : word_(word), grammar_(word.grammar()) {
    const WordVariables& variables = *word.plant().variables;
    machine_.registers.resize(grammar_.variable_count);
    machine_.seed = grammar_.seed;
    machine_.is_silent = true;
    grammar_.globals.for_each_id([&](Variable global) {
        const auto saved = variables.find(grammar_.globals[global]);
        if (saved != variables.end() && !saved->second.empty())
            machine_.registers[global] = saved->second.front();
    });
    for (const ArrayEntry& array : grammar_.arrays) {
        const auto saved = variables.find(array.name);
        // Only the other constructor's machine gets statements that write.
        machine_.arrays.push_back(saved == variables.end() ? std::span<double>()
                                                           : const_cast<std::vector<double>&>(saved->second));
    }
}

Rewriter::Rewriter(const LivingWord& word, WordVariables& variables) : Rewriter(word) {
    machine_.is_silent = false;
    grammar_.arrays.for_each_id([&](ArrayId id) {
        std::vector<double>& values = variables[grammar_.arrays[id].name];
        values.resize(grammar_.arrays[id].size);
        machine_.arrays[id] = values;
    });
}

void Rewriter::save(WordVariables& variables) const {
    grammar_.globals.for_each_id([&](Variable global) {
        if (machine_.registers[global] != 0) {
            variables[grammar_.globals[global]] = {machine_.registers[global]};
        } else {
            variables.erase(grammar_.globals[global]);
        }
    });
}

void Rewriter::begin(Slot slot, const Draw& draw) {
    first_ = last_ = slot;
    replaced_.assign(1, slot);
    is_restless_ = false;
    machine_.draw_from(draw);
}

void Rewriter::run(const Block& block, std::uint64_t key) {
    machine_.draw_from({key, word_.plant().clock().tick()});
    machine_.run(block);
}

void Rewriter::make_axiom(Word& word) {
    begin(ground, {combine_keys(word_.plant().random_key(), key_of(" axiom"))});
    machine_.run(grammar_.at_start);
    work_out_inputs(grammar_.axiom);
    apply(grammar_.axiom, word);
}

bool Rewriter::rewrite(Slot slot, std::uint64_t key, Word& successor) {
    begin(slot, {key, word_.plant().clock().tick(), word_.tree().serial(slot)});
    std::size_t depth = grammar_.decomposition.depth;
    const Production* production = choose(grammar_.rewriting, {});
    if (production == nullptr && depth-- > 0) production = choose(grammar_.decomposition, {});
    if (production == nullptr) return false;
    apply(*production, successor);
    expand(grammar_.decomposition, depth, successor);
    return true;
}

// Its random numbers are the same in every tick, so that a module that rests keeps its look.
std::size_t Rewriter::image_of(Slot slot, Word& image) {
    static const std::uint64_t key = key_of(" homomorphism");
    const ProductionSet& set = grammar_.homomorphism;
    begin(slot, {combine_keys(word_.plant().random_key(), key), 0, word_.tree().serial(slot)});
    const Production* production = set.depth > 0 ? choose(set, {}) : nullptr;
    if (production == nullptr) {
        word_.copy(slot, image);
        return 1;
    }
    apply(*production, image);
    expand(set, set.depth - 1, image);
    return production->strict.size();
}

void Rewriter::bind(std::span<const Formal> formals, const Slot* limbs) {
    for (const Formal& formal : formals) {
        for (std::size_t i = 0; i < grammar_.symbols[formal.symbol].arity; ++i)
            machine_.registers[static_cast<Variable>(index_of(formal.first) + i)] =
                word_.parameter(*limbs, i);
        ++limbs;
    }
}

bool Rewriter::match_strict(const Production& production, const Place& place) {
    if (place.word != nullptr) {
        std::size_t index = place.index;
        for (const Formal& formal : production.strict) {
            if (index == place.word->size() || place.word->symbol(index) != formal.symbol) return false;
            std::ranges::copy(place.word->values(index++),
                              machine_.registers.data() + index_of(formal.first));
        }
        return true;
    }
    replaced_.assign(1, first_);
    last_ = first_;
    Reader reader(word_, first_);
    for (const Formal& formal : std::span(production.strict).subspan(1)) {
        reader.advance();
        if (reader.is_at_end() || reader.symbol() != formal.symbol) return false;
        replaced_.push_back(reader.slot());
        if (reader.slot() != ground && word_.tree().order(reader.slot()) == word_.tree().order(first_))
            last_ = reader.slot();
    }
    bind(production.strict, replaced_.data());
    return true;
}

void Rewriter::work_out_inputs(const Production& production) {
    const Frame frame{&word_.plant(), &word_.plant().clock(), word_.plant().random_key(), {}};
    for (const Input& input : production.inputs)
        machine_.registers[input.variable] =
            input.program.evaluate(frame, {std::span(&first_, 1)}, registers_);
}

bool Rewriter::matches(const Production& production, const Place& place) {
    is_restless_ = is_restless_ || production.looks_far;
    if (!match_strict(production, place)) return false;
    found_.resize(std::max(production.left.size(), production.right.size()));
    if (!word_.match_left(production.left, first_, found_.data())) return false;
    bind(production.left, found_.data());
    if (!production.right.empty() && !word_.match_right(production.right, last_, found_.data())) return false;
    bind(production.right, found_.data());
    is_restless_ =
        is_restless_ || production.is_random || production.reads_changing_values || production.has_effects;
    std::fill(machine_.registers.data() + production.end_of_formals,
              machine_.registers.data() + production.end_of_variables, 0.0);
    work_out_inputs(production);
    machine_.run(production.before);
    return machine_.holds(production.condition, production.where);
}

const Production* Rewriter::choose(const ProductionSet& set, const Place& place) {
    const bool all_compete = grammar_.is_stochastic && &set == &grammar_.rewriting;
    const Symbol symbol = place.word != nullptr ? place.word->symbol(place.index) : word_.symbol(first_);
    candidates_.clear();
    for (const Production* production : set.for_symbol[symbol]) {
        const bool competes = all_compete || !production->weight.is_empty();
        if ((!competes && !candidates_.empty()) || !matches(*production, place)) continue;
        if (!competes) return production;
        const double weight =
            production->weight.is_empty() ? 1 : machine_.evaluate(production->weight).front();
        if (!(weight >= 0 && std::isfinite(weight)))
            throw GrowthError(production->where,
                              fmt::format("a weight must be a number from 0 up, but this one is {}", weight));
        const double* const registers = machine_.registers.data();
        if (weight > 0)
            candidates_.push_back(
                {production,
                 weight,
                 {registers + grammar_.globals.size(), registers + production->end_of_variables}});
    }
    if (!candidates_.empty()) return draw_lots(place);
    if (place.word == nullptr) {
        replaced_.assign(1, first_);
        last_ = first_;
    }
    return nullptr;
}

const Production* Rewriter::draw_lots(const Place& place) {
    is_restless_ = is_restless_ || candidates_.size() > 1;
    double lot = 0;
    for (const Candidate& candidate : candidates_) lot += candidate.weight;
    lot *= machine_.next_uniform();
    const Candidate* chosen = candidates_.data();
    for (; chosen != &candidates_.back() && lot >= chosen->weight; ++chosen) lot -= chosen->weight;
    std::ignore = match_strict(*chosen->production, place);
    std::ranges::copy(chosen->locals, machine_.registers.data() + grammar_.globals.size());
    return chosen->production;
}

void Rewriter::apply(const Production& production, Word& successor) {
    if (agendas_ != nullptr) (*agendas_)[production.counter].fired = 1;
    machine_.run(production.after);
    const double* value = machine_.evaluate(production.arguments).data();
    successor.clear();
    for (const Symbol symbol : production.successor) {
        const SymbolEntry& entry = grammar_.symbols[symbol];
        successor.add(symbol);
        for (std::size_t i = 0; i < entry.arity; ++i) {
            const double stored = grammar_.dialect.stored(*value++) + 0.0;
            if (!std::isfinite(stored))
                throw GrowthError(
                    production.where,
                    fmt::format("in step {}, parameter {} of '{}' would be {}{}",
                                word_.plant().clock().tick(), i + 1, entry.name,
                                std::isnan(stored) ? "NaN" : "infinite",
                                production.arguments.reads_arrays ? "; is an index outside its array?" : ""));
            successor.add_value(stored);
        }
    }
}

// Depth first, which is the word's order, with a level for each successor that is still being read.
void Rewriter::expand(const ProductionSet& set, std::size_t depth, Word& word) {
    constexpr std::size_t most_modules = 10'000'000;
    if (depth == 0 || set.all.empty()) return;
    if (levels_.empty()) levels_.emplace_back();
    std::swap(levels_.front().first, word);
    levels_.front().second = 0;
    word.clear();
    for (std::size_t open = 1, made = 0; open > 0;) {
        if (levels_.size() == open) levels_.emplace_back();
        auto& [read, index] = levels_[open - 1];
        if (index == read.size()) {
            --open;
        } else if (const Production* production = open <= depth ? choose(set, {&read, index}) : nullptr) {
            made += production->successor.size() + 1;
            if (made > most_modules)
                throw GrowthError(production->where,
                                  fmt::format("one module expands into more than {}; lower the maximum depth",
                                              most_modules));
            index += production->strict.size();
            apply(*production, levels_[open].first);
            levels_[open++].second = 0;
        } else {
            word.add_from(read, index++);
        }
    }
}

}  // namespace meristem::detail::productions
