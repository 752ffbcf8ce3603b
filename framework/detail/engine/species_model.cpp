#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/engine/rule_preludes.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/surroundings.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

void spell_out_looks(Dependencies& dependencies, const KindTable& kinds) {
    for (const auto& [topic, whose] : std::set(dependencies.topics)) {
        if (topic != Topic::look) continue;
        dependencies.add(Topic::kind, whose);
        for (const KindEntry& kind : kinds.kinds()) {
            for (std::size_t i = 0; i < kind.fields.size(); ++i) {
                const auto attribute = static_cast<AttributeId>(i);
                if (kind.fields[attribute].affects() == Affects::shape)
                    dependencies.add(topic_of(attribute), whose);
            }
        }
    }
}

Dependencies dependencies_of(const Rule& rule, const KindTable& kinds) {
    Dependencies dependencies;
    Reads reads(dependencies, kinds);
    rule.declare(reads);
    spell_out_looks(dependencies, kinds);
    const bool timed = !dependencies.ages.empty() || !dependencies.times.empty();
    if (!dependencies.forecast && (timed || dependencies.world_totals)) {
        dependencies.forecast = threshold_forecast(dependencies);
    }
    return dependencies;
}

std::vector<KindId> kinds_for(const Rule& rule, const std::string& name, std::span<const KindId> targets,
                              const KindTable& kinds) {
    std::vector<KindId> covered;
    kinds.kinds().for_each_id([&](KindId kind) {
        const auto is_base = [&](KindId target) { return kinds.extends(kind, target); };
        if ((targets.empty() || std::ranges::any_of(targets, is_base)) &&
            rule.accepts(*kinds[kind].limb_class->prototype)) {
            covered.push_back(kind);
        }
    });
    for (const KindId target : targets) {
        if (std::ranges::none_of(covered, [&](KindId kind) { return kinds.extends(kind, target); })) {
            throw InvalidInput(fmt::format("rule '{}' is written for another class than kind '{}'", name,
                                           kinds[target].name));
        }
    }
    if (covered.empty())
        throw InvalidInput(fmt::format("rule '{}' fits no kind: register its limb class", name));
    return covered;
}

}  // namespace

SpeciesParameters SpeciesParameters::copy_of(const ParameterLookup& parameters, const Location& where) {
    Values values;
    for (const std::string& name : parameters.names(where))
        values[name] = parameters.find(name, where).value();
    SpeciesParameters copy;
    copy.values = std::make_shared<const Values>(std::move(values));
    copy.surroundings = parameters.surroundings;
    return copy;
}

void SpeciesParameters::set(const std::string& name, double value) {
    Values changed = *values;
    changed[name] = value;
    values = std::make_shared<const Values>(std::move(changed));
}

