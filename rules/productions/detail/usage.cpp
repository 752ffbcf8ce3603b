#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/rules/productions.h>
#include <meristem/rules/productions/detail/usage.h>

#include <fmt/format.h>

namespace meristem {
namespace detail::productions {
namespace {

class CounterOnly final : public Rule {
    void declare(Reads& reads) const override { reads.dependencies().declared = true; }
    void run(Pass& /*pass*/) const override {}
};

RuleId add_counter(const std::string& name, SpeciesModel& species) {
    const RuleId id = species.rules.next_id();
    species.add_rule(name, std::make_shared<const CounterOnly>(), {species.parameters});
    species.rules[id].kinds.clear();
    species.rules[id].is_helper = true;
    return id;
}

// Its modules alone, so that it keeps its tally when it moves to another line or a number in it changes.
std::uint64_t shape_key(const Production& production, const Grammar& grammar) {
    std::string shape;
    for (const auto* part : {&production.wording.pattern, &production.wording.successor}) {
        for (const Mention& mention : *part) shape += grammar.symbols[mention.symbol].name + ' ';
        shape += '\n';
    }
    return key_of(shape);
}

// For each rule of the species, over its variants, its dead plants and all processes.
IdVector<RuleId, std::uint64_t> times_fired(const WorldState& world, const SpeciesModel& species) {
    std::vector<std::uint64_t> own;
    for (const RuleEntry& rule : species.rules) {
        const auto dead = world.counts_of_dead().find({species.name, rule.name});
        own.push_back(dead == world.counts_of_dead().end() ? 0 : dead->second.fired);
    }
    for (const PlantState* plant : world.plants()) {
        if (plant->species().name != species.name || plant->agendas.size() != own.size()) continue;
        plant->agendas.for_each_id([&](RuleId rule) { own[index_of(rule)] += plant->agendas[rule].fired; });
    }
    IdVector<RuleId, std::uint64_t> all(own.size());
    for (const std::vector<std::uint64_t>& part : world.collectives().each(own))
        all.for_each_id([&](RuleId rule) { all[rule] += part[index_of(rule)]; });
    return all;
}

}  // namespace

void add_usage_counters(Grammar& grammar, SpeciesModel& species) {
    species.rules.for_each_id([&](RuleId rule) {
        const Location& where = species.rules[rule].where;
        if (where.file == grammar.rule_where.file && where.line == grammar.rule_where.line &&
            where.column == grammar.rule_where.column)
            grammar.usage.rule = rule;
    });
    grammar.usage.plantings = add_counter("(plantings counted)", species);
    grammar.usage.firings = add_counter("(firings counted)", species);
    std::map<std::uint64_t, std::size_t> alike;
    for (ProductionSet* set : {&grammar.rewriting, &grammar.decomposition, &grammar.homomorphism}) {
        for (Production& production : set->all) {
            const std::uint64_t shape = shape_key(production, grammar);
            production.counter =
                add_counter(fmt::format("(production {:x} {})", shape, ++alike[shape]), species);
        }
    }
}

}  // namespace detail::productions

std::vector<ProductionTally> production_tallies(const World& world) {
    const detail::WorldState& state = detail::WorldState::of(world);
    std::vector<ProductionTally> tallies;
    std::set<std::string_view> seen;
    for (const auto& planted : state.plants().headers.all_species()) {
        const auto* grammar = detail::productions::grammar_of(*planted);
        if (grammar == nullptr || !seen.insert(planted->name).second) continue;
        const auto fired = detail::productions::times_fired(state, *planted);
        const auto& [rule, plantings, firings] = grammar->usage;
        const bool is_all_counted = fired[plantings] > 0 && fired[firings] >= fired[rule];
        for (const auto* set : grammar->sets()) {
            for (const auto& production : set->all) {
                ProductionTally& tally = tallies.emplace_back(
                    ProductionTally{planted->name, production.where, production.wording.text});
                const bool has_fired = fired[production.counter] > 0;
                if (has_fired || is_all_counted) tally.has_fired = has_fired;
            }
        }
    }
    return tallies;
}

}  // namespace meristem
