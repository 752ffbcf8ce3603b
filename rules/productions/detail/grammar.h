#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/rules/productions/detail/commands.h>
#include <meristem/rules/productions/detail/drawing_style.h>
#include <meristem/rules/productions/detail/machine.h>

namespace meristem::detail::productions {

/// A letter with a number of parameters: F and F(s) are two.
enum class Symbol : std::uint16_t {};

namespace symbols {
inline constexpr Symbol foreign{0};  ///< A limb that is no module, such as another rule's sprout.
inline constexpr Symbol open{1};
inline constexpr Symbol close{2};
inline constexpr Symbol skip{3};  ///< In a right context: the rest of the branch.
}  // namespace symbols

struct SymbolEntry {
    std::string name;
    std::size_t arity = 0;
    Location where{};  ///< Of its first mention.
    Command command = Command::none;
    bool is_ignored = false;

    /// @name Found by `lay_out`
    /// @{
    KindId kind{};
    bool has_own_kind = false;  ///< The scene gave it one.
    bool is_organ = false;      ///< That kind draws itself.
    bool may_turn = false;
    bool is_figure = false;   ///< It may draw more than a line.
    bool needs_pose = false;  ///< What it does depends on where the turtle is.
    bool closes_polygon = false;
    bool has_restless_image = false;    ///< The homomorphism reads the clock or a global.
    std::vector<bool> is_drawn_from{};  ///< For each parameter, whether the turtle may read it.
    /// @}
};

/// A module of a predecessor or context. Its parameters take the variables from `first` on.
struct Formal {
    Symbol symbol{};
    Variable first{};
};

/// A name of the scene's, which is worked out into a variable.
struct Input {
    Variable variable{};
    Program program;
};

/// A module as it stands in the text.
struct Mention {
    Symbol symbol{};
    Location where;
    bool follows_blank = false;
    bool follows_prefix = false;  ///< It is the rest of a command such as `@O`.
};

/// How a production is written, for messages.
struct Wording {
    std::string text;
    std::string head;              ///< From the left context to the arrow, without blanks.
    std::string condition;         ///< Empty if it has none.
    std::size_t table = 0;         ///< Counted from 1; 0 outside the tables.
    std::vector<Mention> pattern;  ///< The contexts and the predecessor.
    std::vector<Mention> successor;
};

struct Production {
    Location where;
    Wording wording;
    RuleId counter{};  ///< See usage.h.
    std::vector<Formal> left;
    std::vector<Formal> strict;
    std::vector<Formal> right;
    std::vector<Input> inputs;
    Block before;
    Calculation condition;
    Block after;
    std::vector<Symbol> successor;
    Calculation arguments;
    Calculation weight;

    std::size_t end_of_formals = 0;
    std::size_t end_of_variables = 0;
    std::vector<bool> reads;  ///< For each variable.
    bool is_random = false;
    bool reads_changing_values = false;  ///< The clock, or globals.
    bool has_effects = false;            ///< It assigns a global, or prints.
    bool looks_far = false;              ///< Its context may lie outside its branch and what bears that.

    /// Where it can run over a batch: the condition, and then, if the module is only updated, the parameters.
    std::optional<Program> batch;

    [[nodiscard]] bool has_context() const { return !left.empty() || !right.empty(); }
    [[nodiscard]] bool keeps_symbols() const {
        return std::ranges::equal(strict, successor, {}, &Formal::symbol);
    }
};

/// How many modules away a change can matter.
struct Reach {
    std::size_t down = 0;  ///< Towards the root: for right contexts.
    std::size_t up = 0;

    [[nodiscard]] bool is_none() const { return down + up == 0; }
};

struct ProductionSet {
    std::vector<Production> all;
    std::size_t depth = 1;  ///< How often it applies to its own results.
    /// By the first symbol of the predecessor, in order.
    IdVector<Symbol, std::vector<const Production*>> for_symbol;
    Reach reach;
};

struct ArrayEntry {
    std::string name;
    std::vector<std::size_t> sizes;
    std::size_t size = 1;
};

/// Tallies that tell whether the productions' own go back to the start. They do not in a world that comes
/// from a snapshot without them.
struct UsageCounters {
    RuleId rule{};  ///< The rule of productions itself.
    RuleId plantings{};
    RuleId firings{};  ///< Those of that rule during which the productions were counted.
};

using ModuleNames = std::set<std::string, std::less<>>;

/// An L-system, compiled for one species.
struct Grammar final : SpeciesExtension {
    explicit Grammar(const Dialect& its_dialect);

    /// Throws InvalidInput if there are too many.
    Symbol intern(const std::string& name, std::size_t arity, const Location& where);
    [[nodiscard]] std::array<const ProductionSet*, 3> sets() const {
        return {&rewriting, &decomposition, &homomorphism};
    }

    Location rule_where;
    Dialect dialect;
    ModuleNames names;  ///< Those of several letters.
    IdVector<Symbol, SymbolEntry> symbols;
    /// The look-alike signs that its text has, each with its symbols by their numbers of parameters.
    std::map<std::string, std::map<std::size_t, Symbol>> typeset;
    Production axiom;
    ProductionSet rewriting;
    ProductionSet decomposition;
    ProductionSet homomorphism;
    bool is_ring = false;
    /// Every matching production has a chance, rather than only those with a weight.
    bool is_stochastic = false;
    DrawingStyle style;

    IdVector<Variable, std::string> globals;
    IdVector<ArrayId, ArrayEntry> arrays;
    std::optional<Variable> step_count;  ///< Only if something depends on it.
    std::optional<Variable> seed;
    Block at_start;
    Block before_each;
    Block after_each;
    Block at_end;
    Tick last_step = 0;
    /// What the productions read of their limbs.
    Dependencies limb_reads;
    std::uint64_t axiom_key = 0;

    /// @name Found by `lay_out`
    /// @{
    IdVector<KindId, Symbol> symbol_of_kind;
    std::vector<AttributeId> parameters;
    std::size_t variable_count = 0;
    bool runs_in_order = false;
    bool has_long_predecessors = false;
    TurtleLayout turtle;
    UsageCounters usage;
    /// @}

private:
    std::map<std::pair<std::string, std::size_t>, Symbol> known_;
};

/// Null if the species has no productions.
[[nodiscard]] inline const Grammar* grammar_of(const SpeciesModel& species) {
    return static_cast<const Grammar*>(species.extension.get());
}

/// Modules with their values, as a flat list.
class Word {
public:
    [[nodiscard]] std::size_t size() const { return symbols_.size(); }
    [[nodiscard]] Symbol symbol(std::size_t i) const { return symbols_[i]; }
    [[nodiscard]] std::span<const double> values(std::size_t i) const {
        return std::span(values_).subspan(starts_[i],
                                          (i + 1 < size() ? starts_[i + 1] : values_.size()) - starts_[i]);
    }

    /// Values added from now until the next module are this one's.
    void add(Symbol symbol) {
        symbols_.push_back(symbol);
        starts_.push_back(values_.size());
    }
    void add_value(double value) { values_.push_back(value); }
    void add_from(const Word& other, std::size_t i) {
        add(other.symbol(i));
        for (const double value : other.values(i)) add_value(value);
    }
    void clear() {
        symbols_.clear();
        starts_.clear();
        values_.clear();
    }

private:
    std::vector<Symbol> symbols_;
    std::vector<std::size_t> starts_;
    std::vector<double> values_;
};

}  // namespace meristem::detail::productions
