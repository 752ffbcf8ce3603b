#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/systems/insects/insect_model.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace detail {
namespace {

constexpr std::array<const char*, index_of(InsectValue::first_trait)> insect_value_names{
    "age", "fed", "neighbours", "along", "stage", "stage_age", "development", "hunger", "count", "prey"};

bool has_rates(const InsectSettings& life) {
    return life.development || life.lasts || life.ends || life.becomes || life.survival || life.mortality ||
           life.fecundity || life.offspring || life.dispersal ||
           std::ranges::any_of(life.eats, [](const Diet& diet) { return diet.attack.has_value(); });
}

IdVector<StageId, std::string> stage_names(const InsectSettings& settings) {
    constexpr std::size_t most_stages = 1000;
    if (settings.stages.size() > most_stages)
        throw InvalidInput(fmt::format("an insect can have at most {} stages", most_stages));
    IdVector<StageId, std::string> names;
    for (const InsectSettings& stage : settings.stages) {
        if (!is_identifier(stage.name) || std::ranges::count(names, stage.name) > 0)
            throw InvalidInput(fmt::format(
                "'{}' cannot name a stage; each needs a name of its own, of letters, digits and _",
                stage.name));
        names.push_back(stage.name);
    }
    if (names.empty()) names.emplace_back();
    return names;
}

}  // namespace

double days_in(Calendar::Unit unit) {
    if (unit == Calendar::Unit::hour) return 1.0 / 24;
    return unit == Calendar::Unit::day ? 1 : 365.25;
}

InsectModel::InsectModel(const Registry& registry, InsectSettings stated)
    : settings(std::move(stated)),
      stages(stage_names(settings)),
      has_life_cycle(!settings.stages.empty() || settings.is_colony || settings.unit || settings.step ||
                     has_rates(settings)) {
    if (settings.step && !(*settings.step > 0 && std::isfinite(*settings.step)))
        throw InvalidInput("an insect's step must be a positive time");
    std::vector<std::string> classes;
    for (const InsectClass& known : registry.insect_classes()) {
        classes.push_back(known.name);
        if (known.name == settings.class_name) insect_class = known;
    }
    if (!insect_class.create) throw InvalidInput(unknown_name("insect class", settings.class_name, classes));
    for (const InsectClass::Member& member : insect_class.attributes) traits.push_back(member.name);
    const auto reserved = std::span(insect_value_names).first(index_of(InsectValue::stage));
    for (const auto& [name, value] : settings.attributes) {
        if (!is_identifier(name) || std::ranges::count(reserved, name) > 0 || !std::isfinite(value)) {
            throw InvalidInput(
                fmt::format("'{}' cannot be an insect's attribute with the value {}", name, value));
        }
        if (std::ranges::find(traits, name) == traits.end()) traits.push_back(name);
    }
    stages.for_each_id([this](StageId stage) {
        for (const Equation& equation : in(stage).set) std::ignore = trait(equation.attribute);
    });
}

InsectSpecies InsectModel::wrap(InsectModel model) {
    return InsectSpecies(std::make_shared<const InsectModel>(std::move(model)));
}

TraitId InsectModel::trait(std::string_view name) const {
    const auto found = std::ranges::find(traits, name);
    if (found == traits.end()) throw InvalidInput(unknown_name("attribute of an insect", name, traits));
    return static_cast<TraitId>(found - traits.begin());
}

StageId InsectModel::stage(std::string_view name) const {
    if (name.empty()) return {};
    if (settings.stages.empty()) throw InvalidInput(fmt::format("insect '{}' has no stages", settings.name));
    const auto found = std::ranges::find(stages, name);
    if (found == stages.end()) throw InvalidInput(unknown_name("stage", name, stages));
    return static_cast<StageId>(found - stages.begin());
}

bool InsectModel::lives_on(const SpeciesModel& plant) const {
    return settings.hosts.empty() || std::ranges::find(settings.hosts, plant.name) != settings.hosts.end();
}

Scope InsectModel::scope(Terms& terms, const SpeciesModel& plant, std::set<AttributeId>& used) const {
    Scope scope = Scope(terms, parameters ? *parameters : plant.parameters)
                      .with_kinds(plant.kinds)
                      .with_limb({}, used)
                      .in_rule();
    std::vector<std::string> names(insect_value_names.begin(), insect_value_names.end());
    names.insert(names.end(), traits.begin(), traits.end());
    for (std::size_t i = 0; i < names.size(); ++i) {
        scope.define_for_functions("insect." + names[i],
                                   terms.live({.attribute = static_cast<AttributeId>(i)}));
    }
    for (std::size_t i = 0; i < settings.stages.size(); ++i)
        scope.define_for_functions(settings.stages[i].name, terms.constant(static_cast<double>(i)));
    return scope;
}

}  // namespace detail

InsectSpecies::InsectSpecies(const Registry& registry, InsectSettings settings)
    : model_(std::make_shared<const detail::InsectModel>(registry, std::move(settings))) {}

const std::string& InsectSpecies::name() const {
    return model_->settings.name;
}

}  // namespace meristem
