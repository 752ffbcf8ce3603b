#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/rules/productions/detail/expression_reader.h>
#include <meristem/rules/productions/detail/notation.h>
#include <meristem/rules/productions/detail/paper_model.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

std::string without_comments(std::string text, const Node& node) {
    for (std::size_t start = text.find("/*"); start != std::string::npos; start = text.find("/*", start)) {
        const std::size_t end = text.find("*/", start + 2);
        if (end == std::string::npos) node.fail("a comment opens with /* but never closes");
        for (; start < end + 2; ++start) text[start] = text[start] == '\n' ? '\n' : ' ';
    }
    return text;
}

// YAML reads `A(x) : x > 1 -> B` as a map, and `[+F]` as a list; both are put together again.
SourceLine line_of(const Node& node, std::string_view wanted) {
    if (node.map.size() == 1) {
        SourceLine line = line_of(*node.map.front().key, wanted);
        line.append(" :", {node.where.file, node.where.line});
        line.append(line_of(*node.map.front().value, wanted));
        return line;
    }
    if (node.list.size() == 1) {
        SourceLine line("[", node.where);
        line.append(line_of(*node.list.front(), wanted));
        line.append("]", {node.where.file, node.where.line});
        return line;
    }
    std::string text = node.text(wanted);
    std::ranges::replace(text, '\n', ' ');
    // In a list of modules, `/*` alone is two of them.
    if (text.find("*/") != std::string::npos) text = without_comments(text, node);
    return SourceLine(text, {node.where.file, node.where.line, node.text_column}).with_plain_signs();
}

// In a block of text, a line that is indented further goes on from the one before.
std::vector<SourceLine> production_lines(const Node& node) {
    std::vector<SourceLine> lines;
    for (const Node* item : node.one_or_more()) {
        if (item->scalar.find('\n') == std::string::npos) {
            lines.push_back(line_of(*item, "a production"));
            continue;
        }
        for (const SourceLine& written :
             lines_of(without_comments(item->scalar, *item), {item->where.file, item->where.line + 1})) {
            const SourceLine line = written.with_plain_signs();
            if (line.is_blank()) continue;
            if (line.text().starts_with(' ') && !lines.empty()) {
                lines.back().append(line);
            } else {
                lines.push_back(line);
            }
        }
    }
    return lines;
}

NamedSurface read_surface(const Node& node, const ParameterLookup& parameters) {
    constexpr int divisions = 6;
    std::array<Vec3, 16> points;
    if (node.list.size() != points.size())
        node.fail("expected 16 points, each as [x, y, z], in four rows from the base");
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = point(*node.list[i], parameters);
    NamedSurface surface;
    surface.add_patch(points, divisions, divisions);
    return surface;
}

DrawingStyle read_style(const Node& node, const ParameterLookup& parameters) {
    DrawingStyle style{.width_step = 0.05};
    for (const auto& [key, value] :
         {std::pair{"angle", &style.angle}, {"step", &style.step}, {"width_step", &style.width_step}}) {
        if (const Node* given = node.find(key)) *value = number(*given, parameters);
    }
    if (const Node* width = node.find("width")) {
        style.width = number(*width, parameters);
        if (*style.width < 0) width->fail("width must not be negative");
    }
    for (const Node* colour : node.items("colours"))
        style.palette.push_back(constant_colour(*colour, parameters));
    for (const Node* tropism : node.items("tropism")) {
        allow_keys(*tropism, "a tropism", {"towards", "elasticity"});
        if (style.pulls.size() == most_pulls)
            tropism->fail(fmt::format("there can be at most {} tropisms", most_pulls));
        style.pulls.push_back(
            {.direction = unit(point(tropism->require("towards", "a tropism"), parameters)),
             .elasticity = number(tropism->require("elasticity", "a tropism"), parameters)});
    }
    for (const Entry& entry : node.section("surfaces", "letters and their patches"))
        style.surfaces[(entry.name().starts_with('~') ? "" : "~") + entry.name()] =
            read_surface(*entry.value, parameters);
    return style;
}

void read_functions(const Node& node, Vocabulary& vocabulary) {
    for (const Entry& entry : node.section("functions", "functions, as NAME(ARGUMENTS): EXPRESSION")) {
        const SourceLine head = line_of(*entry.key, "a function's name");
        Scanner scanner(head);
        const std::string name(scanner.name());
        if (name.empty()) scanner.fail_expecting("a function's name");
        OwnFunction function{{}, line_of(*entry.value, "an expression")};
        scanner.expect("(");
        while (!scanner.accept(")")) {
            if (!function.parameters.empty()) scanner.expect(",");
            if (function.parameters.emplace_back(scanner.name()).empty())
                scanner.fail_expecting("an argument's name");
        }
        scanner.expect_end();
        vocabulary.functions[name] = std::move(function);
    }
}

