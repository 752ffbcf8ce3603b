#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/rules/detail/steer_pass.h>

namespace meristem::detail {
namespace {

// A smaller turn, in radians, is no turn: the limb has arrived, and can sleep.
constexpr double least_turn = 1e-10;

struct SteerScratch {
    std::vector<Slot> order;
    std::vector<Slot> covered;
    std::vector<double> values;  ///< Of each of those in turn.
    SlotSet moved;
    IdVector<Slot, Pose> poses;  ///< Of the moved limbs that have children.
};

class SteerPass final : public Rule {
public:
    SteerPass(RuleSite& site, const Formula& when, const std::vector<Formula>& formulas, Steer steer, Cue cue)
        : rule_(site.rule), steer_(std::move(steer)), cue_(cue), count_(formulas.size()) {
        Terms terms;
        const Scope scope = site.scope(terms);
        std::vector<Term> outputs;
        outputs.reserve(count_ + 1);
        for (const Formula& formula : formulas) outputs.push_back(formula.compile(scope));
        outputs.push_back(when.compile(scope));
        values_ = Program(terms, outputs);
        dependencies_ = site.dependencies();
        dependencies_.runs_at_planting = true;
        terms.declare(outputs, dependencies_);
        dependencies_.add(Topic::pose, Whose::own);
        dependencies_.add(Topic::parent_link, Whose::own);
        for (const AttributeId angle : {core::roll, core::turn, core::pitch, core::twist})
            dependencies_.add(topic_of(angle), Whose::own);
        if (cue == Cue::light ||
            std::ranges::any_of(outputs, [&](Term term) { return terms[term].is_volatile; })) {
            dependencies_.forecast = expression_forecast(terms, outputs.back());
        }
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        const Tree& tree = pass.plant.tree();
        // Only limbs whose condition holds can turn; all they bear then has to be looked at again.
        SlotSet& chosen = pass.workspace.marks;
        values_.run(pass.frame, {pass.slots}, pass.workspace.registers, [&](const Program::Batch& batch) {
            for (std::size_t lane = 0; lane < batch.size; ++lane) {
                if (batch[count_][lane] != 0) chosen.insert(pass.slots[batch.first + lane]);
            }
        });
        if (chosen.empty()) return;
        if (cue_ == Cue::place) pass.plant.poses().add_marked_to(chosen);
        auto& scratch = pass.workspace.storage<SteerScratch>();
        tree.take_top_down(chosen, scratch.order);
        scratch.moved.clear();
        scratch.poses.resize(std::max(scratch.poses.size(), tree.slot_count()));
        evaluate_in_order(pass, scratch);

        std::span<const double> values = scratch.values;
        for (const Slot slot : scratch.order) {
            const bool is_carried = scratch.moved.contains(tree.parent(slot));
            const Pose parent = pose_of(tree.parent(slot), scratch, pass.plant);
            Placement placement = pass.plant.placement(slot);
            bool has_moved = is_carried || (cue_ == Cue::place && pass.plant.poses().is_marked(slot));
            if (pass.plant.is_covered(rule_, slot)) {
                if (is_carried || std::ranges::binary_search(pass.slots, slot))
                    has_moved = turn(slot, parent, values.first(count_ + 1), placement, pass) || has_moved;
                values = values.subspan(count_ + 1);
            }
            if (!has_moved) continue;
            scratch.moved.insert(slot);
            if (tree.child_count(slot) > 0) scratch.poses[slot] = parent.then(placement);
        }
    }

private:
    void evaluate_in_order(PassState& pass, SteerScratch& scratch) const {
        scratch.covered = scratch.order;
        std::erase_if(scratch.covered, [&](Slot slot) { return !pass.plant.is_covered(rule_, slot); });
        scratch.values.clear();
        values_.run(pass.frame, {scratch.covered}, pass.workspace.registers,
                    [&](const Program::Batch& batch) {
                        for (std::size_t lane = 0; lane < batch.size; ++lane) {
                            for (std::size_t i = 0; i <= count_; ++i)
                                scratch.values.push_back(batch[i][lane]);
                        }
                    });
    }

    // Stored poses are from the last tick, so a newborn limb has none yet.
    static Pose pose_of(Slot slot, const SteerScratch& scratch, const PlantState& plant) {
        std::vector<Slot> newborn;
        for (; !scratch.moved.contains(slot) && plant.newborn().contains(slot);
             slot = plant.tree().parent(slot))
            newborn.push_back(slot);
        Pose pose = scratch.moved.contains(slot)
                        ? scratch.poses[slot]
                        : Pose{plant.poses().tip(slot), plant.poses().orientation(slot)};
        std::for_each(newborn.rbegin(), newborn.rend(),
                      [&](Slot limb) { pose = pose.then(plant.placement(limb)); });
        return pose;
    }

    bool turn(Slot slot, const Pose& parent, std::span<const double> values, Placement& placement,
              PassState& pass) const {
        if (values.back() == 0) return false;
        if (std::ranges::any_of(values, [](double value) { return !std::isfinite(value); })) {
            throw InvalidInput("a formula is not finite on " + pass.plant.describe(slot));
        }
        Angles& angles = placement.angles;
        const Rotation before = parent.orientation * Rotation::from(angles);
        const auto [heading, longest] = steer_({pass.plant, parent.tip, before.heading(), values});
        const bool is_shortened = placement.length > longest;
        const bool is_turned = distance(heading, before.heading()) >= least_turn;
        if (!is_shortened && !is_turned) return false;
        if (is_shortened) pass.edits.write(core::length, slot, placement.length = longest);
        if (is_turned) {
            angles = (parent.orientation.inverse() * before.turned_towards(heading)).angles(angles.roll);
            pass.edits.write(core::turn, slot, angles.turn);
            pass.edits.write(core::pitch, slot, angles.pitch);
            pass.edits.write(core::twist, slot, angles.twist);
        }
        ++pass.agenda.fired;
        return true;
    }

    RuleId rule_;
    Steer steer_;
    Cue cue_;
    std::size_t count_;
    Program values_;  ///< The formulas, and then the condition.
    Dependencies dependencies_;
};

}  // namespace

std::shared_ptr<const Rule> compile_steering(RuleSite& site, const Formula& when,
                                             const std::vector<Formula>& formulas, Steer steer, Cue cue) {
    return std::make_shared<SteerPass>(site, when, formulas, std::move(steer), cue);
}

}  // namespace meristem::detail
