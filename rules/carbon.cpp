#include <meristem/framework/maths.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/rules/carbon.h>
#include <meristem/rules/detail/rings.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meristem {
namespace {

struct CarbonKey {
    const char* name;
    Formula CarbonSettings::*member;
    const char* meaning;
    double least = 0;
    double most = HUGE_VAL;
};

// The first are needed in every tick, and the second only when the plant shares out its carbon.
const std::array<CarbonKey, 4> tick_keys{{
    {"gain", &CarbonSettings::gain, "What a limb fixes in this tick", -HUGE_VAL},
    {"root_share", &CarbonSettings::root_share, "The share of a gain that goes below the ground", 0, 1},
    {"upkeep", &CarbonSettings::upkeep, "What a limb respires in this tick"},
    {"when", &CarbonSettings::when, "When the plant shares out its carbon; in every tick by default",
     -HUGE_VAL},
}};
const std::array<CarbonKey, 7> sharing_keys{{
    {"reserve", &CarbonSettings::reserve, "What the plant holds back for a limb, before any growth"},
    {"shoots", &CarbonSettings::shoots, "What a limb's new shoots would cost"},
    {"fruit", &CarbonSettings::fruit, "What a limb's fruit would take"},
    {"pipes", &CarbonSettings::pipes, "The cross-section of new wood that a limb's leaves would take"},
    {"exponent", &CarbonSettings::exponent, "Above 2, a branch gets more than its own pipes", 1},
    {"wood_cost", &CarbonSettings::wood_cost, "The carbon for a unit of volume"},
    {"hunger", &CarbonSettings::hunger, "Shoots get the plant's vigour to this power"},
}};

/// The share m for which shoots m^hunger + others m is what the plant can spare, or 1 if it has more.
double share_met(double spare, double shoots, double hunger, double others) {
    if (spare <= 0) return 0;
    if (spare >= shoots + others) return 1;
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 60; ++halving) {
        const double middle = (low + high) / 2;
        (shoots * maths::pow(middle, hunger) + others * middle > spare ? high : low) = middle;
    }
    return low;
}

struct CarbonScratch {
    std::vector<Slot> all;
    std::vector<Slot> limbs;
    std::vector<double> earnings;
    Columns values;
    detail::Rings rings;
};

class CarbonPass {
public:
    CarbonPass(RuleBuilder& builder, const CarbonSettings& settings)
        : reserves_(needed_variable(builder, "reserves")),
          vigour_(needed_variable(builder, "vigour")),
          assimilated_(builder.find_plant_variable("assimilated")),
          respired_(builder.find_plant_variable("respired")),
          to_roots_(builder.find_plant_variable("to_roots")),
          to_fruit_(builder.find_plant_variable("to_fruit")),
          to_wood_(builder.find_plant_variable("to_wood")),
          earned_(builder.attribute(settings.attribute)),
          earning_(builder.hidden_attribute("earning")),
          taper_(builder.find_attribute("taper")),
          of_tick_(bind(builder, settings, tick_keys)),
          of_sharing_(bind(builder, settings, sharing_keys)) {
        builder.reads().newborn();
        builder.depends_on(of_tick_);
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<CarbonScratch>();
        // Sums go in the order of the links, which a resumed run has too.
        scratch.all.assign(1, ground);
        for (std::size_t i = 0; i < scratch.all.size(); ++i) {
            const Slot slot = scratch.all[i];
            batch.append_relatives({&slot, 1}, Whose::children, scratch.all);
        }
        scratch.limbs.clear();
        std::copy_if(scratch.all.begin() + 1, scratch.all.end(), std::back_inserter(scratch.limbs),
                     [&](Slot slot) { return batch.covers(slot); });
        batch.count_tried(scratch.limbs.size() - batch.slots().size());
        if (earn(batch, scratch)) share_out(batch, scratch);
    }

private:
    static PlantVariableId needed_variable(const RuleBuilder& builder, const std::string& name) {
        if (const auto variable = builder.find_plant_variable(name)) return *variable;
        throw InvalidInput(fmt::format(
            "this rule needs the plant variable '{}'; give the species 'plant: {{reserves: 0, vigour: 1}}'",
            name));
    }

    static BoundFormulas bind(RuleBuilder& builder, const CarbonSettings& settings,
                              std::span<const CarbonKey> keys) {
        std::vector<Formula> formulas;
        for (const CarbonKey& key : keys) formulas.push_back(builder.resolve(settings.*key.member));
        return builder.bind(formulas);
    }

    static void evaluate(const BoundFormulas& formulas, std::span<const CarbonKey> keys, const Batch& batch,
                         CarbonScratch& scratch) {
        batch.evaluate(formulas, scratch.limbs, scratch.values);
        for (std::size_t column = 0; column < keys.size(); ++column) {
            scratch.values[column].resize(scratch.limbs.size());
            for (std::size_t i = 0; i < scratch.limbs.size(); ++i) {
                const double value = scratch.values[column][i];
                if (!std::isfinite(value) || value < keys[column].least || value > keys[column].most)
                    throw InvalidInput(fmt::format("'{}' cannot be {}, as it is on {}", keys[column].name,
                                                   value, batch.describe(scratch.limbs[i])));
            }
        }
    }

