#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/rules/detail/covered_limbs.h>
#include <meristem/rules/detail/formula_keys.h>
#include <meristem/rules/dieback.h>

#include <algorithm>

namespace meristem {
namespace {

using detail::index_of;

const std::array<detail::FormulaKey<DiebackSettings>, 1> judging_key{
    {{&DiebackSettings::when,
      {"when", "When the plant's limbs are judged; in every tick by default", -HUGE_VAL}}}};
const std::array<detail::FormulaKey<DiebackSettings>, 5> verdict_keys{{
    {&DiebackSettings::balance, {"balance", "What a limb has earned, less what it has cost", -HUGE_VAL}},
    {&DiebackSettings::memory, {"memory", "The weight of its earlier balances; 0.5 by default", 0, 1}},
    {&DiebackSettings::spared, {"spared", "Where this holds, a limb dies only with its parent", -HUGE_VAL}},
    {&DiebackSettings::doomed, {"doomed", "Where this holds, it dies whatever it earns", -HUGE_VAL}},
    {&DiebackSettings::stays, {"stays", "The time for which a dead limb stays"}},
}};

enum class Fate : std::uint8_t { lives, dies, falls };

struct DiebackScratch {
    detail::CoveredLimbs covered;
    Columns values;
    std::vector<double> incomes;  ///< By slot, like the next.
    std::vector<Fate> fates;
};

class DiebackPass {
public:
    DiebackPass(RuleBuilder& builder, const DiebackSettings& settings)
        : dead_(builder.attribute(settings.attribute)),
          balance_(builder.hidden_attribute("balance")),
          judged_(builder.hidden_attribute("judged")),
          died_at_(builder.hidden_attribute("died at")),
          when_(builder, judging_key, settings),
          verdict_(builder, verdict_keys, settings) {
        builder.reads().newborn();
        builder.depends_on(when_.formulas());
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<DiebackScratch>();
        when_.evaluate(batch, batch.slots(), scratch.values);
        if (std::ranges::all_of(scratch.values[0], [](double holds) { return holds == 0; })) return;
        batch.keep_awake(batch.slots());
        scratch.covered.list(batch);
        verdict_.evaluate(batch, scratch.covered.slots, scratch.values);
        judge(batch, scratch);
        carry_out(batch, scratch);
    }

private:
    void judge(Batch& batch, DiebackScratch& scratch) const {
        const auto& [balances, memories, spared, doomed] =
            std::tie(scratch.values[0], scratch.values[1], scratch.values[2], scratch.values[3]);
        scratch.incomes.assign(batch.slot_count(), 0);
        scratch.fates.assign(batch.slot_count(), Fate::lives);
        for (std::size_t i = scratch.covered.slots.size(); i-- > 0;) {
            const Slot slot = scratch.covered.slots[i];
            Fate& fate = scratch.fates[index_of(slot)] = Fate::dies;
            if (batch.get(dead_, slot) != 0) continue;
            const bool is_first = batch.get(judged_, slot) == 0;
            const double balance =
                is_first ? balances[i] : std::lerp(balances[i], batch.get(balance_, slot), memories[i]);
            batch.write(balance_, slot, balance);
            if (is_first) batch.write(judged_, slot, 1);
            const double income = scratch.incomes[index_of(slot)] + balance;
            if (spared[i] == 0 && (income < 0 || doomed[i] != 0)) continue;
            fate = Fate::lives;
            scratch.incomes[index_of(scratch.covered.bearers[i])] += std::max(income, 0.0);
        }
    }

    void carry_out(Batch& batch, DiebackScratch& scratch) const {
        // Whole ticks may not add up to quite the time that is meant.
        constexpr double rounding = 1e-9;
        const std::vector<double>& stays = scratch.values[4];
        const double now = batch.duration(batch.whole_tick().end);
        for (std::size_t i = 0; i < scratch.covered.slots.size(); ++i) {
            const Slot slot = scratch.covered.slots[i];
            const Fate parents = scratch.fates[index_of(scratch.covered.bearers[i])];
            Fate& fate = scratch.fates[index_of(slot)];
            fate = std::max(fate, parents);
            if (fate != Fate::dies) continue;
            const bool is_news = batch.get(dead_, slot) == 0;
            if ((is_news ? 0 : now - batch.get(died_at_, slot)) >= stays[i] * (1 - rounding)) {
                fate = Fate::falls;
                batch.context(slot).remove_branch(batch.limb(slot));
                batch.fired();
            } else if (is_news) {
                batch.write(dead_, slot, 1);
                batch.write(died_at_, slot, now);
                batch.fired();
            }
        }
    }

    AttributeId dead_;
    AttributeId balance_;  ///< Its running mean.
    AttributeId judged_;
    AttributeId died_at_;
    detail::BoundKeys when_;
    detail::BoundKeys verdict_;
};

}  // namespace

void Dieback::describe(RuleType<Dieback>& type) {
    type.let_key();
    type.attribute_key(DiebackSettings{}.attribute, "The one that is 1 on a dead limb");
    detail::describe_keys(type, judging_key);
    detail::describe_keys(type, verdict_keys);
}

Dieback::Dieback(const RuleSettings& settings) {
    detail::read_keys(settings, judging_key, settings_);
    detail::read_keys(settings, verdict_keys, settings_);
    if (settings.has("attribute")) settings_.attribute = settings.text("attribute");
}

std::shared_ptr<const Rule> Dieback::compile(RuleBuilder& builder) const {
    return builder.finish(DiebackPass(builder, settings_));
}

}  // namespace meristem
