// What each name in an expression means.

#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/colour_names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace meristem::detail {
namespace {

struct Variable {
    std::string_view name;
    Quantity quantity;
    bool yields = false;  ///< To a parameter of the same name.
};

constexpr auto variables = std::to_array<Variable>({
    {"age", Quantity::birth_tick},
    {"level", Quantity::level},
    {"order", Quantity::order},
    {"children", Quantity::children},
    {"has_parent", Quantity::has_parent},
    {"has_next", Quantity::has_next},
    {"x", Quantity::x},
    {"y", Quantity::y},
    {"z", Quantity::z},
    {"above_ground", Quantity::above_ground, true},
    {"lateral", Quantity::lateral, true},
    {"heading_x", Quantity::heading_x, true},
    {"heading_y", Quantity::heading_y, true},
    {"heading_z", Quantity::heading_z, true},
    {"leaf_area", Quantity::leaf_area, true},
});

const Variable* find_variable(std::string_view name) {
    const auto* const found = std::ranges::find(variables, name, &Variable::name);
    return found == variables.end() ? nullptr : found;
}

// Spelt out in terms of the clock, so that forecasts see how an age moves.
Term age(Terms& terms, Probe birth) {
    const Term now = terms.source(Op::position);
    const auto since = [&](Term ticks) {
        return terms.apply(Op::duration, terms.apply(Op::subtract, ticks, terms.load(birth)));
    };
    if (birth.whose == Whose::own) return since(now);
    Quantity presence = birth.whose == Whose::parent ? Quantity::has_parent : Quantity::has_next;
    if (birth.whose == Whose::children) {
        presence = Quantity::children;
        if (birth.reduction == Reduction::sum)
            return since(terms.apply(Op::multiply, now, terms.load({.quantity = presence})));
        birth.reduction = birth.reduction == Reduction::min ? Reduction::max : Reduction::min;
    }
    const Term present = terms.load({.quantity = presence});
    const Term elapsed = since(now);
    return terms.apply(Op::select, present, elapsed, terms.constant(0));
}

std::optional<Term> clock_variable(Terms& terms, std::string_view name) {
    if (name == "tick") return terms.source(Op::tick);
    if (name == "time") return terms.apply(Op::duration, terms.source(Op::position));
    if (name == "dt") return terms.apply(Op::duration, terms.source(Op::step));
    return std::nullopt;
}

std::optional<double> named_constant(const Mention& mention) {
    if (mention.name == "true" || mention.name == "True" || mention.name == "TRUE") return 1.0;
    if (mention.name == "false" || mention.name == "False" || mention.name == "FALSE") return 0.0;
    if (mention.name == "pi") return std::numbers::pi;
    const auto* const named = std::ranges::find(named_colours, mention.name, &NamedColour::name);
    if (named == named_colours.end() || !mention.channel) return std::nullopt;
    return std::array{named->colour.red, named->colour.green, named->colour.blue}[index_of(*mention.channel)];
}

// For what a scene has, but an expression cannot read by that name.
std::string why_unreadable(std::string_view name) {
    if (name == "tick" || name == "time" || name == "dt")
        return "belongs to the clock, but this value is worked out once, before the run";
    if (name == "index")
        return "counts the copies of a shoot, or the plants of an entry, and there are none here";
    if (name == "insects" || name == "insect")
        return "is no value; an insect can mark the limb that it eats with 'set_limb', a measure can count "
               "insects, and their own formulas read insect.NAME";
    if (name == "plant") return "is no value; write plant.NAME for one of its variables";
    if (name == "id")
        return "is a number in the outputs, which expressions cannot read; to tell limbs or plants apart, "
               "give them an attribute";
    if (name == "parent" || name == "next")
        return fmt::format("is a limb, not a value; write {0}.NAME, or has_{0}", name);
    if (name == "limbs" || name == "plants")
        return fmt::format("is no value; rules read the total as world.{}{}", name,
                           name == "limbs" ? ", and the plant's own as count(limbs)" : "");
    return "";
}

std::string explain_unknown(const Mention& mention, const std::vector<std::string>& valid, bool has_limb) {
    const std::string_view name = mention.name;
    if (name == "yes" || name == "no" || name == "on" || name == "off")
        return fmt::format("unknown name '{}'; write true or false", name);
    if (const std::string why = why_unreadable(name); !why.empty()) return fmt::format("'{}' {}", name, why);
    if (near_name(name, valid) || !lookalike_hint(name).empty()) return unknown_name("name", name, valid);
    if (!mention.channel) {
        return fmt::format("unknown name '{}'; expected {}", name,
                           has_limb
                               ? "an attribute of the limb, a parameter, a condition, or a name from 'let'"
                               : "a number, or a parameter that is declared under 'params'");
    }
    std::vector<std::string_view> colours;
    colours.reserve(named_colours.size());
    for (const NamedColour& named : named_colours) colours.emplace_back(named.name);
    return fmt::format(R"(unknown colour '{}'; write "#rrggbb", or one of: {})", mention.name,
                       fmt::join(colours, ", "));
}

Term world_total(Terms& terms, std::string_view name) {
    if (name == "limbs") return terms.source(Op::world_limbs);
    if (name == "plants") return terms.source(Op::world_plants);
    throw InvalidInput(unknown_name("world total", name, {"limbs", "plants"}));
}

[[noreturn]] void refuse_insect_value(std::string_view name, bool must_be_fixed) {
    throw InvalidInput(fmt::format("'insect.{}' belongs to an insect, and there is none to read here{}", name,
                                   must_be_fixed ? "; this has to be a fixed value" : ""));
}

}  // namespace

