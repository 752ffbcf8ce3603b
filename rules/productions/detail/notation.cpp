#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/rules/productions/detail/expression_reader.h>
#include <meristem/rules/productions/detail/foreign_notation.h>
#include <meristem/rules/productions/detail/notation.h>
#include <meristem/rules/productions/detail/statement_reader.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

constexpr const char* subscript_characters = "abcdefghijklmnopqrstuvwxyz0123456789";

// The longest declared name that comes next, or else one character.
std::string_view take_name(Scanner& scanner, const ModuleNames& names) {
    const auto longest = std::find_if(names.rbegin(), names.rend(),
                                      [&](const std::string& name) { return scanner.sees(name); });
    return longest == names.rend() ? scanner.character() : scanner.take(longest->size());
}

std::string read_letter(Scanner& scanner, const Grammar& grammar) {
    const std::string_view text = scanner.rest();
    std::string name(take_name(scanner, grammar.names));
    if (grammar.dialect.has_single_letters) return std::string(plain_module(name));
    const auto comes_at_once = [&](std::string_view characters) {
        return text.size() > name.size() && characters.find(text[name.size()]) != std::string_view::npos;
    };
    while (std::ranges::find(prefixes, name) != prefixes.end() && text.size() > name.size() &&
           !comes_at_once(" \t("))
        name += name == "~" ? take_name(scanner, grammar.names) : scanner.character();
    if (comes_at_once("_"))
        name += scanner.take(text.substr(name.size()).find_first_not_of(subscript_characters, 1));
    return std::string(plain_module(name));
}

std::string with_single_blanks(const SourceLine& line) {
    std::string text;
    for (Scanner scanner(line); !scanner.is_at_end();)
        text.append(text.empty() ? "" : " ").append(scanner.field());
    return text;
}

// A comment makes errors that say nothing of comments.
template <class Read>
void read_hinting_at_comments(const SourceLine& line, const Dialect& dialect, Read read) {
    try {
        read();
    } catch (const InvalidInput& error) {
        const std::string hint = comment_hint(line.text(), dialect);
        if (hint.empty()) throw;
        throw InvalidInput(error.where(), error.cause() + hint);
    }
}

class ProductionReader {
public:
    ProductionReader(Scanner& scanner, Vocabulary& vocabulary, Production& production)
        : scanner_(scanner),
          vocabulary_(vocabulary),
          grammar_(vocabulary.grammar),
          dialect_(grammar_.dialect),
          made_(production) {
        for (const auto& [offset, sign] : scanner.line().replaced()) grammar_.typeset.try_emplace(sign);
    }

    void read_whole(const Node* table) {
        require_arrow(scanner_, dialect_);
        skip_label();
        const std::string_view head = scanner_.rest();
        read_predecessor();
        read_condition(table);
        made_.wording.head = read_since(head);
        std::erase(made_.wording.head, ' ');
        if (!sees_arrow(scanner_, dialect_, true))
            scanner_.fail_expecting(dialect_.has_single_letters ? "'-->'" : "'->'");
        read_successor();
        if (scanner_.accept(":")) made_.weight = vocabulary_.compile(read_expression(scanner_, vocabulary_));
        scanner_.expect_end();
        const bool is_identity = made_.keeps_symbols() && made_.strict.size() == 1 && arguments_.empty();
        if (!is_identity) {
            std::vector<Symbol> strict;
            strict.reserve(made_.strict.size());
            for (const Formal& formal : made_.strict) strict.push_back(formal.symbol);
            check_nesting(strict, "predecessor");
            check_nesting(made_.successor, "successor");
        }
        compile_for_batches();
    }

    void read_successor() {
        if (scanner_.accept("*") ||
            (!dialect_.has_single_letters && (scanner_.accept("ε") || scanner_.accept("ϵ"))))
            return;
        std::string prefix;
        while (sees_module()) {
            Pending module = read_name();
            module.mention.follows_prefix = !prefix.empty();
            const Location& where = module.mention.where;
            const std::string& name = module.name;
            std::vector<Term> values;
            if (scanner_.accept("(")) {
                std::ignore = supported_command(prefix + name, 1, where);
                values = read_expressions(scanner_, vocabulary_);
                scanner_.expect(")");
            }
            const Command command = supported_command(prefix + name, values.size(), where);
            if (command == Command::prefix && !dialect_.has_single_letters)
                throw InvalidInput(where, fmt::format("'{}' needs a letter straight after it{}", name,
                                                      foreign_use_of(name)));
            prefix += name;
            if (command != Command::prefix) prefix.clear();
            made_.successor.push_back(finish(module, values.size(), made_.wording.successor));
            arguments_.insert(arguments_.end(), values.begin(), values.end());
        }
        made_.arguments = vocabulary_.compile(arguments_);
    }

