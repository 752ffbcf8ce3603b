#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/rules/productions/detail/expression_reader.h>
#include <meristem/rules/productions/detail/functions.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

enum class Binding { choice, either, both, denial, equality, order, sum, product, sign, power, tightest };

struct Operator {
    std::string_view text;
    Binding binding;
    Op op;
    bool is_swapped = false;
};

// Each comes before any that it starts with.
// clang-format off
constexpr auto operators = std::to_array<Operator>({
    {"||", Binding::either, Op::logical_or}, {"or", Binding::either, Op::logical_or},
    {"&&", Binding::both, Op::logical_and}, {"and", Binding::both, Op::logical_and},
    {"==", Binding::equality, Op::equal}, {"=", Binding::equality, Op::equal},
    {"!=", Binding::equality, Op::not_equal}, {"<>", Binding::equality, Op::not_equal}, {"≠", Binding::equality, Op::not_equal},
    {"<=", Binding::order, Op::less_equal}, {"≤", Binding::order, Op::less_equal}, {"<", Binding::order, Op::less},
    {">=", Binding::order, Op::less_equal, true}, {"≥", Binding::order, Op::less_equal, true}, {">", Binding::order, Op::less, true},
    {"+", Binding::sum, Op::add}, {"-", Binding::sum, Op::subtract},
    {"*", Binding::product, Op::multiply}, {"/", Binding::product, Op::divide}, {"%", Binding::product, Op::modulo},
    {"×", Binding::product, Op::multiply}, {"·", Binding::product, Op::multiply}, {"⋅", Binding::product, Op::multiply},
    {"÷", Binding::product, Op::divide},
    {"^", Binding::power, Op::power}, {"∧", Binding::power, Op::power},
});
// clang-format on

class ExpressionReader {
public:
    ExpressionReader(Scanner& scanner, Vocabulary& vocabulary)
        : scanner_(&scanner),
          vocabulary_(vocabulary),
          terms_(vocabulary.terms),
          dialect_(vocabulary.grammar.dialect) {}

    // Takes operators that bind tighter than `floor`.
    Term expression(Binding floor = Binding::choice) {
        constexpr int deepest = 200;
        constexpr std::size_t most_parts = 1'000'000;
        if (++depth_ > deepest)
            scanner_->fail(fmt::format("the expression is nested more than {} deep", deepest));
        if (++parts_ > most_parts) scanner_->fail("the expression is too long");
        Term left = operand();
        for (const Operator* next = peek(); next != nullptr && next->binding > floor; next = peek()) {
            check_wedge(*next);
            scanner_->take(next->text.size());
            const Term right =
                expression(next->binding == Binding::power && !dialect_.power_binds_left ? Binding::sign
                                                                                         : next->binding);
            left = next->is_swapped ? operate(terms_, dialect_, next->op, right, left)
                                    : operate(terms_, dialect_, next->op, left, right);
            if (next->op == Op::divide && vocabulary_.divides_integers) left = truncated(terms_, left);
        }
        if (floor == Binding::choice && scanner_->accept("?")) {
            const Term chosen = expression();
            scanner_->expect(":");
            left = terms_.apply(Op::select, left, chosen, expression());
        }
        --depth_;
        return left;
    }

    std::vector<Term> list() {
        std::vector<Term> terms{expression()};
        while (scanner_->accept(",")) {
            clause_ = {};
            terms.push_back(expression());
        }
        return terms;
    }

    Term index(ArrayId array) {
        Term place = terms_.constant(0);
        for (const std::size_t size : vocabulary_.grammar.arrays[array].sizes) {
            scanner_->expect("[");
            const Term step = truncated(terms_, expression());
            scanner_->expect("]");
            const Term limit = terms_.constant(static_cast<double>(size));
            const Term fits =
                terms_.apply(Op::logical_and, terms_.apply(Op::less_equal, terms_.constant(0), step),
                             terms_.apply(Op::less, step, limit));
            const Term further = terms_.apply(Op::add, terms_.apply(Op::multiply, place, limit), step);
            place = terms_.apply(Op::select, fits, further, terms_.constant(not_a_number));
        }
        return place;
    }

private:
    // What has been read since the last `&&` or `||`.
    struct Clause {
        bool has_comparison = false;
        std::optional<Location> wedge;  ///< After that comparison.
    };

    // Books on L-systems print a power as a wedge, which in logic is "and".
    void check_wedge(const Operator& next) {
        if (next.binding <= Binding::both) clause_ = {};
        if (next.text == "∧" && clause_.has_comparison) clause_.wedge = scanner_->where();
        if (next.binding != Binding::equality && next.binding != Binding::order) return;
        if (clause_.wedge)
            throw InvalidInput(*clause_.wedge,
                               "'∧' stands between comparisons; write && for 'and', or ^ for a power");
        clause_.has_comparison = true;
    }

