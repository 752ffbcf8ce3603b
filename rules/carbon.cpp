#include <meristem/framework/maths.h>
#include <meristem/rules/carbon.h>
#include <meristem/rules/detail/covered_limbs.h>
#include <meristem/rules/detail/formula_keys.h>
#include <meristem/rules/detail/rings.h>

#include <algorithm>
#include <numeric>

namespace meristem {
namespace {

const std::array<detail::FormulaKey<CarbonSettings>, 4> earning_keys{{
    {&CarbonSettings::gain, {"gain", "What a limb fixes in this tick", -HUGE_VAL}},
    {&CarbonSettings::root_share, {"root_share", "The share of a gain that goes below the ground", 0, 1}},
    {&CarbonSettings::upkeep, {"upkeep", "What a limb respires in this tick"}},
    {&CarbonSettings::when,
     {"when", "When the plant shares out its carbon; in every tick by default", -HUGE_VAL}},
}};
const std::array<detail::FormulaKey<CarbonSettings>, 7> sharing_keys{{
    {&CarbonSettings::reserve, {"reserve", "What the plant holds back for a limb, before any growth"}},
    {&CarbonSettings::shoots, {"shoots", "What a limb's new shoots would cost"}},
    {&CarbonSettings::hunger, {"hunger", "Shoots get the plant's vigour to this power"}},
    {&CarbonSettings::fruit, {"fruit", "What a limb's fruit would take"}},
    {&CarbonSettings::pipes, {"pipes", "The cross-section of new wood that a limb's leaves would take"}},
    {&CarbonSettings::exponent, {"exponent", "Above 2, a branch gets more than its own pipes", 1}},
    {&CarbonSettings::wood_cost, {"wood_cost", "The carbon for a unit of volume"}},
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

PlantVariableId needed_variable(const RuleBuilder& builder, const std::string& name) {
    if (const auto variable = builder.find_plant_variable(name)) return *variable;
    throw InvalidInput("this rule needs the plant variable '" + name +
                       "'; give the species 'plant: {reserves: 0, vigour: 1}'");
}

struct CarbonScratch {
    detail::CoveredLimbs covered;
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
          of_earning_(builder, earning_keys, settings),
          of_sharing_(builder, sharing_keys, settings) {
        builder.reads().newborn();
        builder.depends_on(of_earning_.formulas());
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<CarbonScratch>();
        scratch.covered.list(batch);
        if (earn(batch, scratch)) share_out(batch, scratch);
    }

private:
    static void add(const Batch& batch, std::optional<PlantVariableId> total, double amount) {
        if (total && amount != 0) batch.set(*total, batch.get(*total) + amount);
    }

    /// True if it is time to share out.
    bool earn(Batch& batch, CarbonScratch& scratch) const {
        const std::vector<Slot>& limbs = scratch.covered.slots;
        of_earning_.evaluate(batch, limbs, scratch.values);
        const auto& [gains, root_shares, upkeeps, whens] =
            std::tie(scratch.values[0], scratch.values[1], scratch.values[2], scratch.values[3]);
        const bool is_due = std::ranges::any_of(whens, [](double holds) { return holds != 0; });
        scratch.earnings.resize(limbs.size());
        batch.read(earning_, Whose::own, limbs, scratch.earnings);
        double gain = 0;
        double roots = 0;
        double upkeep = 0;
        std::size_t busy = 0;
        for (std::size_t i = 0; i < limbs.size(); ++i) {
            const double sent_down = root_shares[i] * std::max(gains[i], 0.0);
            gain += gains[i];
            roots += sent_down;
            upkeep += upkeeps[i];
            scratch.earnings[i] += gains[i] - sent_down - upkeeps[i];
            busy += gains[i] != 0 || upkeeps[i] != 0 ? 1U : 0U;
        }
        if (busy == 0 && !is_due) return false;
        batch.fired(busy);
        batch.keep_awake(limbs);
        add(batch, assimilated_, gain);
        add(batch, to_roots_, roots);
        add(batch, respired_, upkeep);
        add(batch, reserves_, gain - roots - upkeep);
        if (is_due) {
            batch.write(earned_, limbs, scratch.earnings);
            std::ranges::fill(scratch.earnings, 0);
        }
        batch.write(earning_, limbs, scratch.earnings);
        return is_due;
    }

    void share_out(Batch& batch, CarbonScratch& scratch) const {
        of_sharing_.evaluate(batch, scratch.covered.slots, scratch.values);
        const Columns& values = scratch.values;
        const auto sum = [](const std::vector<double>& column) {
            return std::accumulate(column.begin(), column.end(), 0.0);
        };
        const double reserve = sum(values[0]);
        const double shoots = sum(values[1]);
        const double hunger = values[2].front();
        const double fruit = sum(values[3]);
        const detail::Rings::Demand wood{scratch.covered.slots, scratch.covered.bearers, values[4], values[5],
                                         values[6]};
        const double others = fruit + scratch.rings.plan(batch, wood);
        const double spare = batch.get(reserves_) - reserve;
        const double met = share_met(spare, shoots, hunger, others);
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
    detail::BoundKeys of_earning_;
    detail::BoundKeys of_sharing_;
};

}  // namespace

void Carbon::describe(RuleType<Carbon>& type) {
    type.let_key();
    type.attribute_key(CarbonSettings{}.attribute, "The one that gets what a limb has added to the reserves");
    detail::describe_keys(type, earning_keys);
    detail::describe_keys(type, sharing_keys);
}

Carbon::Carbon(const RuleSettings& settings) {
    detail::read_keys(settings, earning_keys, settings_);
    detail::read_keys(settings, sharing_keys, settings_);
    if (settings.has("attribute")) settings_.attribute = settings.text("attribute");
}

std::shared_ptr<const Rule> Carbon::compile(RuleBuilder& builder) const {
    return builder.finish(CarbonPass(builder, settings_));
}

}  // namespace meristem
