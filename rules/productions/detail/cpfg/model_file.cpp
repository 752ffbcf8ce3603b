#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions/detail/cpfg/model_file.h>
#include <meristem/rules/productions/detail/cpfg/view_file.h>
#include <meristem/rules/productions/detail/expression_reader.h>
#include <meristem/rules/productions/detail/foreign_notation.h>
#include <meristem/rules/productions/detail/notation.h>
#include <meristem/rules/productions/detail/statement_reader.h>

#include <fmt/format.h>

#include <filesystem>

namespace meristem::detail::productions::cpfg {
namespace {

// Words may start with a capital, and blanks between them may be left out.
bool accept_keyword(Scanner& scanner, std::initializer_list<std::string_view> words) {
    Scanner ahead = scanner;
    for (const std::string_view word : words) {
        std::string capital(word);
        if (word != ":") capital.front() = static_cast<char>(word.front() - 'a' + 'A');
        if (!ahead.accept(word) && !ahead.accept(capital)) return false;
    }
    scanner = ahead;
    return true;
}

// Braces hold statements between a colon and any arrow; elsewhere they are modules.
bool has_open_block(const SourceLine& line) {
    Scanner scanner(line);
    for (const char* list : {"axiom", "ignore", "consider"}) {
        if (accept_keyword(scanner, {list, ":"})) return false;
    }
    std::string_view text = line.text();
    text.remove_prefix(std::min(text.find(':'), text.size()));
    int depth = 0;
    while (!text.empty() && !text.starts_with("-->") && !text.starts_with("-o>")) {
        const std::string_view token = take_token(text);
        depth += static_cast<int>(token == "{") - static_cast<int>(token == "}");
    }
    return depth > 0;
}

// A line goes on within a block, and where the next starts with a tab.
std::vector<SourceLine> logical_lines(const std::vector<SourceLine>& lines) {
    const auto has_arrow = [](const SourceLine& line) {
        return line.text().find("-->") != std::string::npos;
    };
    std::vector<SourceLine> joined(1);
    bool is_in_block = false;
    for (const SourceLine& written : lines) {
        const SourceLine line = written.with_plain_signs();
        if (is_in_block ||
            (line.text().starts_with('\t') && !(has_arrow(line) && has_arrow(joined.back())))) {
            joined.back().append(line);
        } else {
            joined.push_back(line);
        }
        if (line.text().find_first_of("{}") != std::string::npos) is_in_block = has_open_block(joined.back());
    }
    std::erase_if(joined, [](const SourceLine& line) { return line.is_blank(); });
    return joined;
}

class ModelReader {
public:
    ModelReader(Model& model, Vocabulary& vocabulary)
        : model_(model), grammar_(*model.grammar), vocabulary_(vocabulary) {}

    void read(const std::vector<SourceLine>& lines, const Location& file) {
        const Variable steps = vocabulary_.add_global("Q");
        grammar_.seed = vocabulary_.add_global(seed_name);
        for (const SourceLine& line : lines) read_showing_macros(line);
        if (part_ != Part::after)
            throw InvalidInput(lines.empty() ? file : lines.back().where(), lack_by_part[index_of(part_)]);
        vocabulary_.check_globals();
        if (vocabulary_.is_read(steps) || !grammar_.before_each.empty() || !grammar_.after_each.empty() ||
            !grammar_.at_end.empty())
            grammar_.step_count = steps;
        ignore_letters(grammar_, letters_, is_considered_);
    }

private:
    enum class Part { before, header, productions, after };
    static constexpr std::array lack_by_part{"a cpfg model starts with 'lsystem: 0'",
                                             "the model has no 'axiom:'",
                                             "the model does not end with 'endlsystem'"};

    // The fault may lie in a macro, which the line as written does not show.
    void read_showing_macros(const SourceLine& line) {
        try {
            read(line);
        } catch (const InvalidInput& error) {
            if (error.where().column != 0 || line.where().column != 0) throw;
            throw InvalidInput(error.where(),
                               fmt::format("{}, where the macros give: {}", error.cause(), line.text()));
        }
    }

