#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/expression/lane_filter.h>
#include <meristem/rules/detail/level_sweep.h>

#include <algorithm>
#include <numeric>

namespace meristem::detail {
namespace {

struct SweepScratch {
    SlotSet due;  ///< Done already, or listed.
    std::vector<Slot> awake;
    std::vector<Slot> level;
    std::vector<std::size_t> starts;
};

// By counting, unless a few limbs span very many levels.
void sort_by_level(const Tree& tree, std::span<const Slot> slots, std::vector<Slot>& sorted,
                   std::vector<std::size_t>& starts) {
    sorted.assign(slots.begin(), slots.end());
    if (slots.empty()) return;
    const auto level_of = [&](Slot slot) { return tree.level(slot); };
    const std::size_t highest = level_of(std::ranges::max(slots, {}, level_of));
    if (highest > 4 * slots.size()) {
        std::ranges::sort(sorted, {}, level_of);
        return;
    }
    starts.assign(highest + 2, 0);
    for (const Slot slot : slots) ++starts[level_of(slot) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Slot slot : slots) sorted[starts[level_of(slot)]++] = slot;
}

class SweepPass final : public Rule {
public:
    SweepPass(RuleSite& site, Terms& terms, const std::vector<SweepStage>& stages)
        : rule_(site.rule), dependencies_(site.dependencies()) {
        Term acts = terms.constant(0);
        for (const auto& [towards, assignments] : stages) {
            Stage& stage = stages_.emplace_back(Stage{towards, {}, {}});
            std::vector<Term> outputs;
            Term changes = terms.constant(0);
            for (const auto& [attribute, value] : assignments) {
                stage.attributes.push_back(attribute);
                outputs.push_back(value);
                changes = terms.apply(Op::logical_or, changes,
                                      terms.apply(Op::not_equal, value, terms.attribute(attribute)));
            }
            outputs.push_back(changes);
            stage.values = Program(terms, outputs);
            terms.declare(outputs, dependencies_);
            acts = terms.apply(Op::logical_or, acts, changes);
        }
        if (terms[acts].is_volatile) dependencies_.forecast = expression_forecast(terms, acts);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        auto& scratch = pass.workspace.storage<SweepScratch>();
        for (const Stage& stage : stages_) {
            // What an earlier stage wrote has woken the limbs that read it.
            scratch.due.clear();
            scratch.due.insert(pass.agenda.awake);
            scratch.due.insert(pass.slots);
            sweep(stage, scratch, pass);
        }
    }

private:
    struct Stage {
        Towards towards;
        std::vector<AttributeId> attributes;
        Program values;  ///< One for each attribute, and then whether any changes.
    };

    void sweep(const Stage& stage, SweepScratch& scratch, PassState& pass) const {
        const Tree& tree = pass.plant.tree();
        std::vector<Slot>& awake = scratch.awake;
        std::vector<Slot>& level = scratch.level;
        pass.plant.list_covered(rule_, scratch.due, nullptr, level);
        sort_by_level(tree, level, awake, scratch.starts);
        // The first level to be done goes last, where it is cheap to take.
        if (stage.towards == Towards::tips) std::ranges::reverse(awake);
        level.clear();
        std::size_t visited = 0;
        while (!awake.empty() || !level.empty()) {
            const std::uint32_t current = tree.level(level.empty() ? awake.back() : level.front());
            for (; !awake.empty() && tree.level(awake.back()) == current; awake.pop_back())
                level.push_back(awake.back());
            visited += level.size();
            do_level(stage, level, pass);
            // Each limb once.
            std::erase_if(level, [&](Slot slot) {
                if (scratch.due.contains(slot) || !pass.plant.is_covered(rule_, slot)) return true;
                scratch.due.insert(slot);
                return false;
            });
        }
        pass.plant.turn.visited += visited - pass.slots.size();
    }

    // Replaces the limbs by those of the next level that have to follow.
    static void do_level(const Stage& stage, std::vector<Slot>& level, PassState& pass) {
        PlantState& plant = pass.plant;
        std::vector<Slot>& changed = pass.workspace.acted;
        changed.clear();
        stage.values.run(pass.frame, {level}, pass.workspace.registers, [&](const Program::Batch& batch) {
            const std::span<const double> acts = batch[stage.attributes.size()];
            append_where(std::span<const Slot>(level).subspan(batch.first, batch.size), acts, changed);
            for (std::size_t i = 0; i < stage.attributes.size(); ++i)
                append_where(batch[i], acts, pass.edits.writes_to(stage.attributes[i]).values);
        });
        for (const AttributeId attribute : stage.attributes) {
            std::vector<double>& values = pass.edits.writes_to(attribute).values;
            level = changed;
            plant.set(attribute, level, values);
            values.clear();
        }
        pass.agenda.fired += changed.size();
        level.clear();
        for (const Slot slot : changed)
            append_relatives(plant.tree(), slot,
                             stage.towards == Towards::base ? Whose::parent : Whose::children, level);
    }

    RuleId rule_;
    std::vector<Stage> stages_;
    Dependencies dependencies_;
};

}  // namespace

std::shared_ptr<const Rule> compile_sweeps(RuleSite& site, Terms& terms,
                                           const std::vector<SweepStage>& stages) {
    return std::make_shared<SweepPass>(site, terms, stages);
}

}  // namespace meristem::detail
