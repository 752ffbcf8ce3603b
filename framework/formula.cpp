#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/formula.h>

#include <fmt/format.h>

namespace meristem {

using detail::Node;

Formula::Formula(const std::string& expression) : Formula(Node::of_text(expression)) {}

Formula::Formula(const Node& node) : node_(std::make_shared<const Node>(node)) {}

Formula::Formula(Function function, std::vector<Formula> arguments)
    : function_(std::make_shared<const Function>(std::move(function))), arguments_(std::move(arguments)) {
    if (!*function_) throw InvalidInput("a formula's function is empty");
}

std::string Formula::text_of(double value) {
    if (!std::isfinite(value)) throw InvalidInput("a formula's number must be finite");
    return fmt::format("{}", value);
}

Formula Formula::combine(const std::string& expression, std::vector<Formula> arguments) {
    Formula formula(expression);
    formula.arguments_ = std::move(arguments);
    return formula;
}

Formula Formula::taking(Take take) const {
    Formula chosen = combine("arg_1", {*this});
    chosen.take_ = std::make_shared<const Take>(std::move(take));
    return chosen;
}

double Formula::value_of(const std::string& expression, const Location& where) {
    return detail::number(Node::of_text(expression, where), detail::SpeciesParameters());
}

detail::Term Formula::compile(const detail::Scope& scope, detail::Term eligible) const {
    if (!take_) return compile(scope);
    return scope.take(
        scope.terms().apply(detail::Op::logical_and, eligible, arguments_.front().compile(scope)), *take_);
}

detail::Term Formula::compile(const detail::Scope& scope) const {
    if (take_) return compile(scope, scope.terms().constant(1));
    if (terms_) {
        if (terms_.get() != &scope.terms())
            throw InvalidInput("this formula was resolved for another rule or species");
        return term_;
    }
    detail::Scope inner = scope;
    std::vector<detail::Term> arguments;
    for (const Formula& argument : arguments_) {
        arguments.push_back(argument.compile(scope));
        inner.define(fmt::format("arg_{}", arguments.size()), arguments.back());
    }
    return node_ ? inner.compile(*node_) : scope.terms().call(function_, std::move(arguments));
}

}  // namespace meristem
