#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/quantity_text.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr int longest_chain = 50;

// A word as a number whose digits, from 1, are its letters' places.
double word_value(const Node& word, const std::string& letters) {
    double value = 0;
    for (const char letter : word.text("a word")) {
        if (letters.find(letter) == std::string::npos)
            word.fail(
                fmt::format("expected a word of the letters '{}', but found '{}'", letters, word.scalar));
        value = value * static_cast<double>(letters.size()) + static_cast<double>(letters.find(letter) + 1);
    }
    if (value > 1e14) word.fail("this word is too long");
    return value;
}

std::vector<std::string> choices_of(const Node& declaration) {
    std::vector<std::string> choices;
    const Node* list = declaration.find("choices");
    if (list == nullptr) return choices;
    for (const Node* choice : list->one_or_more()) {
        if (!is_identifier(choice->text("a name")))
            choice->fail("a choice must be a name of letters, digits and underscores");
        choices.push_back(choice->scalar);
    }
    return choices;
}

}  // namespace

Parameters::Parameters(const Sources& sources, const SceneOptions& options,
                       std::shared_ptr<const Surroundings> definitions)
    : sources_(&sources), home_(&sources.main()) {
    surroundings = std::move(definitions);
    for (const SourceFile& file : sources.files()) declare(file);
    choose_preset(options.preset);
    for (const auto& [name, text] : options.set) {
        const Location where{fmt::format("--set {}={}", name, text)};
        const NodePtr value = std::make_shared<const Node>(Node::of_text(text, where));
        if (const SetTarget target(name); !target.species.empty()) {
            species_options_[target.species][target.parameter] = value;
        } else {
            override_with(name, options_[name] = value, where);
        }
    }
    check_all();
}

void Parameters::declare(const SourceFile& file) {
    Declarations& declarations = declarations_[&file];
    with_choices_[&file].clear();
    std::string group;
    for (const Entry& entry : file.root->section("params", "parameters and their values")) {
        if (!is_identifier(entry.name())) {
            entry.key->fail(fmt::format("'{}' cannot name a parameter: use letters, digits and underscores",
                                        entry.name()));
        }
        const Node* value = entry.value.get();
        if (value->type == Node::Type::map) {
            check_keys(*value, Syntax::parameter);
            if (const Node* heading = value->find("group")) group = heading->text("a heading");
            value = &value->require("default", "a parameter");
        }
        declarations[entry.name()] = {entry.value.get(), value, group};
        if (entry.value->find("choices") != nullptr) with_choices_[&file].push_back(entry.value.get());
    }
}

void Parameters::choose_preset(const std::string& name) {
    std::vector<std::string> presets;
    for (const Entry& preset : sources_->main().root->section("presets", "presets by name")) {
        presets.push_back(preset.name());
        std::ignore = overridden_by(*preset.value);
    }
    if (name.empty()) return;
    if (std::ranges::find(presets, name) == presets.end()) {
        throw InvalidInput({sources_->main().name}, unknown_name("preset", name, presets));
    }
    *this = overridden_by(*sources_->main().root->find("presets")->find(name));
}

void Parameters::override_with(const std::string& name, NodePtr value, const Location& where) {
    if (declaration(name, sources_->file_of(where)) == nullptr) {
        const std::vector<std::string> known = declared_names(where);
        throw InvalidInput(
            where, unknown_name("parameter", name, known) +
                       (known.empty() ? "; parameters are declared under the scene's own 'params'" : ""));
    }
    overrides_[name] = std::move(value);
    for (auto& [file, declarations] : declarations_) {
        for (auto& entry : declarations) entry.second.value.reset();
    }
}

Parameters Parameters::overridden_by(const Node& values) const {
    Parameters changed = *this;
    for (const Entry& entry : values.entries("parameters and their values")) {
        const auto option = options_.find(entry.name());
        changed.override_with(entry.name(), option != options_.end() ? option->second : entry.value,
                              entry.key->where);
    }
    changed.check_all();
    return changed;
}

Parameters Parameters::with_options_for(const std::string& species, const Location& home) const {
    Parameters changed = *this;
    changed.home_ = &sources_->file_of(home);
    const std::vector<std::string> known = declared_names(home);
    for (const auto& [name, value] : species_options_.at(species)) {
        if (std::ranges::count(known, name) == 0) value->fail(unknown_name("parameter", name, known));
        changed.override_with(name, value, home);
    }
    changed.check_all();
    return changed;
}

// A value has to suit the range of every declaration that it stands in for.
void Parameters::check_all() const {
    for (const SourceFile* file : visible_from(*home_)) {
        for (const auto& [name, own] : declarations_.at(file)) {
            const Declaration& winner = *declaration(name, *file);
            const Parameter parameter = describe(name, *own.node, value_of(name, winner));
            const auto given = overrides_.find(name);
            const Node& source = given != overrides_.end() ? *given->second : *winner.value_node;
            if (const auto why = objection(parameter, parameter.value)) source.fail(*why);
        }
    }
}

std::optional<std::string> objection(const Parameter& parameter, double value) {
    const auto choices = static_cast<double>(parameter.choices.size());
    if (choices > 0 && !(value >= 0 && value < choices && value == std::floor(value)))
        return fmt::format("{} must be one of: {}", parameter.name, fmt::join(parameter.choices, ", "));
    const auto text = [&](double number) {
        return parameter.calendar ? parameter.calendar->text_at(number) : fmt::format("{}", number);
    };
    if (parameter.min && value < *parameter.min)
        return fmt::format("{} must be at least {}, but is {}", parameter.name, text(*parameter.min),
                           text(value));
    if (parameter.max && value > *parameter.max)
        return fmt::format("{} must be at most {}, but is {}", parameter.name, text(*parameter.max),
                           text(value));
    return std::nullopt;
}

