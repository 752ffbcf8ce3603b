#include <meristem/framework/detail/species/species_model.h>
#include <meristem/framework/detail/tick/forecast.h>
#include <meristem/framework/detail/tick/random.h>

#include <fmt/core.h>

#include <algorithm>

namespace meristem::detail {
namespace {

Dependencies dependencies_of(const Rule& rule, const KindTable& kinds) {
    Dependencies dependencies;
    Reads reads(dependencies, kinds);
    rule.declare(reads);
    const bool timed = !dependencies.ages.empty() || !dependencies.times.empty();
    if (!dependencies.forecast && (timed || dependencies.world_totals)) {
        dependencies.forecast = threshold_forecast(dependencies);
    }
    return dependencies;
}

}  // namespace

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
        if (std::ranges::find(entry.kinds, base) != entry.kinds.end()) entry.kinds.push_back(kind);
    }
    return kind;
}

void SpeciesModel::add_rule(std::string rule_name, const Location& where, std::shared_ptr<const Rule> rule,
                            std::span<const KindId> targets) {
    if (std::ranges::find(rules, rule_name, &RuleEntry::name) != rules.end()) {
        throw InvalidInput(where, fmt::format("species '{}' already has a rule '{}'", name, rule_name));
    }
    const auto accepts = [&](KindId kind) { return rule->accepts(*kinds[kind].limb_class->prototype); };
    Dependencies dependencies = dependencies_of(*rule, kinds);

    std::vector<KindId> covered;
    kinds.kinds().for_each_id([&](KindId kind) {
        const auto is_base = [&](KindId target) { return kinds.extends(kind, target); };
        const auto has = [&](AttributeId attribute) { return kinds[kind].fields[attribute].present; };
        if ((targets.empty() || std::ranges::any_of(targets, is_base)) && accepts(kind) &&
            std::ranges::all_of(dependencies.required, has)) {
            covered.push_back(kind);
        }
    });
    for (const KindId target : targets) {
        if (std::ranges::none_of(covered, [&](KindId kind) { return kinds.extends(kind, target); })) {
            throw InvalidInput(where, fmt::format("rule '{}' is written for another class than kind '{}'",
                                                  rule_name, kinds[target].name));
        }
    }
    if (covered.empty()) {
        throw InvalidInput(where, fmt::format("rule '{}' fits no kind: register its limb class", rule_name));
    }

    const RuleId id = rules.next_id();
    for (const auto& [signal, whose] : dependencies.signals) {
        listeners_.resize(std::max(listeners_.size(), index_of(signal) + 1));
        listeners_[signal].push_back({id, whose});
    }
    if (dependencies.world_totals) ordered_rules.push_back(id);
    // Keyed by name, so that adding a rule leaves the others' draws alone.
    const std::uint64_t key = key_of(rule_name);
    rules.push_back({std::move(rule_name), where, std::move(rule), covered, std::move(dependencies), key});
}

std::span<const Listener> SpeciesModel::listeners(Signal signal) const {
    if (index_of(signal) >= listeners_.size()) return {};
    return listeners_[signal];
}

}  // namespace meristem::detail
