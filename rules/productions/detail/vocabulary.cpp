#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions/detail/vocabulary.h>

#include <fmt/format.h>

namespace meristem::detail::productions {
namespace {

constexpr std::size_t most_variables = 10'000;

Variable variable_at(std::size_t place, const Location& where) {
    if (place >= most_variables)
        throw InvalidInput(where, fmt::format("there can be at most {} variables", most_variables));
    return static_cast<Variable>(place);
}

}  // namespace

void Vocabulary::begin(Production& production, SceneScope scene) {
    production_ = &production;
    scene_ = std::move(scene);
    locals_.clear();
    production.end_of_formals = production.end_of_variables = grammar.globals.size();
    production.reads.assign(production.end_of_variables, false);
}

Variable Vocabulary::add_global(const std::string& name) {
    const Variable variable = globals_[name] = variable_at(grammar.globals.size(), {});
    grammar.globals.push_back(name);
    return variable;
}

Variable Vocabulary::add_local(const std::string& name, const Location& where) {
    production_->reads.push_back(false);
    return locals_[name] = variable_at(production_->end_of_variables++, where);
}

Variable Vocabulary::add_formal(const std::string& name, const Location& where) {
    // cpfg takes the last of two, and its models name unused parameters alike.
    if (locals_.contains(name) && !grammar.dialect.has_statements)
        throw InvalidInput(where, fmt::format("this production already has a parameter '{}'", name));
    ++production_->end_of_formals;
    return add_local(name, where);
}

Term Vocabulary::read(const std::string& name, const Location& where) {
    for (const auto* known : {&locals_, &globals_}) {
        if (const auto found = known->find(name); found != known->end())
            return read_variable(terms, found->second);
    }
    if (find_array(name))
        throw InvalidInput(where, fmt::format("'{}' is an array, and needs an index", name));
    if (scene_) {
        Node mention = Node::of_text(name, where);
        mention.text_column = where.column;
        return read_from_scene(mention);
    }
    if (production_ == nullptr) {
        unassigned_.emplace(name, where);
        return read_variable(terms, add_global(name));
    }
    std::vector<std::string> names;
    for (const auto* known : {&locals_, &globals_}) {
        for (const auto& entry : *known) {
            if (is_identifier(entry.first)) names.push_back(entry.first);
        }
    }
    throw InvalidInput(where, unknown_name("name", name, names));
}

Term Vocabulary::read_from_scene(const Node& expression) {
    Terms own;
    const Term term = scene_(own).compile(expression);
    if (const auto value = own.constant_value(term)) return terms.constant(*value);
    own.declare(std::span(&term, 1), grammar.limb_reads);
    production_->reads_changing_values = production_->reads_changing_values || own[term].is_volatile;
    const Variable variable = add_local(expression.scalar, expression.where);
    production_->inputs.push_back({variable, Program(own, term)});
    return read_variable(terms, variable);
}

std::optional<Term> Vocabulary::call_from_scene(const std::string& name, std::span<const Term> arguments) {
    if (!scene_ || !scene_(terms).has_function(name)) return std::nullopt;
    const Term result = scene_(terms).call_own(name, arguments, std::nullopt);
    for (const Term term : terms.needed_for(std::span(&result, 1))) {
        const Op op = terms[term].op;
        if (!is_pure(op) && op != Op::constant && op != Op::live && op != Op::call && op != Op::table &&
            !is_draw(terms[term]))
            throw InvalidInput(fmt::format(
                "'{}' reads a limb, a plant or the clock; in a production, pass it such values as arguments",
                name));
    }
    return result;
}

Variable Vocabulary::target(const std::string& name, const Location& where) {
    if (find_array(name))
        throw InvalidInput(where, fmt::format("'{}' is an array, and needs an index", name));
    if (const auto local = locals_.find(name); local != locals_.end()) return local->second;
    unassigned_.erase(name);
    if (const auto global = globals_.find(name); global != globals_.end()) {
        note_effect();
        return global->second;
    }
    return production_ == nullptr ? add_global(name) : add_local(name, where);
}

std::optional<ArrayId> Vocabulary::find_array(std::string_view name) const {
    const auto found = std::ranges::find(grammar.arrays, name, &ArrayEntry::name);
    if (found == grammar.arrays.end()) return std::nullopt;
    return static_cast<ArrayId>(found - grammar.arrays.begin());
}

Calculation Vocabulary::compile(std::span<const Term> outputs) {
    Calculation calculation(terms, outputs);
    bool reads_globals = calculation.reads_arrays;
    for (const Variable variable : calculation.variables_read) {
        if (production_ != nullptr) production_->reads[index_of(variable)] = true;
        if (variable >= grammar.globals.next_id()) continue;
        reads_globals = true;
        globals_read_.insert(variable);
    }
    if (production_ != nullptr) {
        production_->is_random = production_->is_random || calculation.is_random;
        production_->reads_changing_values = production_->reads_changing_values || reads_globals;
    }
    return calculation;
}

void Vocabulary::note_effect() {
    if (production_ != nullptr) production_->has_effects = true;
}

void Vocabulary::check_globals() const {
    if (unassigned_.empty()) return;
    const auto& [name, where] = *unassigned_.begin();
    throw InvalidInput(where, fmt::format("'{}' is never given a value", name));
}

}  // namespace meristem::detail::productions