    static void add(const Batch& batch, std::optional<PlantVariableId> total, double amount) {
        if (total && amount != 0) batch.set(*total, batch.get(*total) + amount);
    }

    /// True if it is time to share out.
    bool earn(Batch& batch, CarbonScratch& scratch) const {
        evaluate(of_tick_, tick_keys, batch, scratch);
        const auto& [gains, root_shares, upkeeps, whens] =
            std::tie(scratch.values[0], scratch.values[1], scratch.values[2], scratch.values[3]);
        const bool is_due = std::ranges::any_of(whens, [](double holds) { return holds != 0; });
        scratch.earnings.resize(scratch.limbs.size());
        batch.read(earning_, Whose::own, scratch.limbs, scratch.earnings);
        double gain = 0;
        double roots = 0;
        double upkeep = 0;
        std::size_t busy = 0;
        for (std::size_t i = 0; i < scratch.limbs.size(); ++i) {
            const double sent_down = root_shares[i] * std::max(gains[i], 0.0);
            gain += gains[i];
            roots += sent_down;
            upkeep += upkeeps[i];
            scratch.earnings[i] += gains[i] - sent_down - upkeeps[i];
            busy += gains[i] != 0 || upkeeps[i] != 0 ? 1U : 0U;
        }
        if (busy == 0 && !is_due) return false;
        batch.fired(busy);
        batch.keep_awake(batch.slots());
        add(batch, assimilated_, gain);
        add(batch, to_roots_, roots);
        add(batch, respired_, upkeep);
        add(batch, reserves_, gain - roots - upkeep);
        if (is_due) {
            batch.write(earned_, scratch.limbs, scratch.earnings);
            std::ranges::fill(scratch.earnings, 0);
        }
        batch.write(earning_, scratch.limbs, scratch.earnings);
        return is_due;
    }

    void share_out(Batch& batch, CarbonScratch& scratch) const {
        evaluate(of_sharing_, sharing_keys, batch, scratch);
        const auto sum = [&](std::size_t column) {
            return std::accumulate(scratch.values[column].begin(), scratch.values[column].end(), 0.0);
        };
        const double reserve = sum(0);
        const double shoots = sum(1);
        const double fruit = sum(2);
        const detail::Rings::Demand wood{scratch.limbs, scratch.values[3], scratch.values[4],
                                         scratch.values[5]};
        const double others = fruit + scratch.rings.plan(batch, wood);
        const double spare = batch.get(reserves_) - reserve;
        const double met = share_met(spare, shoots, scratch.values[6].front(), others);
        const double to_wood = scratch.rings.grow(batch, wood, met, taper_);
        // The plant can store as much again as it has a use for. It sends any more below the ground.
        const double overflow = std::max(spare - shoots - others - (reserve + shoots), 0.0);
        batch.set(vigour_, met);
        add(batch, to_wood_, to_wood);
        add(batch, to_fruit_, met * fruit);
        add(batch, to_roots_, overflow);
        add(batch, reserves_, -(to_wood + met * fruit + overflow));
    }

    PlantVariableId reserves_;
    PlantVariableId vigour_;
    std::optional<PlantVariableId> assimilated_;
    std::optional<PlantVariableId> respired_;
    std::optional<PlantVariableId> to_roots_;
    std::optional<PlantVariableId> to_fruit_;
    std::optional<PlantVariableId> to_wood_;
    AttributeId earned_;
    AttributeId earning_;  ///< Since the last sharing.
    std::optional<AttributeId> taper_;
    BoundFormulas of_tick_;
    BoundFormulas of_sharing_;
};

}  // namespace

void Carbon::describe(RuleType<Carbon>& type) {
    type.let_key();
    type.attribute_key(CarbonSettings{}.attribute, "The one that gets what a limb has added to the reserves");
    for (const CarbonKey& key : tick_keys) type.key(key.name, key.meaning);
    for (const CarbonKey& key : sharing_keys) type.key(key.name, key.meaning);
}

Carbon::Carbon(const RuleSettings& settings) {
    const auto read = [&](const CarbonKey& key) {
        if (!settings.has(key.name)) return;
        if (key.least > -HUGE_VAL) settings.check_range(key.name, key.least, key.most);
        settings_.*key.member = settings.formula(key.name);
    };
    std::ranges::for_each(tick_keys, read);
    std::ranges::for_each(sharing_keys, read);
    if (settings.has("attribute")) settings_.attribute = settings.text("attribute");
}

std::shared_ptr<const Rule> Carbon::compile(RuleBuilder& builder) const {
    return builder.finish(CarbonPass(builder, settings_));
}

}  // namespace meristem
