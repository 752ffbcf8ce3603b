#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/steer_pass.h>

#include <algorithm>

namespace meristem::detail {
namespace {

struct SteerScratch {
    std::vector<Slot> order;
    std::vector<Slot> covered;
    Columns values;           ///< For each of those.
    std::vector<double> own;  ///< Of the limb in hand.
    SlotSet moved;
    IdVector<Slot, Pose> poses;  ///< Of the moved limbs that have children.
};

class SteerPass {
public:
    SteerPass(RuleBuilder& builder, const Formula& when, const std::vector<Formula>& formulas, Steer steer,
              Cue cue)
        : steer_(std::move(steer)), cue_(cue), count_(formulas.size()) {
        std::vector<Formula> outputs;
        outputs.reserve(count_ + 1);
        for (const Formula& formula : formulas) outputs.push_back(builder.resolve(formula));
        outputs.push_back(builder.resolve(when));
        values_ = builder.bind(outputs);
        when_ = builder.bind({outputs.back()});
        builder.run_at_planting();
        builder.reads().newborn().pose().which_parent();
        for (const AttributeId angle : {core::roll, core::turn, core::pitch, core::twist})
            builder.depends_on(angle);
        builder.depends_on(values_);
        if (cue == Cue::light) builder.depends_on_world();
        builder.acts_only_when(outputs.back());
    }

    // From the base up, since a limb's turn moves all that it bears. The poses that follow from the turns are
    // worked out on the way: the plant's own stay as they are until the tick ends.
    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<SteerScratch>();
        if (!list_affected(batch, scratch)) return;
        batch.evaluate(values_, scratch.covered, scratch.values);
        scratch.moved.clear();
        scratch.poses.resize(std::max(scratch.poses.size(), batch.slot_count()));
        scratch.own.resize(count_ + 1);

        std::size_t next = 0;
        for (const Slot slot : scratch.order) {
            const bool is_carried = scratch.moved.contains(batch.parent(slot));
            const Pose parent = pose_of(batch.parent(slot), scratch, batch);
            Placement placement = batch.placement(slot);
            bool has_moved = is_carried || (cue_ == Cue::place && batch.is_displaced(slot));
            if (next < scratch.covered.size() && scratch.covered[next] == slot) {
                for (std::size_t i = 0; i <= count_; ++i) scratch.own[i] = scratch.values[i][next];
                if (is_carried || std::ranges::binary_search(batch.slots(), slot))
                    has_moved = turn(slot, parent, scratch.own, placement, batch) || has_moved;
                ++next;
            }
            if (!has_moved) continue;
            scratch.moved.insert(slot);
            if (batch.child_count(slot) > 0) scratch.poses[slot] = parent.then(placement);
        }
    }

private:
    // Only limbs whose condition holds can turn; all they bear then has to be looked at again.
    bool list_affected(const Batch& batch, SteerScratch& scratch) const {
        batch.evaluate(when_, batch.slots(), scratch.values);
        scratch.order.clear();
        append_where<Slot>(batch.slots(), scratch.values[0], scratch.order);
        if (scratch.order.empty()) return false;
        if (cue_ == Cue::place) batch.append_displaced(scratch.order);
        batch.extend_to_branches(scratch.order);
        scratch.covered = scratch.order;
        std::erase_if(scratch.covered, [&](Slot slot) { return !batch.covers(slot); });
        return true;
    }

    // Stored poses are from the last tick, so a newborn limb has none yet.
    static Pose pose_of(Slot slot, const SteerScratch& scratch, const Batch& batch) {
        std::vector<Slot> newborn;
        for (; !scratch.moved.contains(slot) && batch.is_newborn(slot); slot = batch.parent(slot))
            newborn.push_back(slot);
        Pose pose = scratch.moved.contains(slot) ? scratch.poses[slot] : batch.pose(slot);
        std::for_each(newborn.rbegin(), newborn.rend(),
                      [&](Slot limb) { pose = pose.then(batch.placement(limb)); });
        return pose;
    }

    bool turn(Slot slot, const Pose& parent, std::span<const double> values, Placement& placement,
              Batch& batch) const {
        if (values.back() == 0) return false;
        if (std::ranges::any_of(values, [](double value) { return !std::isfinite(value); })) {
            throw InvalidInput("a formula is not finite on " + batch.describe(slot));
        }
        const Rotation before = parent.orientation * Rotation::from(placement.angles);
        const Course course = steer_({batch, parent.tip, before.heading(), values});
        const auto write = [&](AttributeId attribute, double value) { batch.write(attribute, slot, value); };
        if (!follow_course(course, parent, before, placement, write)) return false;
        batch.fired();
        return true;
    }

    Steer steer_;
    Cue cue_;
    std::size_t count_;
    BoundFormulas values_;  ///< The formulas, and then the condition.
    BoundFormulas when_;
};

}  // namespace

std::shared_ptr<const Rule> compile_steering(RuleBuilder& builder, const Formula& when,
                                             const std::vector<Formula>& formulas, Steer steer, Cue cue) {
    return builder.finish(SteerPass(builder, when, formulas, std::move(steer), cue));
}

}  // namespace meristem::detail
