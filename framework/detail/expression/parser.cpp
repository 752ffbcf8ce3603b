#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/expression/functions.h>
#include <meristem/framework/detail/expression/parser.h>

#include <fmt/format.h>

#include <charconv>

namespace meristem::detail {
namespace {

constexpr int deepest_brackets = 200;

enum Precedence : int { loosest, disjunction, conjunction, negation, comparison, sum, product, sign, power };

struct Infix {
    std::string_view text;
    Precedence precedence;
    Op op;
    bool swapped = false;
};

constexpr auto infixes = std::to_array<Infix>({
    {"or", disjunction, Op::logical_or},
    {"and", conjunction, Op::logical_and},
    {"<", comparison, Op::less},
    {"<=", comparison, Op::less_equal},
    {">", comparison, Op::less, true},
    {">=", comparison, Op::less_equal, true},
    {"==", comparison, Op::equal},
    {"!=", comparison, Op::equal},
    {"+", sum, Op::add},
    {"-", sum, Op::subtract},
    {"*", product, Op::multiply},
    {"/", product, Op::divide},
    {"%", product, Op::modulo},
    {"^", power, Op::power},
});

const Infix* infix_of(const Token& token) {
    const auto* const infix = std::ranges::find(infixes, token.text, &Infix::text);
    return infix == infixes.end() ? nullptr : infix;
}

std::string quoted(const Token& token) {
    return token.type == Token::Type::end ? "the end of the expression" : fmt::format("'{}'", token.text);
}

// Precedence climbing.
class Parser {
public:
    Parser(std::string_view text, Terms& terms, const Names& names, std::optional<Channel> channel)
        : tokens_(tokenize(text, names.has_calendar())), terms_(terms), names_(names), channel_(channel) {}

    Term whole() {
        const Term result = expression(loosest);
        if (peek().text == ",") fail(peek(), "unexpected ','; decimals are written with a point");
        if (peek().type != Token::Type::end)
            fail(peek(), "expected an operator, but found " + quoted(peek()) + lookalike_hint(peek().text));
        return result;
    }

private:
    [[noreturn]] static void fail(const Token& token, const std::string& cause) {
        throw ExpressionError(token.offset, cause);
    }

    template <class Step>
    static Term at(const Token& token, Step step) {
        try {
            return step();
        } catch (const InvalidInput& error) {
            if (!error.where().file.empty()) throw;
            fail(token, error.cause());
        }
    }

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
        return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
    }

    const Token& take() {
        const Token& token = peek();
        ++position_;
        return token;
    }

    bool accept(std::string_view text) {
        if (peek().text != text) return false;
        take();
        return true;
    }

    void expect(std::string_view text) {
        if (!accept(text)) fail(peek(), fmt::format("expected '{}', but found {}", text, quoted(peek())));
    }

    // Takes operators that bind tighter than `floor`.
    Term expression(Precedence floor) {
        if (++depth_ > deepest_brackets) {
            fail(peek(), fmt::format("the expression is nested more than {} deep", deepest_brackets));
        }
        Term left = operand();
        bool compared = false;
        for (const Infix* infix = infix_of(peek()); infix != nullptr && infix->precedence > floor;
             infix = infix_of(peek())) {
            const Token& token = take();
            if (infix->precedence == comparison && std::exchange(compared, true)) {
                fail(token, "comparisons cannot be chained; write 'a < b and b < c'");
            }
            const Term right = expression(infix->precedence == power ? sign : infix->precedence);
            left =
                infix->swapped ? terms_.apply(infix->op, right, left) : terms_.apply(infix->op, left, right);
            if (infix->text == "!=") left = terms_.apply(Op::logical_not, left);
        }
        --depth_;
        return left;
    }

