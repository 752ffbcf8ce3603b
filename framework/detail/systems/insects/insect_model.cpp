#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/systems/insects/insect_model.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace detail {

InsectModel::InsectModel(const Registry& registry, InsectSettings stated) : settings(std::move(stated)) {
    std::vector<std::string> classes;
    for (const InsectClass& known : registry.insect_classes()) {
        classes.push_back(known.name);
        if (known.name == settings.class_name) insect_class = known;
    }
    if (!insect_class.create) throw InvalidInput(unknown_name("insect class", settings.class_name, classes));
    for (const InsectClass::Member& member : insect_class.attributes) traits.push_back(member.name);
    for (const auto& [name, value] : settings.attributes) {
        if (!is_identifier(name) || std::ranges::find(insect_variables, name) != insect_variables.end() ||
            !std::isfinite(value)) {
            throw InvalidInput(
                fmt::format("'{}' cannot be an insect's attribute with the value {}", name, value));
        }
        if (std::ranges::find(traits, name) == traits.end()) traits.push_back(name);
    }
    for (const Equation& equation : settings.set) std::ignore = trait(equation.attribute);
}

InsectSpecies InsectModel::wrap(InsectModel model) {
    return InsectSpecies(std::make_shared<const InsectModel>(std::move(model)));
}

TraitId InsectModel::trait(std::string_view name) const {
    const auto found = std::ranges::find(traits, name);
    if (found == traits.end()) throw InvalidInput(unknown_name("attribute of an insect", name, traits));
    return static_cast<TraitId>(found - traits.begin());
}

bool InsectModel::lives_on(const SpeciesModel& plant) const {
    return settings.hosts.empty() || std::ranges::find(settings.hosts, plant.name) != settings.hosts.end();
}

Scope InsectModel::scope(Terms& terms, const SpeciesModel& plant, std::set<AttributeId>& used) const {
    Scope scope = Scope(terms, parameters ? *parameters : plant.parameters)
                      .with_kinds(plant.kinds)
                      .with_limb({}, used)
                      .in_rule();
    std::vector<std::string> names(insect_variables.begin(), insect_variables.end());
    names.insert(names.end(), traits.begin(), traits.end());
    for (std::size_t i = 0; i < names.size(); ++i) {
        scope.define("insect." + names[i], terms.live({.attribute = static_cast<AttributeId>(i)}));
    }
    return scope;
}

CompiledBehaviour::CompiledBehaviour(const InsectModel& insect, const SpeciesModel& plant) {
    Terms terms;
    std::set<AttributeId> used;
    const Scope scope = insect.scope(terms, plant, used);
    const InsectSettings& settings = insect.settings;
    const auto compile = [&](const Formula& formula) {
        try {
            return Program(terms, formula.compile(scope));
        } catch (const InvalidInput& error) {
            throw InvalidInput(error.where(), fmt::format("on its host '{}': {}", plant.name, error.cause()));
        }
    };
    const auto attribute = [&](const std::string& name) {
        if (const auto id = plant.kinds.find_attribute(name)) return *id;
        throw InvalidInput(insect.where, fmt::format("species '{}' has no attribute '{}' for insect '{}'; if "
                                                     "it is no host, say which are with 'hosts'{}",
                                                     plant.name, name, settings.name,
                                                     suggestion(name, plant.kinds.public_attribute_names())));
    };
    for (const Diet& diet : settings.eats) {
        if (diet.food == Food::sap && !diet.rate) throw InvalidInput(insect.where, "eating sap needs a rate");
        meals.push_back({diet.food, plant.kinds.find_kind(diet.name),
                         diet.food == Food::sap ? attribute(diet.name) : core::leaves, diet.name,
                         diet.rate.has_value(), compile(diet.when), compile(diet.rate.value_or(0)),
                         compile(diet.gain)});
    }
    for (const auto& [program, formula] : {std::pair{&seeks, &settings.seeks},
                                           {&speed, &settings.speed},
                                           {&fork_time, &settings.fork_time},
                                           {&upkeep, &settings.upkeep},
                                           {&dies, &settings.dies},
                                           {&breeds, &settings.breeds},
                                           {&flies, &settings.flies},
                                           {&range, &settings.range}}) {
        *program = compile(*formula);
    }
    for (const auto& [name, value] : settings.set) set.emplace_back(insect.trait(name), compile(value));
    for (const auto& [name, value] : settings.set_limb)
        set_limb.emplace_back(attribute(name), compile(value));
}

}  // namespace detail

InsectSpecies::InsectSpecies(const Registry& registry, InsectSettings settings)
    : model_(std::make_shared<const detail::InsectModel>(registry, std::move(settings))) {}

const std::string& InsectSpecies::name() const {
    return model_->settings.name;
}

}  // namespace meristem