Term Scope::resolve(const Mention& mention) const {
    if (mention.is_of_member && !system_value(mention.name)) return resolve_member(mention);
    if (const auto let = lets_.find(mention.name); let != lets_.end()) return let->second;
    const std::size_t dot = mention.name.find('.');
    if (dot == std::string_view::npos) return resolve_plain(mention);
    if (system_value(mention.name)) {
        need_limb(mention.name);
        return variable(mention, Whose::own).value();
    }
    Mention rest = mention;
    rest.name = mention.name.substr(dot + 1);
    if (rest.name.find('.') != std::string_view::npos && !system_value(rest.name)) {
        if (kinds_ != nullptr && near_name(rest.name, kinds_->system_value_names()))
            throw InvalidInput(unknown_name("attribute", rest.name, kinds_->system_value_names()));
        throw InvalidInput(
            fmt::format("'{}' goes more than one step; pass the value along in an attribute", mention.name));
    }
    return resolve_qualified(mention.name.substr(0, dot), rest);
}

Growing Scope::subject_of_rate() const {
    if (!growing_)
        throw InvalidInput(
            "a growth law is a rate, so it belongs directly under the 'rate' of a continuous rule");
    return {terms_->attribute(*growing_), age(*terms_, {.quantity = Quantity::birth_tick})};
}

Term Scope::measure_shape(std::string_view name, bool inside) const {
    need_limb(inside ? "inside" : "distance");
    const Shape shape =
        parameters_->surroundings ? parameters_->surroundings->shape(name) : Surroundings{}.shape(name);
    const auto measure = [shape, inside](std::span<const double> tip) {
        const Vec3 point{tip[0], tip[1], tip[2]};
        return inside ? static_cast<double>(shape.contains(point)) : shape.distance(point);
    };
    return terms_->call(std::make_shared<const Formula::Function>(measure),
                        {terms_->load({.quantity = Quantity::x}), terms_->load({.quantity = Quantity::y}),
                         terms_->load({.quantity = Quantity::z})});
}

std::optional<Term> Scope::of_plant(std::string_view name) const {
    if (const auto id = kinds_->find_plant_variable(name))
        return terms_->load({.quantity = Quantity::plant_variable, .variable = *id});
    if (name == "age") return age(*terms_, {.quantity = Quantity::planting_tick});
    if (name != "x" && name != "y" && name != "z") return std::nullopt;
    return terms_->load({.quantity = find_variable(name)->quantity, .whose = Whose::foot});
}

Term Scope::parameter(std::string_view name, double usual) const {
    const auto [varied, definition] = parameters_->variation(name, expression_->where);
    if (varied) return terms_->load({.quantity = Quantity::parameter, .parameter = *varied});
    if (definition == nullptr) return terms_->constant(usual);
    // Once each, or a chain of parameters that each read the last twice would never be done.
    if (!terms_->definitions.contains(definition)) {
        const Term term = Scope(*terms_, *parameters_).compile(*definition);
        terms_->definitions[definition] = term;
    }
    return terms_->definitions.at(definition);
}

