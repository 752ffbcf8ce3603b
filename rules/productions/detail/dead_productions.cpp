#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/warning.h>
#include <meristem/rules/productions/detail/dead_productions.h>
#include <meristem/rules/productions/detail/scanner.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace meristem::detail::productions {
namespace {

using Productions = std::span<const Production* const>;

// Comparing every pair of productions has to stay quick, however many a letter has.
constexpr std::size_t most_compared = 40;

bool starts_with_modules(std::span<const Formal> whole, std::span<const Formal> start) {
    return start.size() <= whole.size() &&
           std::ranges::equal(whole.first(start.size()), start, {}, &Formal::symbol, &Formal::symbol);
}

// Whether the modules that `wide` looks for are there wherever those of `narrow` are.
bool fits_wherever(const Production& wide, const Production& narrow) {
    if (wide.left.size() > narrow.left.size() ||
        !starts_with_modules(std::span(narrow.left).last(wide.left.size()), wide.left) ||
        !starts_with_modules(narrow.strict, wide.strict))
        return false;
    return wide.right.empty() ||
           (wide.strict.size() == narrow.strict.size() && starts_with_modules(narrow.right, wide.right));
}

// A condition that only compares one parameter of the predecessor with numbers. Its truth can change only
// at those numbers.
struct RangeTest {
    const Production* production = nullptr;
    std::size_t parameter = 0;
    std::vector<double> numbers{0, 1};

