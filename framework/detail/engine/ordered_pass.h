#pragma once

#include <meristem/framework/detail/engine/census.h>
#include <meristem/framework/detail/engine/pass_state.h>

#include <map>
#include <vector>

namespace meristem::detail {

/// A pass of rules that read world totals. It tries the limbs of all plants one by one, oldest first, each
/// seeing the totals as the edits queued so far will leave them. The edits still wait for the end.
class OrderedPass {
public:
    explicit OrderedPass(WorldState& world) : world_(world) {}

    /// Takes the plant's awake limbs. It may be added again once more have woken.
    void add(PlantState& plant, RuleId rule, Workspace& workspace);
    [[nodiscard]] bool empty() const { return visits_.empty(); }
    /// True if the totals changed at any point.
    bool run(Workspace& workspace);

private:
    struct Member {
        PlantState* plant = nullptr;
        RuleId rule{};
        Edits edits{};
        SlotSet leaving{};  ///< Limbs already counted as removed.
        SlotSet cut{};      ///< Those of them that go with all they bear.
        std::size_t size = 0;
    };

    struct Visit {
        double birth_tick = 0.0;
        LimbId limb;
        friend bool operator==(const Visit&, const Visit&) = default;
    };

    static void visit(Member& member, Slot slot, WorldTotals& totals, Workspace& workspace);

    WorldState& world_;
    std::map<PlantId, Member> members_;
    std::vector<Visit> visits_;
};

}  // namespace meristem::detail
