#include <meristem/framework/detail/tick/pass_state.h>
#include <meristem/rules/detail/steer_pass.h>

#include <unordered_map>

namespace meristem::detail {
namespace {

// A smaller turn, in radians, is no turn: the limb has arrived, and can sleep.
constexpr double least_turn = 1e-10;

class SteerPass final : public Rule {
public:
    SteerPass(RuleSite& site, const Formula& when, const std::vector<Formula>& formulas, Steer steer,
              bool restless)
        : rule_(site.rule), steer_(std::move(steer)), count_(formulas.size()) {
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
        if (restless || std::ranges::any_of(outputs, [&](Term term) { return terms[term].is_volatile; })) {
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
        std::vector<Slot> order;
        tree.take_top_down(chosen, order);
        Poses moved;
        for (const Slot slot : order) {
            const bool is_carried = moved.contains(tree.parent(slot));
            const Pose parent = pose_of(tree.parent(slot), moved, pass.plant);
            Angles angles = pass.plant.angles(slot);
            const bool may_turn = pass.plant.is_covered(rule_, slot) &&
                                  (is_carried || std::ranges::binary_search(pass.slots, slot));
            const bool turned = may_turn && turn(slot, parent, angles, pass);
            if (turned || is_carried)
                moved[slot] = parent.then(angles, pass.plant.column(core::length)[slot]);
        }
    }

private:
    using Poses = std::unordered_map<Slot, Pose>;

    // Stored poses are from the last tick, so a newborn limb has none yet.
    static Pose pose_of(Slot slot, const Poses& moved, const PlantState& plant) {
        std::vector<Slot> newborn;
        for (; !moved.contains(slot) && plant.newborn().contains(slot); slot = plant.tree().parent(slot))
            newborn.push_back(slot);
        const auto known = moved.find(slot);
        Pose pose = known != moved.end() ? known->second
                                         : Pose{plant.poses().tip(slot), plant.poses().orientation(slot)};
        std::for_each(newborn.rbegin(), newborn.rend(), [&](Slot limb) {
            pose = pose.then(plant.angles(limb), plant.column(core::length)[limb]);
        });
        return pose;
    }

    bool turn(Slot slot, const Pose& parent, Angles& angles, PassState& pass) const {
        std::vector<double> values;
        values_.run(pass.frame, {std::span(&slot, 1)}, pass.workspace.registers,
                    [&](const Program::Batch& batch) {
                        for (std::size_t i = 0; i <= count_; ++i) values.push_back(batch[i][0]);
                    });
        if (values.back() == 0) return false;
        if (std::ranges::any_of(values, [](double value) { return !std::isfinite(value); })) {
            throw InvalidInput("a formula is not finite on " + pass.plant.describe(slot));
        }
        const Rotation before = parent.orientation * Rotation::from(angles);
        const Vec3 heading = steer_({pass.plant, parent.tip, before.heading(), values});
        if (distance(heading, before.heading()) < least_turn) return false;
        angles = (parent.orientation.inverse() * before.turned_towards(heading)).angles(angles.roll);
        pass.edits.write(core::turn, slot, angles.turn);
        pass.edits.write(core::pitch, slot, angles.pitch);
        pass.edits.write(core::twist, slot, angles.twist);
        ++pass.agenda.fired;
        return true;
    }

    RuleId rule_;
    Steer steer_;
    std::size_t count_;
    Program values_;  ///< The formulas, and then the condition.
    Dependencies dependencies_;
};

}  // namespace

std::shared_ptr<const Rule> compile_steering(RuleSite& site, const Formula& when,
                                             const std::vector<Formula>& formulas, Steer steer,
                                             bool restless) {
    return std::make_shared<SteerPass>(site, when, formulas, std::move(steer), restless);
}

}  // namespace meristem::detail
