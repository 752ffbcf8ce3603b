#pragma once

#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/rules/productions/detail/cpfg/macros.h>

namespace meristem::detail::productions::cpfg {

/// Values that take the place of macros' own, with where each was given.
using Overrides = std::map<std::string, std::pair<double, Location>>;

/// A macro that is defined once, as a plain number.
struct Constant {
    std::string name;
    std::string value;
    std::string comment;
};

/// C's preprocessor, as cpfg runs it over a model and its view file. Faults are InvalidInput.
class Preprocessor {
public:
    /// An override takes effect where the file defines its macro.
    Preprocessor(SceneStore& files, const Overrides& overrides) : files_(files), overrides_(overrides) {}

    /// Defines at once those that the file never does.
    void define_missing(const StoredFile& file);

    [[nodiscard]] std::vector<SourceLine> run(const StoredFile& file);
    [[nodiscard]] std::vector<Constant> constants() const;
    /// Whether the name stands anywhere in what it has read.
    [[nodiscard]] bool has_seen(const std::string& name) const { return seen_.contains(name); }

    Macros macros;

private:
    struct Branch {
        Location where;
        bool is_live = false;
        bool is_decided = false;
        bool had_else = false;
    };

    void read(const StoredFile& file, std::vector<SourceLine>& out);
    /// False if the line is no directive, but starts with the module #.
    bool obey(const SourceLine& line, const std::string& comment, std::vector<SourceLine>& out);
    bool branch(std::string_view directive, Scanner& scanner, const Location& where);
    void define(Scanner& scanner, const std::string& comment);
    void include(Scanner& scanner, std::vector<SourceLine>& out);
    [[nodiscard]] bool holds(Scanner& scanner);
    [[nodiscard]] bool is_live() const { return branches_.empty() || branches_.back().is_live; }

    SceneStore& files_;
    const Overrides& overrides_;
    std::vector<Branch> branches_;
    std::vector<Constant> constants_;
    std::map<std::string, int> definitions_;
    std::set<std::string, std::less<>> seen_;
    int depth_ = 0;
    int includes_ = 0;
};

}  // namespace meristem::detail::productions::cpfg
