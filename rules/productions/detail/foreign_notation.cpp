#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/output_file.h>
#include <meristem/rules/productions/detail/expression_reader.h>
#include <meristem/rules/productions/detail/foreign_notation.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail::productions {
namespace {

constexpr std::string_view how_to_restate =
    "state it in a scene, as a rule of 'type: productions' with an 'axiom' and 'productions' such as "
    "'X -> F[+X]'";

// Takes the sign that other notations put between a predecessor and its successor, if that comes next.
std::string_view take_foreign_arrow(Scanner& scanner) {
    for (const std::string_view comparison : {"==", "<=", ">=", "!="}) {
        if (scanner.accept(comparison)) return {};
    }
    for (const std::string_view sign : {"::=", ":=", "=>", "="}) {
        if (scanner.accept(sign)) return sign;
    }
    scanner.take(1);
    return {};
}

std::string l_py_refusal() {
    return fmt::format("this is an L-Py model, which needs Python and is not read; {}", how_to_restate);
}

// Why the line shows its file to be another program's; empty if it does not.
std::string foreign_mark(const SourceLine& line, bool follows_brace) {
    Scanner scanner(line);
    const std::u32string keyword = in_lower_case(scanner.name());
    if (keyword == U"production" && scanner.accept(":")) return l_py_refusal();
    if (line.text().find("lpfgall.h") != std::string::npos)
        return fmt::format("this is an lpfg model in L+C, which needs a compiler and is not read; {}",
                           how_to_restate);
    if (keyword == U"premise")
        return fmt::format("this is a Houdini L-system, which is not read; {}", how_to_restate);
    if (follows_brace && (keyword == U"axiom" || keyword == U"angle") && !scanner.sees(":"))
        return fmt::format(
            "this is a Fractint file, but a .l file is read as cpfg's; {}. Fractint's 'Angle n' is "
            "'angle: 360 / n', and its G is f",
            how_to_restate);
    return {};
}

}  // namespace

void require_arrow(Scanner scanner, const Dialect& dialect) {
    for (Scanner ahead = scanner; !ahead.is_at_end(); ahead.take(1)) {
        if (sees_arrow(ahead, dialect)) return;
    }
    const std::string_view text = scanner.rest();
    // cpfg would read it as a turn and the start of a right context.
    if (const std::size_t short_arrow = text.find("->"); short_arrow != std::string_view::npos) {
        scanner.take(short_arrow);
        scanner.fail("in a cpfg file, the arrow is '-->'");
    }
    const std::string_view arrow = dialect.has_single_letters ? "-->" : "->";
    for (Scanner ahead = scanner; !ahead.is_at_end();) {
        Scanner at_sign = ahead;
        const std::string_view before = text.substr(0, text.size() - ahead.rest().size());
        const std::string_view sign = take_foreign_arrow(ahead);
        if (sign.empty()) continue;
        at_sign.fail(fmt::format("a production needs the arrow '{0}', not '{1}'{2}; write {3} {0} {4}", arrow,
                                 sign, sign == "=" ? " as in Houdini and Fractint" : "",
                                 before.substr(0, before.find_last_not_of(" \t") + 1), ahead.rest()));
    }
    scanner.fail(fmt::format("expected a production, such as 'A {0} AB', but this line has no '{0}'", arrow));
}

std::string_view foreign_use_of(std::string_view command) {
    if (command.starts_with('@'))
        return "; for Fractint's '@', which scales the length, write @Di(0.5), and for Houdini's, which "
               "divides the angle, give each turn its own";
    if (command.starts_with('?')) return "; for Houdini's '?', which divides the width, set that with !(0.1)";
    return command.starts_with('~') ? "; for Houdini's '~', write a turn by a random angle" : "";
}

std::string comment_cure(const Dialect& dialect) {
    return dialect.has_single_letters ? "comments are written /* like this */, or after //"
                                      : "among productions, comments are written /* like this */";
}

std::string comment_hint(std::string_view line, const Dialect& dialect) {
    const std::string padded = " " + std::string(line);
    for (const std::string_view mark : {" #", " //", " ;"}) {
        if (mark == " ;" && dialect.has_statements) continue;
        for (auto place = padded.find(mark); place != std::string::npos;
             place = padded.find(mark, place + 1)) {
            const std::size_t start = std::min(padded.find_first_not_of(mark, place), padded.size());
            const std::string_view word = std::string_view(padded).substr(start, 2);
            if (word.size() == 2 && is_identifier(word) && (word[1] < 'A' || word[1] > 'Z'))
                return fmt::format("; '{}' starts no comment: {}", mark.substr(1), comment_cure(dialect));
        }
    }
    return {};
}

void refuse_foreign_model(const StoredFile& file) {
    bool follows_brace = false;
    for (const SourceLine& line : lines_of(file.text(), {file.name, 1})) {
        Scanner scanner(line);
        // After cpfg's own heading, any fault is one of a cpfg model.
        if (same_but_for_case(scanner.name(), "lsystem") && scanner.accept(":") && scanner.number()) break;
        if (const std::string cause = foreign_mark(line, follows_brace); !cause.empty())
            throw InvalidInput(line.where(), cause);
        follows_brace = follows_brace || line.text().find('{') != std::string::npos;
    }
    if (extension_of(file.name) == ".lpy") throw InvalidInput({file.name, 1}, l_py_refusal());
}

}  // namespace meristem::detail::productions
