#include <meristem/framework/detail/expression/lane_filter.h>
#include <meristem/framework/detail/tick/pass_state.h>
#include <meristem/rules/detail/level_sweep.h>

#include <algorithm>

namespace meristem::detail {
namespace {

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
        for (const Stage& stage : stages_) {
            std::vector<Slot> awake(pass.slots.begin(), pass.slots.end());
            // What an earlier stage wrote has woken the limbs that read it.
            pass.agenda.awake.append_to(awake);
            keep_covered(pass.plant, awake);
            sweep(stage, awake, pass);
        }
    }

private:
    struct Stage {
        Towards towards;
        std::vector<AttributeId> attributes;
        Program values;  ///< One for each attribute, and then whether any changes.
    };

    void keep_covered(const PlantState& plant, std::vector<Slot>& slots) const {
        std::erase_if(slots, [&](Slot slot) { return !plant.is_covered(rule_, slot); });
    }

    void sweep(const Stage& stage, std::vector<Slot>& awake, PassState& pass) const {
        const Tree& tree = pass.plant.tree();
        // The first level to be done goes last, where it is cheap to take.
        const auto turn = [&](Slot slot) {
            return (stage.towards == Towards::base ? 1 : -1) * std::int64_t{tree.level(slot)};
        };
        std::ranges::sort(awake, {}, turn);
        std::vector<Slot> level;
        std::size_t visited = 0;
        while (!awake.empty() || !level.empty()) {
            const std::int64_t current = turn(level.empty() ? awake.back() : level.front());
            for (; !awake.empty() && turn(awake.back()) == current; awake.pop_back())
                level.push_back(awake.back());
            std::ranges::sort(level);
            level.erase(std::unique(level.begin(), level.end()), level.end());
            visited += level.size();
            do_level(stage, level, pass);
        }
        pass.plant.turn.visited += visited - pass.slots.size();
    }

    // Replaces the limbs by those of the next level that have to follow.
    void do_level(const Stage& stage, std::vector<Slot>& level, PassState& pass) const {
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
        keep_covered(plant, level);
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