    void check_nesting(std::span<const Symbol> word, std::string_view part) const {
        int depth = 0;
        for (const Symbol symbol : word) {
            depth += static_cast<int>(symbol == symbols::open) - static_cast<int>(symbol == symbols::close);
            if (depth < 0) break;
        }
        if (depth != 0)
            throw InvalidInput(made_.where, fmt::format("the {} has a '{}' without its '{}'", part,
                                                        depth > 0 ? '[' : ']', depth > 0 ? ']' : '['));
    }

private:
    // A module whose parameters are still to be read.
    struct Pending {
        Mention mention;
        std::string spelling;
        std::string name;
    };

    Pending read_name() {
        Pending module{{.where = scanner_.where(), .follows_blank = scanner_.follows_blank()},
                       std::string(scanner_.spelling()),
                       {}};
        module.name = read_letter(scanner_, grammar_);
        return module;
    }

    Symbol finish(Pending module, std::size_t arity, std::vector<Mention>& mentions) {
        const Symbol symbol = module.mention.symbol =
            grammar_.intern(module.name, arity, module.mention.where);
        if (module.name.size() == 1 && module.spelling != module.name && symbol > symbols::skip)
            grammar_.typeset[module.spelling][arity] = symbol;
        mentions.push_back(std::move(module.mention));
        return symbol;
    }

    // What has been read since `start` was the rest of the line.
    [[nodiscard]] std::string read_since(std::string_view start) {
        return std::string(start.substr(0, start.size() - scanner_.rest().size()));
    }

    [[nodiscard]] Command supported_command(const std::string& name, std::size_t parameters,
                                            const Location& where) const {
        const Command command = command_named(name, parameters, dialect_);
        if (command != Command::unsupported) return command;
        const std::string_view purpose = purpose_of(name);
        throw InvalidInput(
            where, fmt::format("the module '{}{}' is not supported{}{}{}", name,
                               name.size() == 1 ? "(...)" : "", purpose.empty() ? "" : ": it ", purpose,
                               name.size() > 1 && !purpose.empty() ? "" : foreign_use_of(name)));
    }

    bool sees_module() {
        return !scanner_.is_at_end() && !sees_arrow(scanner_, dialect_) &&
               std::string_view("<>:*()").find(scanner_.rest().front()) == std::string_view::npos;
    }

    // As in "p1 : A -> B".
    void skip_label() {
        Scanner ahead = scanner_;
        const std::string_view label = ahead.name();
        if (!dialect_.has_single_letters && label.size() > 1 && label.front() == 'p' &&
            label.find_first_not_of("0123456789", 1) == std::string_view::npos && ahead.accept(":"))
            scanner_ = ahead;
    }

    std::vector<Formal> read_formals(bool is_right_context) {
        std::vector<Formal> formals;
        if (scanner_.accept("*")) return formals;
        if (!sees_module()) scanner_.fail_expecting("a module");
        for (int depth = 0; sees_module();) {
            const Pending module = read_name();
            const std::size_t first = made_.end_of_variables;
            if (scanner_.accept("(")) read_parameter_names();
            const Symbol symbol = is_right_context && module.name == "="
                                      ? symbols::skip
                                      : finish(module, made_.end_of_variables - first, made_.wording.pattern);
            if (symbol == symbols::open) ++depth;
            if (symbol == symbols::close && depth-- > 0 && is_right_context && dialect_.closing_bracket_skips)
                formals.push_back({symbols::skip});
            made_.looks_far = made_.looks_far || (is_right_context && depth < 0 && sees_module());
            formals.push_back({symbol, static_cast<Variable>(first)});
        }
        return formals;
    }

    void read_parameter_names() {
        do {
            const Location where = scanner_.where();
            const std::string name(scanner_.name());
            if (name.empty()) scanner_.fail_expecting("a parameter's name");
            vocabulary_.add_formal(name, where);
        } while (scanner_.accept(","));
        scanner_.expect(")");
    }