    void read(const SourceLine& line) {
        Scanner scanner(line);
        const Location where = scanner.where();
        if (accept_keyword(scanner, {"lsystem", ":"})) {
            if (part_ != Part::before)
                throw InvalidInput(where, "a second 'lsystem:' is not supported: it is a sub-L-system");
            part_ = Part::header;
            return;
        }
        if (part_ == Part::before) scanner.fail_expecting("'lsystem: 0', with which a cpfg model starts");
        if (part_ == Part::after) scanner.fail_expecting("nothing after 'endlsystem'");
        if (part_ == Part::header) {
            read_header(scanner);
        } else if (!read_heading(scanner)) {
            set_->all.push_back(read_production(line, vocabulary_));
            const Production& added = set_->all.back();
            // cpfg warns, and never looks at the probability.
            if (!added.weight.is_empty() && (!grammar_.is_stochastic || set_ != &grammar_.rewriting))
                throw InvalidInput(
                    where, set_ == &grammar_.rewriting
                               ? "a probability needs a 'seed:' before the axiom"
                               : "probabilities count only before 'decomposition' and 'homomorphism'");
            return;
        }
        scanner.expect_end();
    }

    double whole_number_of(Scanner& scanner, std::string_view what, double most) {
        const Location where = scanner.where();
        const double value = std::trunc(read_constant(scanner, vocabulary_));
        return static_cast<double>(at_place(where, [&] { return whole_number(value, what, 0, most); }));
    }

    void read_header(Scanner& scanner) {
        if (accept_keyword(scanner, {"axiom", ":"})) {
            if (!has_length_) scanner.fail("'derivation length:' has to come before the axiom");
            read_axiom(scanner, vocabulary_);
            part_ = Part::productions;
        } else if (accept_keyword(scanner, {"derivation", "length", ":"})) {
            grammar_.last_step = static_cast<Tick>(whole_number_of(scanner, "the derivation length", 1e12));
            has_length_ = true;
        } else if (accept_keyword(scanner, {"seed", ":"})) {
            model_.seed = whole_number_of(scanner, "the seed", 1e15);
            grammar_.is_stochastic = true;
        } else if (const bool considers = accept_keyword(scanner, {"consider", ":"});
                   considers || accept_keyword(scanner, {"ignore", ":"})) {
            if (!letters_.empty() && considers != is_considered_)
                scanner.fail("give either ignore or consider, not both");
            is_considered_ = considers;
            letters_.merge(read_letters(scanner, grammar_));
        } else if (accept_keyword(scanner, {"define", ":"})) {
            read_arrays(scanner, vocabulary_);
        } else if (accept_keyword(scanner, {"ring", "lsystem"})) {
            grammar_.is_ring = true;
        } else {
            Block& block = block_named(scanner);
            std::ranges::move(read_block(scanner, vocabulary_), std::back_inserter(block));
        }
    }

    Block& block_named(Scanner& scanner) {
        if (accept_keyword(scanner, {"start", ":"})) return grammar_.at_start;
        if (accept_keyword(scanner, {"start", "each", ":"})) return grammar_.before_each;
        if (accept_keyword(scanner, {"end", "each", ":"})) return grammar_.after_each;
        if (accept_keyword(scanner, {"end", ":"})) return grammar_.at_end;
        const std::string_view text = scanner.rest();
        if (text.find("-->") != std::string_view::npos)
            scanner.fail("'axiom:' has to come before the productions");
        scanner.fail(unknown_name("statement", text.substr(0, text.find(':')),
                                  {"derivation length", "axiom", "seed", "ignore", "consider", "define",
                                   "start", "start each", "end each", "end", "ring lsystem"}));
    }