void Parameters::fix(const std::string& name, double value, const Location& where) {
    override_with(name, std::make_shared<const Node>(Node::of_text(fmt::format("{}", value), where)), where);
}

Parameters Parameters::varying(const std::vector<Parameter>& varied) const {
    // This also settles every usual value, which is what `find` goes on giving.
    check_all();
    Parameters changed = *this;
    for (const Parameter& parameter : varied) changed.varied_.push_back(parameter.name);
    return changed;
}

Variation Parameters::variation(std::string_view name, const Location& where) const {
    const Declaration* found = varied_.empty() ? nullptr : declaration(name, sources_->file_of(where));
    if (found == nullptr) return {};
    if (const auto place = std::ranges::find(varied_, name); place != varied_.end())
        return {static_cast<VariedId>(place - varied_.begin())};
    if (found->node->find("letters") != nullptr) return {};
    const auto given = overrides_.find(name);
    return {.definition = given != overrides_.end() ? given->second.get() : found->value_node};
}

std::vector<const SourceFile*> Parameters::visible_from(const SourceFile& file) {
    std::vector<const SourceFile*> files;
    for (const SourceFile* step = &file; step != nullptr; step = step->includer) files.push_back(step);
    std::ranges::reverse(files);
    for (std::size_t i = files.size() - 1; i < files.size(); ++i) {
        for (const SourceFile* included : files[i]->includes) {
            if (std::ranges::find(files, included) == files.end()) files.push_back(included);
        }
    }
    return files;
}

const Parameters::Declaration* Parameters::declaration(std::string_view name, const SourceFile& file) const {
    for (const SourceFile* candidate : visible_from(file)) {
        const Declarations& declarations = declarations_.at(candidate);
        if (const auto found = declarations.find(name); found != declarations.end()) return &found->second;
    }
    return nullptr;
}

double Parameters::value_of(std::string_view name, const Declaration& declaration) const {
    if (declaration.value) return *declaration.value;
    const auto given = overrides_.find(name);
    const Node& node = given != overrides_.end() ? *given->second : *declaration.value_node;
    if (std::exchange(declaration.in_progress, true))
        node.fail(fmt::format("parameter '{}' depends on itself", name));
    if (++depth_ > longest_chain) {
        node.fail(fmt::format("parameters depend on one another more than {} deep", longest_chain));
    }
    const Node* letters = declaration.node->find("letters");
    declaration.value = letters != nullptr ? word_value(node, letters->text("letters")) : number(node, *this);
    --depth_;
    declaration.in_progress = false;
    return *declaration.value;
}

std::optional<double> Parameters::find(std::string_view name, const Location& where) const {
    const Declaration* found = declaration(name, sources_->file_of(where));
    if (found != nullptr) return value_of(name, *found);
    std::optional<double> place;
    for (const SourceFile* file : visible_from(sources_->file_of(where))) {
        for (const Node* declared : with_choices_.at(file)) {
            const std::vector<std::string> choices = choices_of(*declared);
            const auto choice = std::ranges::find(choices, name);
            if (choice == choices.end()) continue;
            const auto here = static_cast<double>(choice - choices.begin());
            if (place && *place != here)
                declared->fail(fmt::format("'{}' has another place among another parameter's choices", name));
            place = here;
        }
    }
    return place;
}

std::vector<std::string> Parameters::names(const Location& where) const {
    std::vector<std::string> all = declared_names(where);
    for (const std::string& name : declared_names(where)) {
        std::ranges::copy(choices_of(*declaration(name, sources_->file_of(where))->node),
                          std::back_inserter(all));
    }
    return all;
}

std::vector<std::string> Parameters::declared_names(const Location& where) const {
    std::vector<std::string> names;
    for (const SourceFile* file : visible_from(sources_->file_of(where))) {
        for (const Entry& entry : file->root->section("params", "")) {
            if (declaration(entry.name(), sources_->file_of(where))->node == entry.value.get())
                names.push_back(entry.name());
        }
    }
    return names;
}

Parameter Parameters::describe(const std::string& name, const Node& node, double value) const {
    Parameter parameter{name, value};
    const auto bound = [&](const char* key, const char* unbounded) -> std::optional<double> {
        const Node* given = node.find(key);
        if (given == nullptr) return std::nullopt;
        const std::string_view text =
            std::string_view(given->scalar).substr(given->scalar.starts_with('+') ? 1 : 0);
        return same_but_for_case(text, unbounded) ? std::nullopt : std::optional(number(*given, *this));
    };
    parameter.min = bound("min", "-.inf");
    parameter.max = bound("max", ".inf");
    parameter.doc = read_quantity_text(node).doc;
    parameter.unit = read_quantity_text(node).unit;
    parameter.choices = choices_of(node);
    const std::string& written = (node.find("default") != nullptr ? *node.find("default") : node).scalar;
    parameter.is_switch = same_but_for_case(written, "true") || same_but_for_case(written, "false");
    if (!written.empty() && length_of_iso_date(written) == written.size())
        parameter.calendar = surroundings->calendar;
    if (const Node* letters = node.find("letters")) parameter.letters = letters->scalar;
    return parameter;
}

std::vector<Parameter> Parameters::list(const Location& where) const {
    std::vector<Parameter> parameters;
    for (const std::string& name : declared_names(where)) parameters.push_back(*named(name, where));
    return parameters;
}

std::optional<Parameter> Parameters::named(const std::string& name, const Location& where) const {
    const Declaration* found = declaration(name, sources_->file_of(where));
    if (found == nullptr) return std::nullopt;
    Parameter parameter = describe(name, *found->node, value_of(name, *found));
    parameter.group = found->group;
    return parameter;
}

}  // namespace meristem::detail