    [[nodiscard]] bool holds_at(double value) const {
        Machine machine;
        machine.registers.assign(production->end_of_variables, value);
        return machine.evaluate(production->condition).front() != 0;
    }
};

std::optional<RangeTest> range_test_of(const Production& production, const Grammar& grammar) {
    const std::vector<Variable>& read = production.condition.variables_read;
    const Formal& own = production.strict.front();
    // A macro's number is a parameter of the scene.
    const bool may_have_macros = grammar.dialect.has_statements && production.where.column == 0;
    if (read.size() != 1 || read.front() < own.first || production.wording.table != 0 || may_have_macros ||
        index_of(read.front()) - index_of(own.first) >= grammar.symbols[own.symbol].arity ||
        !production.before.empty())
        return std::nullopt;
    RangeTest test{&production, index_of(read.front()) - index_of(own.first)};
    std::set<std::string_view> names;
    const SourceLine line(production.wording.condition, {});
    bool follows_operand = false;
    for (Scanner scanner(line); !scanner.is_at_end();) {
        if (const std::optional<double> number = scanner.number()) {
            test.numbers.insert(test.numbers.end(), {*number, -*number});
            follows_operand = true;
        } else if (const std::string_view name = scanner.name(); !name.empty()) {
            follows_operand = name != "and" && name != "or" && name != "not";
            if (follows_operand) names.insert(name);
        } else {
            const std::string_view sign = scanner.character();
            if (std::string_view("<>=!&|()≤≥≠").find(sign) == std::string_view::npos &&
                (sign != "-" || follows_operand))
                return std::nullopt;
            follows_operand = sign == ")";
        }
    }
    return names.size() == 1 && test.numbers.size() < most_compared ? std::optional(test) : std::nullopt;
}

// At each number that a test names, and between and beyond them.
std::vector<double> telling_values(const std::vector<RangeTest>& tests) {
    std::set<double> numbers;
    for (const RangeTest& test : tests) numbers.insert(test.numbers.begin(), test.numbers.end());
    std::vector<double> values{2 * *numbers.begin() - 1};
    for (const double number : numbers) values.insert(values.end(), {(values.back() + number) / 2, number});
    values.push_back(2 * values.back());
    return values;
}

// The rivals that between them hold wherever the production does; none if some value is left to it.
std::vector<const Production*> sharing_its_range(const Production& production, Productions rivals,
                                                 const Grammar& grammar) {
    const std::optional<RangeTest> own = range_test_of(production, grammar);
    std::vector<RangeTest> tests;
    for (const Production* rival : rivals) {
        const std::optional<RangeTest> test = range_test_of(*rival, grammar);
        if (test && (own ? own->parameter == test->parameter
                         : tests.empty() || tests.front().parameter == test->parameter))
            tests.push_back(*test);
    }
    if (tests.empty()) return {};
    if (own) tests.push_back(*own);
    std::set<const Production*> hiding;
    for (const double value : telling_values(tests)) {
        if (own && !own->holds_at(value)) continue;
        const auto first =
            std::ranges::find_if(tests, [&](const RangeTest& test) { return test.holds_at(value); });
        if (first == tests.end() || first->production == &production) return {};
        hiding.insert(first->production);
    }
    return {hiding.begin(), hiding.end()};
}

bool has_fixed_chance(const Production& production) {
    const Calculation& weight = production.weight;
    return weight.variables_read.empty() && !weight.is_random && !weight.reads_arrays &&
           Machine().evaluate(weight).front() > 0;
}

// Those that shut the production out whenever their conditions hold. As in Rewriter::choose, one without a
// weight ends the search, but is itself passed over once one with a weight has matched.
std::vector<const Production*> rivals_of(const Production& production, Productions earlier) {
    const bool is_weighted = !production.weight.is_empty();
    std::vector<const Production*> rivals;
    for (const Production* other : earlier.first(std::min(earlier.size(), most_compared))) {
        if (is_weighted && !other->weight.is_empty()) break;
        const bool is_in_force =
            other->wording.table == 0 || other->wording.table == production.wording.table;
        if (is_in_force && fits_wherever(*other, production) &&
            (other->weight.is_empty() || has_fixed_chance(*other)))
            rivals.push_back(other);
    }
    return rivals;
}

void warn_if_hidden(const Production& production, Productions earlier, const Grammar& grammar) {
    const std::vector<const Production*> rivals = rivals_of(production, earlier);
    const auto always = std::ranges::find_if(rivals, [&](const Production* rival) {
        return rival->wording.condition.empty() || (rival->wording.head == production.wording.head &&
                                                    !rival->condition.is_random && rival->before.empty());
    });
    const std::vector<const Production*> hiding =
        always != rivals.end() ? std::vector{*always} : sharing_its_range(production, rivals, grammar);
    if (hiding.empty()) return;
    std::set<int> lines;
    for (const Production* rival : hiding) lines.insert(rival->where.line);
    const std::string them =
        fmt::format("{} {}", lines.size() > 1 ? "those on lines" : "the one on line", fmt::join(lines, ", "));
    std::string cause = fmt::format(
        "it is hidden by {}, since the first that matches is used; put the more "
        "special one first, or give each a weight to draw lots",
        them);
    if (!production.weight.is_empty()) {
        cause =
            fmt::format("it is hidden by {}, for lack of a weight there; give each alternative one", them);
    } else if (!hiding.front()->weight.is_empty()) {
        cause = fmt::format(
            "it has no weight, so the lot always falls to {}; end it with one, such as ': 0.5'", them);
    }
    warn(production.where, "this production can never apply: " + cause);
}

// Grows the set by all that these productions can make of it.
void add_products(std::initializer_list<const ProductionSet*> sets, std::set<Symbol>& made) {
    const auto is_made = [&](const Formal& formal) { return made.contains(formal.symbol); };
    for (std::size_t before = 0; std::exchange(before, made.size()) != made.size();) {
        for (const ProductionSet* set : sets) {
            for (const Production& production : set->all) {
                if (std::ranges::all_of(production.strict, is_made))
                    made.insert(production.successor.begin(), production.successor.end());
            }
        }
    }
}

void warn_of_wrong_arity(const Production& production, const std::set<Symbol>& made, const Grammar& grammar) {
    for (const Mention& mention : production.wording.pattern) {
        if (made.contains(mention.symbol)) continue;
        const SymbolEntry& wanted = grammar.symbols[mention.symbol];
        const auto namesake =
            std::ranges::find(made, wanted.name, [&](Symbol symbol) { return grammar.symbols[symbol].name; });
        if (namesake == made.end() || mention.symbol == symbols::skip) continue;
        const SymbolEntry& found = grammar.symbols[*namesake];
        return warn(
            mention.where,
            fmt::format("this production can never apply: it looks for '{}' with {}, but "
                        "the model makes it with {}, as on line {}; give both the same number",
                        wanted.name, counted(wanted.arity, "parameter"), found.arity, found.where.line));
    }
}

void warn_of_unseen_context(const Production& production, const Grammar& grammar) {
    for (const auto* context : {&production.left, &production.right}) {
        for (const Formal& formal : *context) {
            if (!grammar.symbols[formal.symbol].is_ignored) continue;
            return warn(production.where,
                        fmt::format("this production can never apply: its context names '{}', which contexts "
                                    "pass over; change 'ignore' or 'consider'",
                                    grammar.symbols[formal.symbol].name));
        }
    }
}

}  // namespace

void warn_of_dead_productions(const Grammar& grammar) {
    std::set<Symbol> made(grammar.axiom.successor.begin(), grammar.axiom.successor.end());
    add_products({&grammar.rewriting, &grammar.decomposition}, made);
    for (const ProductionSet* set : grammar.sets()) {
        if (set == &grammar.homomorphism) add_products({set}, made);
        for (const Production& production : set->all) {
            warn_of_wrong_arity(production, made, grammar);
            warn_of_unseen_context(production, grammar);
        }
        if (grammar.is_stochastic && set == &grammar.rewriting) continue;
        for (const Productions alike : set->for_symbol) {
            for (std::size_t i = 1; i < alike.size(); ++i) warn_if_hidden(*alike[i], alike.first(i), grammar);
        }
    }
}

}  // namespace meristem::detail::productions