Term Scope::resolve_plain(const Mention& mention) const {
    const std::string_view name = mention.name;
    if (const auto term = has_clock_ ? condition(name) : std::nullopt) return *term;
    if (const auto value = parameters_->find(name, expression_->where)) {
        if (rivals_parameter(name)) {
            throw InvalidInput(fmt::format(
                "'{0}' is both a parameter and a name that rules already know; write params.{0} or {1}.{0}",
                name, is_for_plant_ ? "plant" : "self"));
        }
        return parameter(name, *value);
    }
    if (used_ != nullptr) {
        if (const auto term = variable(mention, Whose::own)) return *term;
    }
    if (const auto term = is_for_plant_ ? of_plant(name) : std::nullopt) return *term;
    if (const auto term = has_clock_ ? clock_variable(*terms_, name) : std::nullopt) return *term;
    if (const auto term = has_clock_ ? calendar_name(name) : std::nullopt) return *term;
    if (has_index_ && name == "index") return terms_->source(Op::index);
    if (const auto value = named_constant(mention)) return terms_->constant(*value);

    if (find_variable(name) != nullptr || name == "kind" ||
        (kinds_ != nullptr && kinds_->find_attribute(name)))
        need_limb(name);
    if (used_ != nullptr && kinds_->find_kind(name))
        throw InvalidInput(
            fmt::format("'{0}' is a kind, not a value; to test for it, write 'kind == {0}'", name));
    throw InvalidInput(explain(mention));
}

std::string Scope::explain(const Mention& mention) const {
    const std::string name(mention.name);
    if (lets_.contains("insect." + name)) return fmt::format("'{0}' is the insect's; write insect.{0}", name);
    if (kinds_ != nullptr && kinds_->find_plant_variable(name))
        return fmt::format("'{0}' is the whole plant's; write plant.{0}", name);
    if (has_function(name)) return fmt::format("'{0}' is a function; write {0}(...)", name);
    if (std::ranges::count(calendar_names, name) > 0) {
        if (!has_clock_)
            return fmt::format("'{}' changes with time, but this value is worked out once, before the run",
                               name);
        return fmt::format("'{}' needs {} at the top of the scene", name,
                           has_calendar() ? "'site: {latitude: ...}'" : "'calendar: {start: ...}'");
    }
    if (const auto& surroundings = parameters_->surroundings) {
        if (surroundings->conditions.contains(name))
            return fmt::format(
                "condition '{}' changes with time, but this value is worked out once, before the run", name);
        if (surroundings->shapes.contains(name))
            return fmt::format("'{0}' is a shape, not a value; write inside({0}) or distance({0})", name);
    }
    return explain_unknown(mention, plain_names(mention), used_ != nullptr);
}

std::vector<std::string> Scope::plain_names(const Mention& mention) const {
    std::vector<std::string> names = known_names(Whose::own);
    for (std::string& parameter : parameters_->names(expression_->where))
        names.push_back(std::move(parameter));
    for (const auto& let : lets_) names.push_back(let.first);
    if (has_clock_) names.insert(names.end(), {"tick", "time", "dt"});
    if (has_clock_ && parameters_->surroundings) {
        for (const auto& known : parameters_->surroundings->conditions) names.push_back(known.first);
        for (const auto& known : parameters_->surroundings->of_calendar) names.push_back(known.first);
    }
    if (is_for_plant_) std::ranges::copy(kinds_->plant_variable_names(), std::back_inserter(names));
    if (has_index_) names.emplace_back("index");
    if (mention.channel) {
        for (const NamedColour& named : named_colours) names.emplace_back(named.name);
    }
    return names;
}

Term Scope::resolve_qualified(std::string_view owner, const Mention& mention) const {
    if (owner == "params") {
        if (const auto value = parameters_->find(mention.name, expression_->where))
            return parameter(mention.name, *value);
        throw InvalidInput(unknown_name("parameter", mention.name, parameters_->names(expression_->where)));
    }
    if (owner == "world") {
        if (!has_world_totals_) throw InvalidInput("only if-then rules can read the world's totals");
        return world_total(*terms_, mention.name);
    }
    std::vector<std::string> named;
    const auto consider = [&](const std::string& name) {
        if (name.starts_with(std::string(owner) + ".")) named.push_back(name.substr(owner.size() + 1));
    };
    for (const auto& let : lets_) consider(let.first);
    if (kinds_ != nullptr) std::ranges::for_each(kinds_->system_value_names(), consider);
    if (!named.empty()) throw InvalidInput(unknown_name("attribute", mention.name, named));
    if (owner == "plant") {
        if (kinds_ == nullptr)
            throw InvalidInput(
                fmt::format("'plant.{}' belongs to a plant, and there is none to read here", mention.name));
        if (const auto term = of_plant(mention.name)) return *term;
        std::ignore = kinds_->plant_variable(mention.name);
    }
    if (owner != "children" && is_group(owner)) {
        throw InvalidInput(fmt::format("'{0}' stands for many limbs: write sum({0}.{1}), or min, max or mean",
                                       owner, mention.name));
    }
    if (owner == "insect") refuse_insect_value(mention.name, used_ == nullptr);
    static const std::map<std::string_view, Whose> relatives{{"self", Whose::own},
                                                             {"parent", Whose::parent},
                                                             {"next", Whose::next},
                                                             {"children", Whose::children}};
    const auto relative = relatives.find(owner);
    if (relative == relatives.end()) {
        throw InvalidInput(unknown_name("name", owner,
                                        {"parent", "next", "children", "descendants", "branch", "limbs",
                                         "plant", "self", "params", "world"}));
    }
    need_limb(owner);
    if (relative->second == Whose::children && !mention.reduction) {
        throw InvalidInput(fmt::format(
            "a limb may have many children: write sum(children.{}), or min, max or mean", mention.name));
    }
    if (const auto term = variable(mention, relative->second)) return *term;
    if (const auto term = owner == "self" ? clock_variable(*terms_, mention.name) : std::nullopt)
        return *term;
    throw InvalidInput(unknown_name("attribute", mention.name, known_names(relative->second)));
}

