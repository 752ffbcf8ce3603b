#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/level_sweep.h>

namespace meristem {
namespace {

using detail::append_where;
using detail::count_nonzero;
using detail::SlotSet;

struct SweepScratch {
    SlotSet due;  ///< Done already, or listed.
    std::vector<Slot> awake;
    std::vector<Slot> level;
    std::vector<Slot> changed;
    Columns values;
    std::vector<double> written;
};

class SweepPass {
public:
    SweepPass(RuleBuilder& builder, const std::vector<SweepStage>& stages) {
        const auto either = [&](const Formula& a, const Formula& b) {
            return builder.own("a or b", {{"a", a}, {"b", b}});
        };
        Formula acts = 0;
        for (const auto& [towards, assignments] : stages) {
            Stage& stage = stages_.emplace_back(Stage{towards, {}, {}});
            std::vector<Formula> outputs;
            Formula changes = 0;
            for (const auto& [attribute, value] : assignments) {
                stage.attributes.push_back(attribute);
                outputs.push_back(value);
                changes = either(changes, builder.differs(value, builder.value_of(attribute)));
            }
            outputs.push_back(changes);
            stage.values = builder.bind(outputs);
            stage.goes_by_levels = builder.reads_relatives(changes);
            builder.depends_on(stage.values);
            acts = either(acts, changes);
        }
        builder.acts_only_when(acts);
        builder.reads().newborn();
    }

    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<SweepScratch>();
        for (const Stage& stage : stages_) {
            if (stage.goes_by_levels) {
                sweep(stage, scratch, batch);
                continue;
            }
            batch.list(Batch::Which::awake, Batch::Order::any, scratch.level);
            batch.count_tried(scratch.level.size() - batch.slots().size());
            do_limbs(stage, scratch, batch);
        }
    }

private:
    struct Stage {
        Towards towards;
        std::vector<AttributeId> attributes;
        BoundFormulas values;        ///< One for each attribute, and then whether any changes.
        bool goes_by_levels = true;  ///< Otherwise no limb reads another, and their order cannot matter.
    };

    static void sweep(const Stage& stage, SweepScratch& scratch, Batch& batch) {
        std::vector<Slot>& awake = scratch.awake;
        std::vector<Slot>& level = scratch.level;
        // With the limbs that an earlier stage has woken. The first level to be done goes last, where it is
        // cheap to take.
        batch.list(Batch::Which::awake,
                   stage.towards == Towards::base ? Batch::Order::base_first : Batch::Order::tips_first,
                   awake);
        scratch.due.clear();
        scratch.due.insert(awake);
        level.clear();
        std::size_t visited = 0;
        while (!awake.empty() || !level.empty()) {
            const std::uint32_t current = batch.level(level.empty() ? awake.back() : level.front());
            for (; !awake.empty() && batch.level(awake.back()) == current; awake.pop_back())
                level.push_back(awake.back());
            visited += level.size();
            do_limbs(stage, scratch, batch);
            level.clear();
            batch.append_relatives(scratch.changed,
                                   stage.towards == Towards::base ? Whose::parent : Whose::children, level);
            // Each limb once.
            std::erase_if(level, [&](Slot slot) {
                if (scratch.due.contains(slot) || !batch.covers(slot)) return true;
                scratch.due.insert(slot);
                return false;
            });
        }
        batch.count_tried(visited - batch.slots().size());
    }

    // Those in `level`, of which it lists the ones that change.
    static void do_limbs(const Stage& stage, SweepScratch& scratch, Batch& batch) {
        batch.evaluate(stage.values, scratch.level, scratch.values);
        const std::span<const double> acts = scratch.values[stage.attributes.size()];
        const std::size_t count = count_nonzero(acts);
        scratch.changed.clear();
        append_where<Slot>(scratch.level, acts, count, scratch.changed);
        for (std::size_t i = 0; i < stage.attributes.size() && count > 0; ++i) {
            scratch.written.clear();
            if (count < acts.size()) append_where<double>(scratch.values[i], acts, count, scratch.written);
            batch.set(stage.attributes[i], scratch.changed,
                      count < acts.size() ? scratch.written : scratch.values[i]);
        }
        batch.fired(count);
    }

    std::vector<Stage> stages_;
};

}  // namespace

std::shared_ptr<const Rule> compile_sweeps(RuleBuilder& builder, const std::vector<SweepStage>& stages) {
    return builder.finish(SweepPass(builder, stages));
}

}  // namespace meristem
