#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions/detail/dead_productions.h>
#include <meristem/rules/productions/detail/derivation.h>
#include <meristem/rules/productions/detail/interpretation.h>
#include <meristem/rules/productions/detail/layout.h>
#include <meristem/rules/productions/detail/misread_text.h>
#include <meristem/rules/productions/detail/module_limb.h>
#include <meristem/rules/productions/detail/usage.h>

#include <fmt/format.h>

#include <numeric>

namespace meristem::detail::productions {
namespace {

void index_productions(Grammar& grammar, ProductionSet& set) {
    std::erase_if(set.all, [](const Production& production) {
        return production.strict.size() == 1 && production.strict.front().symbol <= symbols::close;
    });
    set.for_symbol.resize(grammar.symbols.size());
    for (Production& production : set.all) {
        set.for_symbol[production.strict.front().symbol].push_back(&production);
        set.reach.up = std::max(set.reach.up, production.left.size());
        set.reach.down = std::max(set.reach.down, production.strict.size() - 1 + production.right.size());
        const bool is_blind_to_brackets =
            grammar.symbols[symbols::open].is_ignored || grammar.symbols[symbols::close].is_ignored;
        production.looks_far = production.looks_far || (grammar.is_ring && production.has_context()) ||
                               (is_blind_to_brackets && !production.right.empty());
        grammar.variable_count = std::max(grammar.variable_count, production.end_of_variables);
        if (&set == &grammar.homomorphism) continue;
        grammar.runs_in_order = grammar.runs_in_order || production.has_effects;
        grammar.has_long_predecessors = grammar.has_long_predecessors || production.strict.size() > 1;
    }
}

// Each limb is drawn on its own, and only when it changes.
void check_homomorphism(const Grammar& grammar) {
    for (const Production& production : grammar.homomorphism.all) {
        if (production.has_effects)
            throw InvalidInput(production.where,
                               "a homomorphism that assigns a global or prints is not supported");
        if (std::ranges::count(production.strict, symbols::open, &Formal::symbol) > 0)
            throw InvalidInput(production.where, "a homomorphism that rewrites brackets is not supported");
        std::vector<Symbol> mentioned = production.successor;
        mentioned.push_back(production.strict.front().symbol);
        for (const Symbol symbol : mentioned) {
            const SymbolEntry& entry = grammar.symbols[symbol];
            if (entry.is_organ && (!is_line(entry.command) || symbol == mentioned.back()))
                throw InvalidInput(
                    production.where,
                    fmt::format("'{}' is drawn as its kind is, so it has no part in a homomorphism",
                                entry.name));
        }
    }
}

KindId module_kind(const KindTable& kinds) {
    const std::optional<KindId> kind = kinds.find_kind(ModuleLimb::kind_name);
    if (!kind || dynamic_cast<const ModuleLimb*>(kinds[*kind].limb_class->prototype.get()) == nullptr)
        throw InvalidInput(
            "productions need the built-in kind 'module', but that name has been given to another");
    return *kind;
}

OwnKinds with_namesakes(OwnKinds own, const Grammar& grammar, const KindTable& kinds) {
    std::vector<std::string> letters;
    for (const SymbolEntry& entry : std::span(grammar.symbols).subspan(index_of(symbols::skip) + 1)) {
        letters.push_back(entry.name);
        const std::optional<KindId> kind = kinds.find_kind(entry.name);
        // A model's own `leaf` or `flower` is not the built-in organ, unless `kinds` says so.
        if (kind && !(grammar.names.contains(entry.name) && kinds[*kind].limb_class->name == entry.name))
            own.try_emplace(entry.name, *kind, entry.where);
    }
    std::set<KindId> taken{module_kind(kinds), KindTable::any_limb};
    for (const auto& [letter, given] : own) {
        if (std::ranges::count(letters, letter) == 0) {
            const bool needs_declaring = letter.size() > 2 && is_identifier(letter) && letter[1] != '_' &&
                                         !grammar.names.contains(letter) &&
                                         !grammar.dialect.has_single_letters;
            throw InvalidInput(given.second,
                               needs_declaring
                                   ? fmt::format("unknown module '{0}'; a name of several letters has to "
                                                 "be declared, as 'modules: [{0}]'",
                                                 letter)
                                   : unknown_name("module", letter, letters));
        }
        if (!taken.insert(given.first).second)
            throw InvalidInput(given.second,
                               fmt::format("kind '{}' is taken; extend it, so that '{}' has one of its own",
                                           kinds[given.first].name, letter));
    }
    return own;
}

// The form of a letter with the fewest parameters has its plain name, and the others extend that.
void assign_kinds(Grammar& grammar, const OwnKinds& own, SpeciesModel& species) {
    KindTable& kinds = species.kinds;
    const KindId base = module_kind(kinds);
    std::vector<Symbol> order;
    grammar.symbols.for_each_id([&](Symbol symbol) {
        if (symbol == symbols::open || symbol > symbols::skip) order.push_back(symbol);
    });
    std::ranges::stable_sort(order, {}, [&](Symbol symbol) { return grammar.symbols[symbol].arity; });
    std::map<std::string, KindId> plain;
    for (const Symbol symbol : order) {
        SymbolEntry& entry = grammar.symbols[symbol];
        const auto given = own.find(entry.name);
        entry.has_own_kind = given != own.end();
        if (const auto first = plain.find(entry.name); first != plain.end()) {
            entry.kind = species.derive_kind(fmt::format("{}({})", kinds[first->second].name, entry.arity),
                                             first->second);
        } else {
            entry.kind = plain[entry.name] =
                entry.has_own_kind ? given->second.first : species.derive_kind(entry.name, base);
        }
        entry.is_organ = !kinds.extends(entry.kind, base);
        if (is_line(entry.command)) kinds.set_default(entry.kind, core::length, std::abs(grammar.style.step));
        grammar.parameters.resize(std::max(grammar.parameters.size(), entry.arity));
        for (std::size_t i = 0; i < entry.arity; ++i)
            grammar.parameters[i] = kinds.declare(entry.kind, fmt::format("p{}", i + 1));
    }
    grammar.symbol_of_kind.assign(kinds.kinds().size(), symbols::foreign);
    for (const Symbol symbol : order) grammar.symbol_of_kind[grammar.symbols[symbol].kind] = symbol;
}

// A snapshot may hold limbs whose kinds are named by look-alike signs. They are the modules that those signs
// stand for.
void add_typeset_kinds(Grammar& grammar, SpeciesModel& species) {
    const auto add = [&](const std::string& name, KindId base, Symbol symbol) {
        if (species.kinds.find_kind(name)) return;
        species.derive_kind(name, base);
        grammar.symbol_of_kind.push_back(symbol);
    };
    for (const auto& [sign, forms] : grammar.typeset) {
        if (forms.empty()) add(sign, module_kind(species.kinds), symbols::foreign);
        for (const auto& [arity, symbol] : forms)
            add(arity == forms.begin()->first ? sign : fmt::format("{}({})", sign, arity),
                grammar.symbols[symbol].kind, symbol);
    }
}

}  // namespace

void lay_out(const std::shared_ptr<Grammar>& grammar, const OwnKinds& own_kinds, SpeciesModel& species) {
    if (species.extension)
        throw InvalidInput(
            "a species can have only one rule of productions; use its 'tables' to switch between sets");
    grammar->variable_count = grammar->axiom.end_of_variables;
    for (ProductionSet* set : {&grammar->rewriting, &grammar->decomposition, &grammar->homomorphism})
        index_productions(*grammar, *set);
    assign_kinds(*grammar, with_namesakes(own_kinds, *grammar, species.kinds), species);
    add_typeset_kinds(*grammar, species);
    check_homomorphism(*grammar);
    survey_turtle(*grammar, species.kinds);
    warn_of_misread_text(*grammar);
    warn_of_dead_productions(*grammar);

    species.extension = grammar;
    species.start = plant_axiom;
    species.start_where = grammar->axiom.where;
    species.start_key = grammar->axiom_key;
    species.finish = [grammar](SpeciesModel& finished) {
        add_usage_counters(*grammar, finished);
        grammar->turtle.rule = finished.rules.next_id();
        finished.add_rule("(turtle)", interpretation_rule(*grammar), {finished.parameters});
        finished.rules.back().where = grammar->axiom.where;
        finished.rules.back().is_helper = true;
    };
}

}  // namespace meristem::detail::productions
