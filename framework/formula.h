#pragma once

#include <meristem/framework/errors.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace meristem {

namespace detail {
struct Node;
class Scope;
class Terms;
enum class Term : std::uint32_t;
}  // namespace detail

struct Take;

/// A value that a rule works out for each limb: a number, an expression as scenes write it, or a C++
/// function of other formulas. Names are resolved when the rule joins a species.
class Formula {
public:
    /// Gets one value for each argument. It must depend on nothing else, and be safe on any thread.
    using Function = std::function<double(std::span<const double>)>;

    template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Formula(Number value) : Formula(text_of(static_cast<double>(value))) {}
    Formula(const char* expression) : Formula(std::string(expression)) {}
    Formula(const std::string& expression);
    Formula(Function function, std::vector<Formula> arguments);

    /// An expression in which `arg_1`, `arg_2` and so on stand for other formulas.
    [[nodiscard]] static Formula combine(const std::string& expression, std::vector<Formula> arguments);

    /// For a rule's condition: of the limbs that meet it, it then holds only for those that are taken.
    [[nodiscard]] Formula taking(Take take) const;

    /// Works out an expression that reads nothing, such as "2 ^ 10". Throws InvalidInput at that place.
    [[nodiscard]] static double value_of(const std::string& expression, const Location& where = {});

    /// For the built-in rule types.
    explicit Formula(const detail::Node& node);
    Formula(std::shared_ptr<const detail::Terms> terms, detail::Term term)
        : terms_(std::move(terms)), term_(term) {}
    [[nodiscard]] detail::Term compile(const detail::Scope& scope) const;
    /// What it takes, if anything, is chosen among the limbs that are eligible too.
    [[nodiscard]] detail::Term compile(const detail::Scope& scope, detail::Term eligible) const;

private:
    static std::string text_of(double value);

    std::shared_ptr<const detail::Node> node_;
    std::shared_ptr<const Function> function_;
    std::vector<Formula> arguments_;
    std::shared_ptr<const detail::Terms> terms_;  ///< Null unless a RuleBuilder has resolved it.
    detail::Term term_{};
    std::shared_ptr<const Take> take_;
};

/// The highest or the lowest so many limbs, by a formula. Ties go to the oldest.
struct Take {
    enum class Per { plant, parent };

    Formula count = 1;  ///< It is rounded down.
    /// One of the two is given.
    std::optional<Formula> highest{};
    std::optional<Formula> lowest{};
    Per per = Per::plant;
};

/// An attribute, and a formula for its value or its rate.
struct Equation {
    std::string attribute;
    Formula value;
};

}  // namespace meristem