    Term operand() {
        const Token& token = take();
        if (token.text == "not") return terms_.apply(Op::logical_not, expression(negation));
        if (token.text == "-") return terms_.apply(Op::negate, expression(sign));
        if (token.text == "+") return expression(sign);
        if (token.text == "(") {
            const Term inner = expression(loosest);
            expect(")");
            return inner;
        }
        if (token.type == Token::Type::number) return terms_.constant(token.number);
        if (token.type == Token::Type::date) return at(token, [&] { return names_.date(token.text); });
        if (token.type == Token::Type::hex_colour) return hex_colour(token);
        if (token.type != Token::Type::name || infix_of(token) != nullptr) {
            fail(token, "expected a number or a name, but found " + quoted(token));
        }
        return accept("(") ? call(token) : mention(token, std::nullopt);
    }

    Term mention(const Token& name, std::optional<Reduction> reduction) {
        Mention mention{.name = name.text, .reduction = reduction, .channel = channel_};
        const std::string_view owner = name.text.substr(0, name.text.find('.'));
        mention.is_of_member =
            !reduction && owner != name.text && total_ != nullptr && names_.is_group(owner);
        if (mention.is_of_member) take_total_over(name, owner);
        if (name.text != "kind" && !name.text.ends_with(".kind")) {
            return at(name, [&] { return names_.resolve(mention); });
        }
        const bool negated = !reduction && accept("!=");
        if ((!negated && !accept("==")) || peek().type != Token::Type::name) {
            fail(name, fmt::format("a kind can only be compared with a name: '{} == stem'", name.text));
        }
        mention.compared_kind = hyphenated_name();
        const Term matches = at(name, [&] { return names_.resolve(mention); });
        return negated ? terms_.apply(Op::logical_not, matches) : matches;
    }

    // Kinds may have hyphens in their names.
    std::string_view hyphenated_name() {
        const Token& first = take();
        std::size_t end = first.offset + first.text.size();
        while (peek().text == "-" && peek().offset == end && peek(1).offset == end + 1) {
            take();
            end += 1 + take().text.size();
        }
        return {first.text.data(), end - first.offset};
    }

    // One value of each child has a quicker way than a formula.
    std::optional<Term> over_children(Statistic statistic) {
        const bool is_plain = peek(1).text == ")" || (peek().text == "children.kind" && peek(1).text == "==");
        if (statistic == Statistic::count || !peek().text.starts_with("children.") || !is_plain)
            return std::nullopt;
        Reduction reduction = Reduction::sum;
        if (statistic == Statistic::min) reduction = Reduction::min;
        if (statistic == Statistic::max) reduction = Reduction::max;
        const std::size_t start = position_;
        const Term reduced = mention(take(), reduction);
        if (!accept(")")) {
            position_ = start;
            return std::nullopt;
        }
        if (statistic != Statistic::mean) return reduced;
        const Term count = terms_.load({.quantity = Quantity::children});
        return terms_.apply(Op::divide, reduced, terms_.apply(Op::max, count, terms_.constant(1)));
    }

    void take_total_over(const Token& name, std::string_view owner) {
        if (!total_->owner.empty() && total_->owner != owner)
            fail(name,
                 fmt::format("this total is over '{}', so it cannot read '{}' too", total_->owner, owner));
        total_->owner = owner;
    }

    Term total(const Token& function, Statistic statistic) {
        constexpr int deepest_totals = 20;
        if (const auto plain = over_children(statistic)) return *plain;
        TotalText text{statistic, {}, terms_.constant(1), terms_.constant(1), terms_.draw_count()};
        TotalText* const outer = std::exchange(total_, &text);
        if (++terms_.open_totals > deepest_totals) fail(function, "totals are nested too deep");
        if (statistic == Statistic::count && names_.is_group(peek().text) &&
            (peek(1).text == ")" || peek(1).text == "where")) {
            text.owner = take().text;
        } else {
            text.value = expression(loosest);
        }
        if (accept("where")) text.where = expression(loosest);
        if (text.owner.empty()) {
            const bool is_extreme = statistic == Statistic::min || statistic == Statistic::max;
            fail(function,
                 fmt::format("expected {1}{0}(children.NAME) or {0}(limbs.NAME); a total can also be over "
                             "'descendants', 'branch' or a kind",
                             function.text, is_extreme ? fmt::format("{}(a, b, ...), ", function.text) : ""));
        }
        expect(")");
        if (statistic == Statistic::count)
            text.value = terms_.apply(Op::not_equal, text.value, terms_.constant(0));
        const Term result = at(function, [&] { return names_.total(text); });
        --terms_.open_totals;
        total_ = outer;
        return result;
    }

