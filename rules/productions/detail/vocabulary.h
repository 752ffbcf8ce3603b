#pragma once

#include <meristem/framework/detail/expression/scope.h>
#include <meristem/rules/productions/detail/grammar.h>
#include <meristem/rules/productions/detail/scanner.h>

#include <map>
#include <set>

namespace meristem::detail::productions {

/// A function that a scene defines by an expression.
struct OwnFunction {
    std::vector<std::string> parameters;
    SourceLine body;
};

/// What names mean while an L-system is being read. Everything throws InvalidInput.
class Vocabulary {
public:
    /// With a scope, names that the L-system does not define are the scene's.
    using SceneScope = std::function<Scope(Terms&)>;

    explicit Vocabulary(Grammar& its_grammar) : grammar(its_grammar) {}

    /// Until the first call, new variables are globals; from then on they are the production's own.
    void begin(Production& production, SceneScope scene = {});
    Variable add_formal(const std::string& name, const Location& where);
    Variable add_global(const std::string& name);

    [[nodiscard]] Term read(const std::string& name, const Location& where);
    /// An expression in the scene's own language.
    [[nodiscard]] Term read_from_scene(const Node& expression);
    [[nodiscard]] bool has_scene() const { return static_cast<bool>(scene_); }
    [[nodiscard]] Variable target(const std::string& name, const Location& where);
    /// Nothing unless the scene has a function of that name. Throws InvalidInput.
    [[nodiscard]] std::optional<Term> call_from_scene(const std::string& name,
                                                      std::span<const Term> arguments);
    [[nodiscard]] std::optional<ArrayId> find_array(std::string_view name) const;
    /// Notes for the production what that reads.
    [[nodiscard]] Calculation compile(std::span<const Term> outputs);
    [[nodiscard]] Calculation compile(Term output) { return compile(std::span(&output, 1)); }
    void note_effect();
    [[nodiscard]] bool is_read(Variable global) const { return globals_read_.contains(global); }
    /// Fails if a global is read but never given a value.
    void check_globals() const;

    Grammar& grammar;
    Terms terms;
    std::map<std::string, OwnFunction, std::less<>> functions;
    /// Those that `func` takes by number, from 1.
    std::shared_ptr<const Formula::Function> curves;
    bool divides_integers = false;  ///< As the preprocessor does.

private:
    Variable add_local(const std::string& name, const Location& where);

    Production* production_ = nullptr;
    SceneScope scene_;
    std::map<std::string, Variable, std::less<>> globals_;
    std::map<std::string, Variable, std::less<>> locals_;
    std::map<std::string, Location> unassigned_;
    std::set<Variable> globals_read_;
};

}  // namespace meristem::detail::productions