    void read_predecessor() {
        made_.strict = read_formals(false);
        if (scanner_.accept("<")) made_.left = std::exchange(made_.strict, read_formals(false));
        if (made_.strict.empty()) throw InvalidInput(made_.where, "a production needs a module to rewrite");
        if (scanner_.accept(">")) made_.right = read_formals(true);
        const auto is_bracket = [](const Formal& formal) {
            return formal.symbol == symbols::open || formal.symbol == symbols::close;
        };
        if (!dialect_.can_ignore_brackets && std::ranges::any_of(made_.left, is_bracket))
            throw InvalidInput(made_.where,
                               "a left context is a path towards the root, so it has no brackets");
    }

    void read_condition(const Node* table) {
        Terms& terms = vocabulary_.terms;
        condition_ = terms.constant(1);
        if (scanner_.accept(":")) {
            if (dialect_.has_statements && scanner_.sees("{"))
                made_.before = read_block(scanner_, vocabulary_);
            if (!scanner_.accept("*") && !sees_arrow(scanner_, dialect_)) {
                const std::string_view start = scanner_.rest();
                condition_ = read_expression(scanner_, vocabulary_);
                made_.wording.condition = read_since(start);
            }
            if (dialect_.has_statements && scanner_.sees("{"))
                made_.after = read_block(scanner_, vocabulary_);
        }
        if (table != nullptr)
            condition_ = terms.apply(Op::logical_and, vocabulary_.read_from_scene(*table), condition_);
        made_.condition = vocabulary_.compile(condition_);
    }

    void compile_for_batches() {
        if (made_.strict.size() > 1 || made_.is_random || !made_.before.empty() || !made_.after.empty() ||
            !made_.weight.is_empty() || made_.condition.reads_arrays || made_.arguments.reads_arrays)
            return;
        std::vector<Term> outputs{condition_};
        if (made_.keeps_symbols()) outputs.insert(outputs.end(), arguments_.begin(), arguments_.end());
        made_.batch.emplace(vocabulary_.terms, outputs);
    }

    Scanner& scanner_;
    Vocabulary& vocabulary_;
    Grammar& grammar_;
    const Dialect& dialect_;
    Production& made_;
    Term condition_{};
    std::vector<Term> arguments_;
};

}  // namespace

void read_axiom(Scanner& scanner, Vocabulary& vocabulary, const Vocabulary::SceneScope& scene) {
    Production& axiom = vocabulary.grammar.axiom;
    axiom.where = scanner.where();
    vocabulary.grammar.axiom_key = key_of(scanner.rest());
    vocabulary.begin(axiom, scene);
    ProductionReader reader(scanner, vocabulary, axiom);
    read_hinting_at_comments(scanner.line(), vocabulary.grammar.dialect, [&] {
        reader.read_successor();
        if (axiom.successor.empty()) scanner.fail_expecting("a module");
        scanner.expect_end();
    });
    reader.check_nesting(axiom.successor, "axiom");
}

Production read_production(const SourceLine& line, Vocabulary& vocabulary,
                           const Vocabulary::SceneScope& scene, const Node* table) {
    Scanner scanner(line);
    Production production;
    production.where = scanner.where();
    vocabulary.begin(production, scene);
    production.wording.text = with_single_blanks(line);
    read_hinting_at_comments(line, vocabulary.grammar.dialect,
                             [&] { ProductionReader(scanner, vocabulary, production).read_whole(table); });
    return production;
}

std::set<std::string> read_letters(Scanner& scanner, const Grammar& grammar) {
    std::set<std::string> letters;
    while (!scanner.is_at_end()) letters.insert(read_letter(scanner, grammar));
    return letters;
}

void ignore_letters(Grammar& grammar, const std::set<std::string>& letters, bool is_considered) {
    grammar.symbols.for_each_id([&](Symbol symbol) {
        const bool is_bracket = symbol == symbols::open || symbol == symbols::close;
        if (symbol > symbols::skip || (is_bracket && grammar.dialect.can_ignore_brackets))
            grammar.symbols[symbol].is_ignored =
                letters.contains(grammar.symbols[symbol].name) != is_considered;
    });
}

}  // namespace meristem::detail::productions