void Scope::need_limb(std::string_view name) const {
    if (used_ != nullptr) return;
    throw InvalidInput(
        fmt::format("'{}' belongs to a limb, and there is none to read here{}", name,
                    is_for_plant_ ? "; a whole plant reads totals, as in sum(limbs.length)" : ""));
}

std::optional<Term> Scope::variable(const Mention& mention, Whose whose) const {
    Probe probe{.whose = whose, .reduction = mention.reduction.value_or(Reduction::sum)};
    if (mention.is_of_member) probe.member_depth = terms_->open_totals;
    if (!mention.compared_kind.empty()) {
        probe.quantity = Quantity::is_kind;
        probe.kind = kinds_->kind(mention.compared_kind);
    } else if (const auto id = attribute(mention, whose)) {
        probe.attribute = *id;
    } else if (const Variable* variable = find_variable(mention.name)) {
        probe.quantity = variable->quantity;
    } else {
        return std::nullopt;
    }
    return probe.quantity == Quantity::birth_tick ? age(*terms_, probe) : terms_->load(probe);
}

// Without its system, such a value would silently read as 0.
std::optional<AttributeId> Scope::system_value(std::string_view name) const {
    const std::optional<AttributeId> id = kinds_ != nullptr ? kinds_->find_system_value(name) : std::nullopt;
    const std::string_view system = name.substr(0, name.find('.'));
    if (id && parameters_->surroundings && !parameters_->surroundings->systems.contains(system))
        throw InvalidInput(fmt::format("'{}' needs the key '{}' at the top of the scene", name, system));
    if (id && !kinds_->system_values_read.contains(name)) kinds_->system_values_read.emplace(name);
    return id;
}

std::optional<AttributeId> Scope::attribute(const Mention& mention, Whose whose) const {
    if (const auto id = system_value(mention.name)) return id;
    std::optional<AttributeId> id = kinds_->find_attribute(mention.name);
    if (const auto colour = kinds_->find_colour(mention.name)) {
        if (!mention.channel) {
            throw InvalidInput(fmt::format("'{}' is a colour, not a number; its red is {}", mention.name,
                                           kinds_->attribute_names()[(*colour)[0]]));
        }
        id = (*colour)[index_of(*mention.channel)];
    }
    if (!id || whose != Whose::own || mention.is_of_member) return id;
    for (const KindId subject : subjects_) {
        if ((*kinds_)[subject].fields[*id].present) continue;
        throw InvalidInput(
            fmt::format("kind '{}' has no attribute '{}'{}", (*kinds_)[subject].name, mention.name,
                        subjects_.size() > 1 ? "; say with 'for' which kinds the rule is for" : ""));
    }
    used_->insert(*id);
    return id;
}

// Only rules can mean either. Attributes that a limb class adds yield to a parameter, so that a scene does
// not break when a class gains one.
bool Scope::rivals_parameter(std::string_view name) const {
    if (!is_rule_) return false;
    if (name == "tick" || name == "time" || name == "dt") return true;
    if (is_for_plant_) return kinds_->find_plant_variable(name).has_value();
    if (const Variable* variable = find_variable(name)) return !variable->yields;
    const std::optional<AttributeId> id = kinds_->find_attribute(name);
    return id && (*id <= core::twist || std::ranges::any_of(subjects_, [&](KindId subject) {
               return (*kinds_)[subject].fields[*id].from_scene;
           }));
}

std::vector<std::string> Scope::known_names(Whose whose) const {
    if (used_ == nullptr && whose == Whose::own) return {};
    std::vector<std::string> names = kinds_->public_attribute_names();
    if (whose == Whose::own && !subjects_.empty()) names = kinds_->attribute_names(subjects_[0]);
    for (const Variable& variable : variables) names.emplace_back(variable.name);
    return names;
}

}  // namespace meristem::detail
