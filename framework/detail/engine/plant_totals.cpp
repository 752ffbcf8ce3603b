#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/engine/bound_program.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/plant_totals.h>
#include <meristem/framework/detail/engine/rule_draft.h>

namespace meristem::detail {
namespace {

// Subtotals of 64 slots each, then of 16 of those, and so on up to one. The order of the additions depends on
// the slots alone, so the total is the same however it was brought up to date.
class SubtotalTree {
public:
    static constexpr std::size_t leaf_width = SlotSet::word_bits;

    [[nodiscard]] bool is_new() const { return levels_.empty(); }

    void cover(std::size_t slot_count) {
        std::size_t size = slot_count / leaf_width + 1;
        for (std::size_t level = 0;; ++level, size = (size + fan_in - 1) / fan_in) {
            // A new top starts as the old one, which is its first child.
            if (level == levels_.size()) levels_.push_back({level > 0 ? levels_.back().front() : Subtotal{}});
            levels_[level].resize(size);
            if (size == 1) return;
        }
    }

    [[nodiscard]] Subtotal& leaf(std::size_t place) { return levels_.front()[place]; }

    /// Takes the places of the leaves that have changed, in rising order, and uses the list up.
    const Subtotal& add_up(std::vector<std::size_t>& places, Statistic statistic) {
        for (std::size_t level = 1; level < levels_.size(); ++level) {
            for (std::size_t& place : places) place /= fan_in;
            places.erase(std::unique(places.begin(), places.end()), places.end());
            const std::vector<Subtotal>& below = levels_[level - 1];
            for (const std::size_t place : places) {
                Subtotal& subtotal = levels_[level][place] = {};
                for (std::size_t i = place * fan_in; i < std::min((place + 1) * fan_in, below.size()); ++i)
                    subtotal.add(below[i], statistic);
            }
        }
        return levels_.back().front();
    }

private:
    static constexpr std::size_t fan_in = 16;

    std::vector<std::vector<Subtotal>> levels_;
};

struct TotalScratch {
    SlotSet stale;
    std::vector<std::size_t> places;
    std::vector<Slot> members;
};

class PlantTotalPass {
public:
    PlantTotalPass(RuleBuilder& builder, const Total& total, PlantVariableId result)
        : statistic_(total.statistic), result_(result) {
        const Formula where(builder.draft().terms, total.where);
        const Formula value(builder.draft().terms, total.value);
        values_ =
            builder.bind({where, builder.own("if(holds, value, 0)", {{"holds", where}, {"value", value}})});
        builder.rests_until_changed(values_);
        builder.reads().newborn().departures();
    }

    void operator()(Batch& batch) const {
        const PassState& pass = batch.pass().state();
        auto& tree = pass.plant.memory_of<SubtotalTree>(pass.rule);
        auto& scratch = batch.scratch<TotalScratch>();
        list_stale(batch, tree.is_new(), scratch);
        tree.cover(batch.slot_count());
        for (const std::size_t place : scratch.places) tree.leaf(place) = {};
        values_.bound().program.run(pass.frame, {.slots = scratch.members, .rise = true},
                                    pass.workspace.registers, [&](const Program::Batch& part) {
                                        add(std::span(scratch.members).subspan(part.first, part.size), part,
                                            tree, batch);
                                    });
        pass.plant.set_variable(result_, tree.add_up(scratch.places, statistic_).result(statistic_));
    }

private:
    static void list_stale(const Batch& batch, bool takes_all, TotalScratch& scratch) {
        const PassState& pass = batch.pass().state();
        SlotSet& stale = scratch.stale;
        stale.clear();
        if (takes_all) stale.insert(SlotRun{ground, batch.slot_count()});
        stale.insert(batch.slots());
        stale.insert(batch.departed());
        scratch.places.clear();
        stale.for_each_word(
            [&](std::size_t place, SlotSet::Word /*bits*/) { scratch.places.push_back(place); });
        for (const std::size_t place : scratch.places)
            stale.insert(
                SlotRun{static_cast<Slot>(place * SubtotalTree::leaf_width), SubtotalTree::leaf_width});
        pass.plant.list_covered(pass.rule, stale, scratch.members);
    }

    void add(std::span<const Slot> slots, const Program::Batch& part, SubtotalTree& tree,
             const Batch& batch) const {
        if (const auto lane = find_nan(part[1]))
            throw InvalidInput("a total meets a NaN on " + batch.describe(slots[*lane]));
        const std::span<const double> holds = part[0];
        const std::span<const double> values = part[1];
        const bool is_plain_sum = statistic_ <= Statistic::count;
        for (std::size_t lane = 0; lane < slots.size();) {
            const std::size_t place = index_of(slots[lane]) / SubtotalTree::leaf_width;
            Subtotal subtotal = tree.leaf(place);
            for (; lane < slots.size() && index_of(slots[lane]) / SubtotalTree::leaf_width == place; ++lane) {
                if (is_plain_sum) {
                    subtotal = {subtotal.value + values[lane], subtotal.count + (holds[lane] != 0 ? 1 : 0)};
                } else {
                    subtotal.add_limb(holds[lane], values[lane], statistic_);
                }
            }
            tree.leaf(place) = subtotal;
        }
    }

    Statistic statistic_;
    PlantVariableId result_;
    BoundFormulas values_;  ///< Whether a limb counts, and then its value or 0.
};

}  // namespace

std::shared_ptr<const Rule> compile_plant_total(RuleBuilder& builder, const Total& total,
                                                PlantVariableId result) {
    return builder.finish(PlantTotalPass(builder, total, result));
}

}  // namespace meristem::detail