std::optional<double> SpeciesParameters::find(std::string_view name, const Location& /*where*/) const {
    const auto found = values->find(name);
    return found == values->end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> SpeciesParameters::names(const Location& /*where*/) const {
    std::vector<std::string> all;
    all.reserve(values->size());
    for (const auto& parameter : *values) all.push_back(parameter.first);
    return all;
}

SpeciesModel::SpeciesModel(const Registry& registry, std::string species_name)
    : name(std::move(species_name)), kinds(registry) {}

Species SpeciesModel::wrap(SpeciesModel model) {
    return Species(std::make_shared<const SpeciesModel>(std::move(model)));
}

const std::shared_ptr<const SpeciesModel>& SpeciesModel::of(const Species& species) {
    return species.model_;
}

KindId SpeciesModel::derive_kind(const std::string& kind_name, KindId base) {
    const KindId kind = kinds.derive(kind_name, base);
    for (RuleEntry& entry : rules) {
        for (std::vector<KindId>* covered : {&entry.kinds, &entry.request_kinds}) {
            if (std::ranges::count(*covered, base) > 0) covered->push_back(kind);
        }
    }
    return kind;
}

void SpeciesModel::compile_surroundings(const ParameterLookup& lookup, const Location& where) {
    const Surroundings& surroundings = *lookup.surroundings;
    const auto add_condition = [&](const std::string& condition) {
        Terms terms;
        const Term value = Scope(terms, lookup).with_clock().compile(Node::of_text(condition, where));
        conditions[condition] = std::make_shared<const Program>(terms, value);
    };
    for (const auto& known : surroundings.conditions) add_condition(known.first);
    for (const auto& known : surroundings.of_calendar) add_condition(known.first);
    for (const auto& [function, stated] : surroundings.functions) {
        Terms terms;
        std::vector<Term> arguments(stated.formula ? stated.arguments.size() : 1);
        for (std::size_t i = 0; i < arguments.size(); ++i)
            arguments[i] = terms.live({.attribute = static_cast<AttributeId>(i)});
        try {
            const Term value = Scope(terms, lookup).call_own(function, arguments, std::nullopt);
            if (!terms[value].is_volatile)
                functions[function] = {arguments.size(), std::make_shared<const Program>(terms, value)};
        } catch (const InvalidInput&) {
            // It may read a limb or the clock, so it is checked where a formula calls it.
            if (!stated.formula) throw;
        }
    }
}

void SpeciesModel::add_plant_variable(const std::string& variable, const Formula& initial,
                                      const ParameterLookup& lookup, QuantityText text) {
    Terms terms;
    const Term value = initial.compile(Scope(terms, lookup).with_kinds(kinds));
    kinds.declare(PlantVariable{variable, std::make_shared<const Program>(terms, value), std::move(text)});
}

void SpeciesModel::add_rule(const std::string& rule_name, std::shared_ptr<const Rule> rule,
                            const RuleOrigin& origin) {
    if (!rule_names_.insert(rule_name).second) {
        throw InvalidInput(fmt::format("species '{}' already has a rule '{}'", name, rule_name));
    }
    const RuleId id = rules.next_id();
    const Location where = origin.node != nullptr ? origin.node->where : Location{};
    // Keyed by name, so that adding a rule leaves the others' draws alone.
    rules.push_back({rule_name,
                     where,
                     nullptr,
                     kinds_for(*rule, rule_name, origin.targets, kinds),
                     {},
                     key_of(rule_name)});
    RulePreludes own_preludes(*this, rule_name);
    RulePreludes& preludes = origin.preludes != nullptr ? *origin.preludes : own_preludes;
    RuleDraft draft(*this, id, origin, &preludes);
    if (const auto* stated = dynamic_cast<const CompiledRule*>(rule.get())) {
        RuleBuilder builder(draft);
        rule = stated->compile(builder);
        if (!rule) throw InvalidInput(fmt::format("rule '{}' was compiled to nothing", rule_name));
    }
    install(id, std::move(rule));
    if (rules[id].dependencies.world_totals) ordered_rules.push_back(id);
    const auto [lead, covered] = draft.merged_into.value_or(std::pair(id, rules[id].kinds));
    preludes.add_helpers(lead, covered, origin);
    if (draft.once_preludes_are_in) draft.once_preludes_are_in();
}

void SpeciesModel::install(RuleId id, std::shared_ptr<const Rule> rule) {
    RuleEntry& entry = rules[id];
    entry.dependencies = dependencies_of(*rule, kinds);
    entry.kinds = kinds.having(entry.dependencies.required, entry.kinds);
    if (entry.dependencies.is_for_plant) entry.kinds.clear();
    const bool replaces = std::exchange(entry.rule, std::move(rule)) != nullptr;
    for (std::vector<Listener>& listeners : listeners_) {
        if (replaces)
            std::erase_if(listeners, [id](const Listener& listener) { return listener.rule == id; });
    }
    for (const auto& [topic, whose] : entry.dependencies.topics) {
        listeners_.resize(std::max(listeners_.size(), index_of(topic) + 1));
        listeners_[topic].push_back({id, whose});
    }
}

std::span<const Listener> SpeciesModel::listeners(Topic topic) const {
    if (index_of(topic) >= listeners_.size()) return {};
    return listeners_[topic];
}

}  // namespace meristem::detail
