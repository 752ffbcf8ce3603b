#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rankings.h>
#include <meristem/framework/detail/engine/rule_draft.h>

namespace meristem::detail {
namespace {

struct Candidate {
    double key = 0.0;
    double birth_tick = 0.0;
    Serial serial{};
    std::uint32_t lane = 0;
};

bool is_older(const Candidate& a, const Candidate& b) {
    return std::tie(a.birth_tick, a.serial) < std::tie(b.birth_tick, b.serial);
}

bool goes_before(const Candidate& a, const Candidate& b) {
    return a.key != b.key ? a.key > b.key : is_older(a, b);
}

// The outcome of a whole plant's last ranking.
struct LastRanking {
    bool is_known = false;
    bool left_none_out = false;
    std::vector<Slot> taken;
};

struct RankingScratch {
    SlotSet limbs;
    SlotSet parents;
    std::vector<Slot> pool;
    bool has_all = false;  ///< The pool holds every limb that may meet the condition.
    std::vector<std::size_t> group_ends;
    Columns values;
    std::vector<Candidate> candidates;
    std::vector<double> marks;
};

class RankingPass {
public:
    RankingPass(RuleBuilder& builder, const Ranking& ranking, AttributeId taken)
        : is_per_parent_(ranking.is_per_parent), taken_(taken) {
        const std::shared_ptr<Terms>& terms = builder.draft().terms;
        const FormulaNames names{{"holds", {terms, ranking.condition}},
                                 {"key", {terms, ranking.key}},
                                 {"wanted", {terms, ranking.count}}};
        values_ = builder.bind({builder.own("not not holds", names), builder.own("if(holds, key, 0)", names),
                                builder.own("if(holds, floor(wanted + 1e-9), 0)", names)});
        builder.rests_until_changed(values_);
        builder.reads().departures();
        if (!is_per_parent_) return;
        builder.reads().which_parent();
        builder.draft().dependencies.add(Topic::child_links, Whose::parent);
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<RankingScratch>();
        const PassState& pass = batch.pass().state();
        LastRanking* const last = is_per_parent_ ? nullptr : &pass.plant.memory_of<LastRanking>(pass.rule);
        is_per_parent_ ? list_families(batch, scratch) : list_contenders(batch, *last, scratch);
        batch.count_tried(scratch.pool.size() - batch.slots().size());
        batch.evaluate(values_, scratch.pool, scratch.values);
        scratch.marks.assign(scratch.pool.size(), 0);
        std::size_t first = 0;
        for (const std::size_t end : scratch.group_ends)
            rank(batch, std::exchange(first, end), end, scratch, last);
        batch.set(taken_, scratch.pool, scratch.marks);
    }

private:
    enum Value : std::size_t { holds, key, wanted };

    // While those that were taken stay as they are, no limb that they beat before can get in unless it
    // changes.
    static void list_contenders(const Batch& batch, const LastRanking& last, RankingScratch& scratch) {
        const PassState& pass = batch.pass().state();
        scratch.limbs.clear();
        scratch.limbs.insert(batch.slots());
        scratch.limbs.insert(batch.departed());
        const bool has_lost_one =
            std::ranges::any_of(last.taken, [&](Slot slot) { return scratch.limbs.contains(slot); });
        scratch.limbs.insert(last.taken);
        const bool starts_afresh = !last.is_known || (has_lost_one && !last.left_none_out);
        scratch.has_all = starts_afresh || last.left_none_out;
        if (starts_afresh) {
            for (const KindId kind : pass.plant.species().rules[pass.rule].kinds)
                scratch.limbs.insert(pass.plant.limbs_of(kind));
        }
        pass.plant.list_covered(pass.rule, scratch.limbs, scratch.pool);
        scratch.group_ends.assign(1, scratch.pool.size());
    }

    // A death wakes the siblings, but a change of kind does not.
    static void list_families(const Batch& batch, RankingScratch& scratch) {
        const PassState& pass = batch.pass().state();
        const bool takes_newborn = pass.plant.species().rules[pass.rule].dependencies.visits_newborn;
        scratch.parents.clear();
        for (const std::span<const Slot> changed : {batch.slots(), batch.departed()}) {
            for (const Slot slot : changed) {
                if (batch.is_alive(slot)) scratch.parents.insert(batch.parent(slot));
            }
        }
        scratch.pool.clear();
        scratch.group_ends.clear();
        scratch.parents.for_each([&](Slot parent) {
            pass.plant.tree().children().for_each(parent, [&](Slot child) {
                if (batch.covers(child) && (takes_newborn || !batch.is_newborn(child)))
                    scratch.pool.push_back(child);
            });
            scratch.group_ends.push_back(scratch.pool.size());
        });
    }

    static void rank(const Batch& batch, std::size_t first, std::size_t end, RankingScratch& scratch,
                     LastRanking* last) {
        const PlantState& plant = batch.state();
        const Columns& values = scratch.values;
        std::vector<Candidate>& candidates = scratch.candidates;
        candidates.clear();
        for (std::size_t lane = first; lane < end; ++lane) {
            const Slot slot = scratch.pool[lane];
            if (std::isnan(values[key][lane]) || std::isnan(values[wanted][lane]))
                throw InvalidInput("its 'when' or 'take' meets a NaN on " + batch.describe(slot));
            if (values[holds][lane] != 0)
                candidates.push_back({values[key][lane], plant.birth_tick(slot), plant.tree().serial(slot),
                                      static_cast<std::uint32_t>(lane)});
        }
        // A random count differs from limb to limb, so the oldest's decides.
        const double count =
            candidates.empty() ? 0 : values[wanted][std::ranges::min(candidates, is_older).lane];
        const auto cut = candidates.begin() + static_cast<std::ptrdiff_t>(std::clamp(
                                                  count, 0.0, static_cast<double>(candidates.size())));
        std::ranges::nth_element(candidates, cut, goes_before);
        for (auto next = candidates.begin(); next != cut; ++next) scratch.marks[next->lane] = 1;
        if (last == nullptr) return;
        *last = {true, scratch.has_all && cut == candidates.end(), {}};
        for (auto next = candidates.begin(); next != cut; ++next)
            last->taken.push_back(scratch.pool[next->lane]);
    }

    bool is_per_parent_;
    AttributeId taken_;
    BoundFormulas values_;
};

}  // namespace

std::shared_ptr<const Rule> compile_ranking(RuleBuilder& builder, const Ranking& ranking, AttributeId taken) {
    return builder.finish(RankingPass(builder, ranking, taken));
}

}  // namespace meristem::detail