    bool read_heading(Scanner& scanner) {
        if (accept_keyword(scanner, {"end", "lsystem"})) {
            part_ = Part::after;
        } else if (const bool is_image = accept_keyword(scanner, {"homomorphism"});
                   is_image || accept_keyword(scanner, {"decomposition"})) {
            set_ = is_image ? &grammar_.homomorphism : &grammar_.decomposition;
            for (const char* option : {":", "no", "warnings"}) scanner.accept(option);
        } else if (set_ != &grammar_.rewriting && accept_keyword(scanner, {"maximum", "depth", ":"})) {
            set_->depth = static_cast<std::size_t>(whole_number_of(scanner, "the maximum depth", 1e6));
        } else if (set_ == &grammar_.homomorphism && accept_keyword(scanner, {"seed", ":"})) {
            // It keeps the homomorphism's random numbers apart, as they always are here.
            whole_number_of(scanner, "the seed", 1e15);
        } else {
            return false;
        }
        return true;
    }

    Model& model_;
    Grammar& grammar_;
    Vocabulary& vocabulary_;
    Part part_ = Part::before;
    ProductionSet* set_ = &grammar_.rewriting;
    std::set<std::string> letters_;
    bool is_considered_ = false;
    bool has_length_ = false;
};

const StoredFile* companion(const Request& request, const Node* named,
                            std::initializer_list<const char*> extensions, SceneStore::Use use) {
    if (named != nullptr) return &request.files.fetch(*named, use);
    for (const char* extension : extensions) {
        const Node mention = Node::of_text(
            std::filesystem::path(request.model.name).stem().string() + extension, {request.model.name});
        if (request.files.holds(mention)) return &request.files.fetch(mention, use);
    }
    return nullptr;
}

std::shared_ptr<const Formula::Function> as_function(std::vector<Curve> curves) {
    if (curves.empty()) return nullptr;
    return std::make_shared<const Formula::Function>(
        [all = std::move(curves)](std::span<const double> given) {
            const bool exists = given[0] >= 1 && given[0] < static_cast<double>(all.size() + 1);
            return exists ? all[static_cast<std::size_t>(given[0] - 1)].at(given[1]) : not_a_number;
        });
}

Model read_as_cpfg(const Request& request) {
    View view;
    if (const StoredFile* file = companion(request, request.view, {".v"}, SceneStore::Use::model))
        view = read_view_file(Preprocessor(request.files, request.overrides).run(*file), request.files);
    if (const StoredFile* file =
            companion(request, request.colour_map, {".map", ".mat"}, SceneStore::Use::image))
        view.style.palette = read_palette(*file);

    Preprocessor preprocessor(request.files, request.overrides);
    preprocessor.define_missing(request.model);
    for (std::size_t i = 0; i < view.curves.size() && view.names_curves; ++i)
        preprocessor.macros.defined[view.curves[i].name.substr(0, view.curves[i].name.rfind('.'))] = {
            .body = std::to_string(i + 1)};
    const std::vector<SourceLine> lines = logical_lines(preprocessor.run(request.model));
    Model model{std::make_shared<Grammar>(cpfg_dialect), {}, preprocessor.constants()};
    for (const auto& [name, given] : request.overrides) {
        if (preprocessor.has_seen(name)) continue;
        std::vector<std::string> names;
        names.reserve(model.constants.size());
        for (const Constant& constant : model.constants) names.push_back(constant.name);
        throw InvalidInput(given.second, unknown_name("macro", name, names));
    }
    model.grammar->style = std::move(view.style);
    Vocabulary vocabulary(*model.grammar);
    vocabulary.curves = as_function(std::move(view.curves));
    ModelReader(model, vocabulary).read(lines, {request.model.name});
    return model;
}

}  // namespace

Model read_model(const Request& request) {
    try {
        return read_as_cpfg(request);
    } catch (const InvalidInput&) {
        refuse_foreign_model(request.model);
        throw;
    }
}

}  // namespace meristem::detail::productions::cpfg
