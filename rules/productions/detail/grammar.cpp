#include <meristem/rules/productions/detail/grammar.h>

#include <fmt/format.h>

namespace meristem::detail::productions {

// In the order of the constants in `symbols`.
Grammar::Grammar(const Dialect& its_dialect) : dialect(its_dialect) {
    symbols.push_back({.name = "", .is_ignored = true});
    for (const char* bracket : {"[", "]"}) intern(bracket, 0, {});
    symbols.push_back({.name = "="});
}

// A name with another number of parameters is another module, as in cpfg.
Symbol Grammar::intern(const std::string& name, std::size_t arity, const Location& where) {
    // Modules become kinds and parameters become attributes. A species can have 1,000 of each, and needs some
    // for itself.
    constexpr std::size_t most_symbols = 800;
    constexpr std::size_t most_parameters = 100;
    if (const auto known = known_.find({name, arity}); known != known_.end()) return known->second;
    if (symbols.size() >= most_symbols)
        throw InvalidInput(where,
                           fmt::format("an L-system can have at most {} different modules", most_symbols));
    if (arity > most_parameters)
        throw InvalidInput(where, fmt::format("a module can have at most {} parameters", most_parameters));
    if (arity > 0 && (name == "[" || name == "]")) throw InvalidInput(where, "a bracket takes no parameters");
    const Symbol symbol = known_[{name, arity}] = symbols.next_id();
    symbols.push_back({name, arity, where, command_named(name, arity, dialect)});
    return symbol;
}

}  // namespace meristem::detail::productions