    [[nodiscard]] bool has_several_arguments() const {
        int open = 0;
        for (std::size_t ahead = 0; open >= 0 && peek(ahead).type != Token::Type::end; ++ahead) {
            if (open == 0 && peek(ahead).text == ",") return true;
            open += static_cast<int>(peek(ahead).text == "(") - static_cast<int>(peek(ahead).text == ")");
        }
        return false;
    }

    [[nodiscard]] std::optional<Statistic> statistic_of(std::string_view function) const {
        if (function == "sum") return Statistic::sum;
        if (function == "mean") return Statistic::mean;
        if (function == "count" && !names_.has_function(function)) return Statistic::count;
        if ((function != "min" && function != "max") || has_several_arguments()) return std::nullopt;
        return function == "min" ? Statistic::min : Statistic::max;
    }

    Term call(const Token& function) {
        const std::string_view name = function.text;
        if (const auto statistic = statistic_of(name)) return total(function, *statistic);
        if (name == "inside" || name == "distance") {
            const Token& shape = take();
            if (shape.type != Token::Type::name)
                fail(shape, fmt::format("expected {}(SHAPE), with the name of a shape", name));
            expect(")");
            return at(shape, [&] { return names_.measure_shape(shape.text, name == "inside"); });
        }
        // A formula may pass 1 in good faith, but a plain number that does is a percentage.
        if (name == "chance" && peek().type == Token::Type::number && peek().number > 1 &&
            peek(1).text == ")")
            fail(peek(), "a chance runs from 0 to 1");
        std::vector<Term> arguments;
        if (!accept(")")) {
            do {
                arguments.push_back(expression(loosest));
            } while (accept(","));
            expect(")");
        }
        if (is_growth_law(name))
            return at(function,
                      [&] { return growth_rate(terms_, name, arguments, names_.subject_of_rate()); });
        if (names_.has_function(name))
            return at(function, [&] { return names_.call_own(name, arguments, channel_); });
        if (name != "rgb")
            return at(function, [&] {
                return call_function(
                    terms_, name, arguments,
                    is_reserved_function(name) ? std::vector<std::string>{} : names_.own_functions());
            });
        if (arguments.size() != 3) fail(function, "expected rgb(red, green, blue), each from 0 to 1");
        return arguments[index_of(channel_for(function))];
    }

    [[nodiscard]] Channel channel_for(const Token& colour) const {
        if (!channel_) fail(colour, "expected a number, but found a colour");
        return *channel_;
    }

    Term hex_colour(const Token& token) {
        const std::string_view digits = token.text.substr(1);
        unsigned value = 0;
        const char* const end = digits.data() + digits.size();
        if ((digits.size() != 3 && digits.size() != 6) ||
            std::from_chars(digits.data(), end, value, 16).ptr != end) {
            fail(token, fmt::format("'{}' is not a colour; expected #rrggbb or #rgb", token.text));
        }
        const std::size_t bits = digits.size() / 3 * 4;
        const unsigned brightest = (1U << bits) - 1;
        const unsigned level = (value >> (bits * (2 - index_of(channel_for(token))))) & brightest;
        return terms_.constant(static_cast<double>(level) / brightest);
    }

    std::vector<Token> tokens_;
    Terms& terms_;
    const Names& names_;
    std::optional<Channel> channel_;
    TotalText* total_ = nullptr;  ///< The innermost that is being read.
    std::size_t position_ = 0;
    int depth_ = 0;
};

}  // namespace

Term parse(std::string_view text, Terms& terms, const Names& names, std::optional<Channel> channel) {
    return Parser(text, terms, names, channel).whole();
}

}  // namespace meristem::detail
