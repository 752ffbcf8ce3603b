#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions/detail/cpfg/preprocessor.h>
#include <meristem/rules/productions/detail/expression_reader.h>

#include <fmt/format.h>

namespace meristem::detail::productions::cpfg {
namespace {

struct CodeLine {
    SourceLine line;
    std::string comment;
};

// Returns what is left of the line after the comment that it starts within, which goes to `comment`.
std::string_view pass_comment(std::string_view text, std::optional<Location>& open, std::string& comment) {
    const std::size_t end = text.find("*/");
    comment += text.substr(0, end);
    if (end == std::string_view::npos) return {};
    open.reset();
    return text.substr(end + 2);
}

std::string_view from_comment_on(std::string_view text) {
    while (!text.empty() && !text.starts_with("/*") && !text.starts_with("//")) take_token(text);
    return text;
}

// Without comments, and joined where a comment or a backslash runs on.
std::vector<CodeLine> code_lines(const StoredFile& file) {
    std::vector<CodeLine> lines;
    std::optional<Location> open_comment;
    bool runs_on = false;
    for (const SourceLine& physical : lines_of(file.text(), {file.name, 1, 1})) {
        if (!runs_on && !open_comment) lines.emplace_back();
        auto& [line, comment] = lines.back();
        const std::string& whole = physical.text();
        runs_on = whole.ends_with('\\');
        std::string_view text = std::string_view(whole).substr(0, whole.size() - (runs_on ? 1 : 0));
        const auto place = [&] {
            return physical.where(static_cast<std::size_t>(text.data() - whole.data()));
        };
        while (!text.empty()) {
            if (open_comment) {
                text = pass_comment(text, open_comment, comment);
                continue;
            }
            const std::string_view rest = from_comment_on(text);
            line.append(std::string(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : " "),
                        place());
            text = rest;
            if (text.starts_with("/*")) open_comment = place();
            if (text.starts_with("//")) comment = text.substr(2);
            text = open_comment ? text.substr(2) : std::string_view();
        }
    }
    if (open_comment) throw InvalidInput(*open_comment, "this comment never closes");
    return lines;
}

std::string with_plain_signs(std::string_view text) {
    return SourceLine(text, {}).with_plain_signs().text();
}

bool is_plain_number(const std::string& text) {
    const SourceLine line(text, {});
    Scanner scanner(line);
    scanner.accept("-");
    return scanner.number() && scanner.is_at_end();
}

}  // namespace

void Preprocessor::define_missing(const StoredFile& file) {
    if (overrides_.empty()) return;
    Preprocessor trial(files_, overrides_);
    try {
        std::ignore = trial.run(file);
    } catch (const InvalidInput&) {
        // The missing macros may be its cause; if not, it will come again.
    }
    for (const auto& [name, given] : overrides_) {
        if (!trial.definitions_.contains(name))
            macros.defined[name] = {.body = fmt::format("{}", given.first)};
    }
}

std::vector<SourceLine> Preprocessor::run(const StoredFile& file) {
    std::vector<SourceLine> lines;
    read(file, lines);
    return lines;
}

std::vector<Constant> Preprocessor::constants() const {
    std::vector<Constant> single = constants_;
    std::erase_if(single, [this](const Constant& constant) { return definitions_.at(constant.name) > 1; });
    return single;
}

void Preprocessor::read(const StoredFile& file, std::vector<SourceLine>& out) {
    const std::size_t outer_branches = branches_.size();
    for (const CodeLine& code : code_lines(file)) {
        const SourceLine& line = code.line;
        for (std::string_view text = line.text(); !text.empty();) {
            if (const std::string_view token = take_token(text); is_identifier(token)) seen_.emplace(token);
        }
        if (obey(line, code.comment, out) || !is_live()) continue;
        const std::string expanded = at_place(line.where(), [&] { return macros.expand(line.text()); });
        out.push_back(expanded == line.text() ? line : SourceLine(expanded, {file.name, line.where().line}));
    }
    if (branches_.size() > outer_branches) throw InvalidInput(branches_.back().where, "this has no #endif");
}

bool Preprocessor::obey(const SourceLine& line, const std::string& comment, std::vector<SourceLine>& out) {
    Scanner scanner(line);
    const Location where = scanner.where();
    if (!scanner.accept("#")) return false;
    const std::string_view directive = scanner.name();
    if (branch(directive, scanner, where) || !is_live()) return true;
    if (directive == "define") {
        define(scanner, comment);
    } else if (directive == "undef") {
        const std::string name(scanner.name());
        ++definitions_[name];
        macros.defined.erase(name);
    } else if (directive == "include") {
        include(scanner, out);
    } else if (directive == "error") {
        throw InvalidInput(where, fmt::format("#error {}", scanner.rest()));
    } else if (directive.size() > 2 && directive != "pragma" &&
               line.text().find("-->") == std::string::npos && !line.text().starts_with('\t')) {
        throw InvalidInput(where, unknown_name("directive", directive,
                                               {"define", "undef", "include", "if", "ifdef", "ifndef", "elif",
                                                "else", "endif", "error"}));
    } else {
        return directive == "pragma" || (directive.empty() && scanner.is_at_end());
    }
    return true;
}

bool Preprocessor::branch(std::string_view directive, Scanner& scanner, const Location& where) {
    const bool opens = directive == "if" || directive == "ifdef" || directive == "ifndef";
    if (!opens && directive != "elif" && directive != "else" && directive != "endif") return false;
    if (opens) branches_.push_back({.where = where, .is_decided = !is_live()});
    if (branches_.empty()) throw InvalidInput(where, fmt::format("this #{} has no #if", directive));
    if (directive == "endif") {
        branches_.pop_back();
        return true;
    }
    Branch& current = branches_.back();
    if (std::exchange(current.had_else, directive == "else"))
        throw InvalidInput(where, fmt::format("this #{} comes after an #else", directive));
    if (current.is_decided) {
        current.is_live = false;
    } else if (directive.ends_with("def")) {
        current.is_live = macros.defined.contains(scanner.name()) == (directive == "ifdef");
    } else {
        current.is_live = directive == "else" || holds(scanner);
    }
    current.is_decided = current.is_decided || current.is_live;
    return true;
}

bool Preprocessor::holds(Scanner& scanner) {
    const Location where{scanner.where().file, scanner.where().line};
    std::string tested;
    while (!scanner.is_at_end()) {
        if (scanner.accept_word("defined")) {
            const bool is_enclosed = scanner.accept("(");
            tested += macros.defined.contains(scanner.name()) ? " 1 " : " 0 ";
            if (is_enclosed) scanner.expect(")");
            continue;
        }
        std::string_view rest = scanner.rest();
        tested += scanner.take(take_token(rest).size());
        if (rest.starts_with(' ')) tested += ' ';
    }
    const std::string expanded = at_place(where, [&] { return with_plain_signs(macros.expand(tested)); });
    std::string numbers;
    for (std::string_view rest = expanded; !rest.empty();) {
        const std::string_view token = take_token(rest);
        numbers += is_identifier(token) ? "0" : token;
    }
    Grammar scratch(cpfg_dialect);
    Vocabulary vocabulary(scratch);
    vocabulary.divides_integers = true;
    const SourceLine line(numbers, where);
    Scanner condition(line);
    const double truth = read_constant(condition, vocabulary);
    condition.expect_end();
    return truth != 0;
}

void Preprocessor::define(Scanner& scanner, const std::string& comment) {
    const std::string_view text = scanner.rest();
    const std::string name(scanner.name());
    if (name.empty()) scanner.fail_expecting("a macro's name");
    Macro macro;
    if (text.substr(name.size()).starts_with('(')) {
        std::vector<std::string>& parameters = macro.parameters.emplace();
        for (scanner.expect("("); !scanner.accept(")");) {
            if (!parameters.empty()) scanner.expect(",");
            if (parameters.emplace_back(scanner.name()).empty()) scanner.fail_expecting("a parameter's name");
        }
    }
    macro.body = scanner.rest().substr(0, scanner.rest().find_last_not_of(" \t") + 1);
    const std::string value = with_plain_signs(macro.body);
    if (++definitions_[name] == 1 && !macro.parameters &&
        at_place(scanner.where(), [&] { return is_plain_number(value); })) {
        const std::size_t start = std::min(comment.find_first_not_of(" \t"), comment.size());
        constants_.push_back(
            {name, value, comment.substr(start, comment.find_last_not_of(" \t") + 1 - start)});
    }
    if (const auto given = overrides_.find(name); given != overrides_.end())
        macro = {.body = fmt::format("{}", given->second.first)};
    macros.defined[name] = std::move(macro);
}

void Preprocessor::include(Scanner& scanner, std::vector<SourceLine>& out) {
    constexpr int deepest = 30;
    constexpr int most = 1000;
    const Location where = scanner.where();
    const std::string_view text = scanner.rest();
    const std::size_t end = text.find(text.starts_with('<') ? '>' : '"', 1);
    if ((!text.starts_with('"') && !text.starts_with('<')) || end == std::string_view::npos)
        scanner.fail_expecting("a file's name in quotes");
    if (++depth_ > deepest || ++includes_ > most)
        scanner.fail(fmt::format("there can be at most {} includes, {} deep; does a file include itself?",
                                 most, deepest));
    read(files_.fetch(Node::of_text(std::string(text.substr(1, end - 1)), where), SceneStore::Use::model),
         out);
    --depth_;
}

}  // namespace meristem::detail::productions::cpfg
