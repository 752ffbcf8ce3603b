#pragma once

#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/expression/flat_terms.h>

#include <span>
#include <string>
#include <vector>

namespace meristem::detail::productions {

/// A register of the machine: first the globals, then one production's own.
enum class Variable : std::uint16_t {};
enum class ArrayId : std::uint16_t {};

/// Terms read a variable as a trial value, which lets a Program take it from a batch.
[[nodiscard]] inline Term read_variable(Terms& terms, Variable variable) {
    return terms.live({.attribute = static_cast<AttributeId>(variable)});
}
/// NaN if there is no such element. Only a Calculation can work it out.
[[nodiscard]] Term read_element(Terms& terms, ArrayId array, Term index);

/// Terms, to be worked out for one module at a time.
class Calculation {
public:
    Calculation() = default;
    Calculation(const Terms& terms, std::span<const Term> outputs);
    Calculation(const Terms& terms, Term output) : Calculation(terms, std::span(&output, 1)) {}

    [[nodiscard]] bool is_empty() const { return outputs_.empty(); }

    std::vector<Variable> variables_read;
    bool is_random = false;
    bool reads_arrays = false;

private:
    friend class Machine;

    std::vector<FlatStep> steps_;
    std::vector<std::size_t> outputs_;
};

struct Statement;
using Block = std::vector<Statement>;

struct Statement {
    enum class Type { assign, assign_element, choose, repeat, print };

    Type type = Type::assign;
    Location where{};
    /// The value, the index and value, the condition, or what is printed.
    Calculation values{};
    Variable variable{};
    ArrayId array{};
    Block body{};
    Block otherwise{};
    bool runs_once_untested = false;
    std::vector<std::string> formats{};  ///< One for each value, and the text after the last.
};

/// Works out calculations and carries out statements.
class Machine {
public:
    /// Valid until the next call.
    std::span<const double> evaluate(const Calculation& calculation);
    /// Throws GrowthError if it is not a number.
    bool holds(const Calculation& condition, const Location& where);
    /// Throws GrowthError.
    void run(const Block& block);
    [[nodiscard]] double next_uniform() { return uniform(next_draw()); }

    /// Starts the random numbers of one module.
    void draw_from(const Draw& first) {
        draw_ = first;
        draws_ = 0;
    }

    IdVector<Variable, double> registers;
    IdVector<ArrayId, std::span<double>> arrays;
    /// Its value, unless 0, gives other random numbers.
    std::optional<Variable> seed;
    bool is_silent = false;

private:
    Draw next_draw();
    double work_out(const FlatStep& step);
    void run(const Statement& statement);
    void run_all(const Block& block);
    void print(const Statement& statement);

    std::vector<double> values_;
    std::vector<double> results_;
    Draw draw_;
    std::uint64_t draws_ = 0;
    std::size_t turns_ = 0;
};

}  // namespace meristem::detail::productions
