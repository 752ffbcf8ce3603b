#include <meristem/framework/detail/systems/insects/behaviour.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// Limbs without length take no time to cross, so a walk among them needs another end.
constexpr int most_joints_in_a_turn = 1000;
constexpr double no_time = 1e-9;

class Walk {
public:
    Walk(InsectRound& round, InsectState& insect, Strategy strategy)
        : round_(round),
          insect_(insect),
          plant_(*insect.plant),
          tree_(plant_.tree()),
          strategy_(strategy),
          habits_(round.habits(insect, insect.whole.stage)),
          speed_(round.evaluate(habits_.speed, insect, insect.whole)),
          fork_time_(round.evaluate(habits_.fork_time, insect, insect.whole)),
          turn_(round.span(insect)),
          time_(turn_) {
        if (speed_ < 0 || fork_time_ < 0) throw InvalidInput("its speed and fork_time must not be negative");
    }

    void run() {
        spend(std::exchange(insect_.busy, 0));
        for (int joints = 0; joints < most_joints_in_a_turn && time_ > no_time * turn_ && speed_ > 0;
             ++joints) {
            if (strategy_ == Strategy::gradient && !face_better_limb()) {
                insect_.climbing = true;
                cross_limb();
                return;
            }
            const bool moved = cross_limb();
            if (time_ <= no_time * turn_ || (moved && finds_food(round_, insect_))) return;
            pass_joint();
            if (insect_.plant == nullptr || finds_food(round_, insect_)) return;
        }
    }

private:
    void spend(double time) {
        insect_.busy = std::max(time - time_, 0.0);
        time_ -= std::min(time, time_);
    }

    // Towards the end that it faces. True if it had any way to go.
    bool cross_limb() {
        const double end = insect_.climbing ? 1 : 0;
        if (insect_.along == end) return false;
        const double needed =
            std::abs(end - insect_.along) * plant_.column(core::length)[insect_.slot] / speed_;
        insect_.along =
            needed <= time_ + no_time * turn_ ? end : std::lerp(insect_.along, end, time_ / needed);
        time_ -= needed;
        return true;
    }

    bool face_better_limb() {
        ways_.clear();
        append_relatives(tree_, insect_.slot, Whose::parent, ways_);
        tree_.append_children(insect_.slot, ways_);
        double best = round_.evaluate(habits_.seeks, insect_, insect_.whole);
        goal_ = insect_.slot;
        for (const Slot way : ways_) {
            const double value = round_.evaluate(habits_.seeks, insect_, insect_.whole, way);
            if (value > best) std::tie(best, goal_) = std::pair(value, way);
        }
        if (goal_ != insect_.slot) insect_.climbing = goal_ != tree_.parent(insect_.slot);
        return goal_ != insect_.slot;
    }

    void enter(Slot child) {
        if (tree_.child_count(tree_.parent(child)) > 1) spend(fork_time_);
        insect_.place(plant_, child, 0, true);
    }

    void step_to_parent() {
        const Slot parent = tree_.parent(insect_.slot);
        if (tree_.child_count(parent) > 1) spend(fork_time_);
        insect_.place(plant_, parent, 1, false);
    }

    void pass_joint() {
        const Slot joint = insect_.climbing ? insect_.slot : tree_.parent(insect_.slot);
        ways_.clear();
        tree_.append_children(joint, ways_);
        if (strategy_ == Strategy::gradient) return insect_.climbing ? enter(goal_) : step_to_parent();
        strategy_ == Strategy::tour ? continue_tour(joint) : choose_at_random(joint);
    }

    void continue_tour(Slot joint) {
        if (insect_.climbing) {
            if (insect_.next_child < ways_.size()) return enter(ways_[insect_.next_child]);
            insect_.climbing = false;
            return;
        }
        const auto following =
            static_cast<std::size_t>(std::ranges::find(ways_, insect_.slot) - ways_.begin()) + 1;
        if (joint == ground) return following < ways_.size() ? enter(ways_[following]) : insect_.die();
        step_to_parent();
        insect_.climbing = following < ways_.size();
        insect_.next_child = following;
    }

    void choose_at_random(Slot joint) {
        if (!insect_.climbing) {
            std::erase(ways_, insect_.slot);
            if (joint != ground) ways_.push_back(joint);
        }
        if (ways_.empty()) {
            insect_.climbing = !insect_.climbing;
            return;
        }
        const Slot way =
            ways_[static_cast<std::size_t>(round_.next_uniform(insect_) * static_cast<double>(ways_.size()))];
        way == joint ? step_to_parent() : enter(way);
    }

    InsectRound& round_;
    InsectState& insect_;
    PlantState& plant_;
    const Tree& tree_;
    Strategy strategy_;
    const Habits& habits_;
    double speed_;
    double fork_time_;
    double turn_;
    double time_;  ///< Left in this turn.
    Slot goal_{};
    std::vector<Slot> ways_;
};

}  // namespace

void walk(InsectRound& round, InsectState& insect, Strategy strategy) {
    if (strategy != Strategy::still) Walk(round, insect, strategy).run();
}

}  // namespace meristem::detail