    const Operator* peek() {
        if (sees_arrow(*scanner_, dialect_)) return nullptr;
        const auto* const found = std::ranges::find_if(operators, [this](const Operator& known) {
            if (known.text == "=" && dialect_.has_statements) return false;
            return name_length(known.text) > 0 ? Scanner(*scanner_).name() == known.text
                                               : scanner_->sees(known.text);
        });
        return found == operators.end() ? nullptr : found;
    }

    Term operand() {
        const Binding signed_part = dialect_.power_binds_left ? Binding::tightest : Binding::sign;
        // A macro's line that ends in two backslashes leaves one, which cpfg passes over.
        if (dialect_.has_statements) scanner_->accept("\\");
        if (sees_arrow(*scanner_, dialect_)) scanner_->fail("expected a number or a name before the arrow");
        if (scanner_->accept("-")) return terms_.apply(Op::negate, expression(signed_part));
        if (scanner_->accept("+")) return expression(signed_part);
        if (scanner_->accept("!")) return terms_.apply(Op::logical_not, expression(Binding::tightest));
        if (vocabulary_.has_scene() && scanner_->accept_word("not"))
            return terms_.apply(Op::logical_not, expression(Binding::denial));
        if (scanner_->accept("(")) {
            const Term inner = expression();
            scanner_->expect(")");
            return inner;
        }
        if (const auto value = scanner_->number()) return terms_.constant(*value);
        const Location where = scanner_->where();
        std::string name(scanner_->name());
        if (name.empty()) scanner_->fail_expecting("a number or a name");
        if (scanner_->accept("(")) return call(name, where);
        if (const auto argument = arguments_.find(name); argument != arguments_.end())
            return argument->second;
        if (const auto array = vocabulary_.find_array(name); array && scanner_->sees("["))
            return read_element(terms_, *array, index(*array));
        if (vocabulary_.has_scene() && scanner_->accept(".")) name += "." + std::string(scanner_->name());
        return vocabulary_.read(name, where);
    }

    Term call(const std::string& name, const Location& where) {
        if (vocabulary_.has_scene() && (name == "inside" || name == "distance")) {
            const std::string shape(scanner_->name());
            scanner_->expect(")");
            return vocabulary_.read(fmt::format("{}({})", name, shape), where);
        }
        at_place(where, [&] { refuse_if_unsupported(name); });
        const std::vector<Term> arguments = scanner_->sees(")") ? std::vector<Term>{} : list();
        scanner_->expect(")");
        const auto own = vocabulary_.functions.find(name);
        if (own == vocabulary_.functions.end()) {
            return at_place(where, [&] {
                const std::optional<Term> of_scene = vocabulary_.call_from_scene(name, arguments);
                return of_scene ? *of_scene : call_built_in(vocabulary_, name, arguments);
            });
        }

        const auto& [parameters, body] = own->second;
        if (parameters.size() != arguments.size())
            throw InvalidInput(where, fmt::format("{} takes {} arguments, but has {}", name,
                                                  parameters.size(), arguments.size()));
        std::map<std::string, Term> bound;
        for (std::size_t i = 0; i < arguments.size(); ++i) bound[parameters[i]] = arguments[i];
        Scanner inner(body);
        Scanner* const outer = std::exchange(scanner_, &inner);
        arguments_.swap(bound);
        const Term result = expression();
        inner.expect_end();
        arguments_.swap(bound);
        scanner_ = outer;
        return result;
    }

    Scanner* scanner_;
    Vocabulary& vocabulary_;
    Terms& terms_;
    const Dialect& dialect_;
    std::map<std::string, Term> arguments_;
    Clause clause_;
    int depth_ = 0;
    std::size_t parts_ = 0;
};

}  // namespace

bool sees_arrow(Scanner& scanner, const Dialect& dialect, bool take) {
    constexpr std::array<std::string_view, 3> in_paper{"-->", "->", "→"};
    // The second is for cpfg's ray tracer, and means the same.
    constexpr std::array<std::string_view, 3> in_cpfg{"-->", "-o>", "→"};
    return std::ranges::any_of(dialect.has_single_letters ? in_cpfg : in_paper, [&](std::string_view arrow) {
        return take ? scanner.accept(arrow) : scanner.sees(arrow);
    });
}

Term read_expression(Scanner& scanner, Vocabulary& vocabulary) {
    return ExpressionReader(scanner, vocabulary).expression();
}

double read_constant(Scanner& scanner, Vocabulary& vocabulary) {
    const Location where = scanner.where();
    const std::string_view text = scanner.rest();
    const std::optional<double> value = vocabulary.terms.constant_value(read_expression(scanner, vocabulary));
    if (!value || !std::isfinite(*value))
        throw InvalidInput(where, fmt::format("expected a fixed number, but found '{}'",
                                              text.substr(0, text.size() - scanner.rest().size())));
    return *value;
}

std::vector<Term> read_expressions(Scanner& scanner, Vocabulary& vocabulary) {
    return ExpressionReader(scanner, vocabulary).list();
}

Term read_index(Scanner& scanner, Vocabulary& vocabulary, ArrayId array) {
    return ExpressionReader(scanner, vocabulary).index(array);
}

}  // namespace meristem::detail::productions