ModuleNames read_module_names(const Node& node) {
    constexpr std::size_t most_names = 800;
    ModuleNames names;
    for (const Node* item : node.items("modules")) {
        const SourceLine line = line_of(*item, "the names of modules");
        for (Scanner scanner(line); !scanner.is_at_end(); scanner.accept(",")) {
            const std::string_view name = scanner.name();
            if (name.empty()) scanner.fail_expecting("a module's name, of letters, digits and underscores");
            if (name != first_character_of(name)) names.emplace(name);
            if (names.size() > most_names)
                scanner.fail(fmt::format("there can be at most {} names", most_names));
        }
    }
    return names;
}

// The prime picks colours only where the scene lists some, and has no other use for it or them.
void decide_on_prime(Grammar& grammar) {
    const auto is_prime = [&](const Mention& mention) { return grammar.symbols[mention.symbol].name == "'"; };
    const auto picks_colour = [](const SymbolEntry& entry) {
        return is_between(entry.command, Command::next_colour, Command::previous_colour);
    };
    if (grammar.style.palette.size() < 2 || std::ranges::any_of(grammar.symbols, picks_colour)) return;
    for (const ProductionSet* set : grammar.sets()) {
        for (const Production& production : set->all) {
            if (std::ranges::any_of(production.wording.pattern, is_prime)) return;
        }
    }
    grammar.dialect.prime_steps_colour = true;
    for (SymbolEntry& entry : grammar.symbols)
        entry.command = command_named(entry.name, entry.arity, grammar.dialect);
}

void read_ignored(const Node& node, Grammar& grammar) {
    const Node* considered = node.find("consider");
    if (considered != nullptr && node.find("ignore") != nullptr)
        considered->fail("give either ignore or consider, not both");
    std::set<std::string> letters;
    for (const Node* item : node.items(considered != nullptr ? "consider" : "ignore")) {
        const SourceLine line = line_of(*item, "modules, in quotes if they start with a sign");
        Scanner scanner(line);
        letters.merge(read_letters(scanner, grammar));
    }
    ignore_letters(grammar, letters, considered != nullptr);
}

}  // namespace

std::shared_ptr<Grammar> read_paper_model(const RuleSource& source) {
    const Node& node = source.node;
    auto grammar = std::make_shared<Grammar>(Dialect{});
    grammar->style = read_style(node, source.parameters);
    grammar->names = read_module_names(node);
    Vocabulary vocabulary(*grammar);
    read_functions(node, vocabulary);

    std::set<AttributeId> used;
    const Vocabulary::SceneScope plain = [&](Terms& terms) {
        return Scope(terms, source.parameters).with_clock();
    };
    const Vocabulary::SceneScope on_limb = [&](Terms& terms) {
        return plain(terms).with_kinds(source.kinds).with_limb({}, used);
    };
    std::size_t tables = 0;
    const auto read_set = [&](const Node* productions, const Node* table, ProductionSet& set) {
        if (productions == nullptr) return;
        const std::size_t table_number = table != nullptr ? ++tables : 0;
        for (const SourceLine& line : production_lines(*productions)) {
            set.all.push_back(
                read_production(line, vocabulary, &set == &grammar->homomorphism ? plain : on_limb, table));
            set.all.back().wording.table = table_number;
        }
    };

    const SourceLine axiom =
        line_of(node.require("axiom", "a rule of productions"), "a word, in quotes if it starts with a sign");
    Scanner scanner(axiom);
    read_axiom(scanner, vocabulary, plain);
    for (const Node* table : node.items("tables")) {
        allow_keys(*table, "a table", {"when", "productions"});
        read_set(&table->require("productions", "a table"), &table->require("when", "a table"),
                 grammar->rewriting);
    }
    read_set(node.find("productions"), nullptr, grammar->rewriting);
    read_set(node.find("decomposition"), nullptr, grammar->decomposition);
    read_set(node.find("homomorphism"), nullptr, grammar->homomorphism);
    if (const Node* depth = node.find("depth"))
        grammar->decomposition.depth = grammar->homomorphism.depth =
            static_cast<std::size_t>(whole_number(*depth, source.parameters, "depth", 1, 1e6));
    read_ignored(node, *grammar);
    decide_on_prime(*grammar);
    return grammar;
}

}  // namespace meristem::detail::productions
