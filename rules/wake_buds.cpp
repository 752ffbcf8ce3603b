#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/rules/pruning.h>

#include <map>

namespace meristem::detail {
namespace {

class WakePass final : public Rule {
public:
    WakePass(const WakeBudsSettings& settings, RuleSite& site)
        : settings_(settings),
          rule_(site.rule),
          answered_(site.internal_attribute("wounds answered")),
          signal_(site.internal_attribute("buds to wake")),
          dependencies_(site.dependencies()) {
        const auto dormant = site.model.kinds.find_attribute("dormant");
        if (!dormant) throw InvalidInput("no kind has the attribute 'dormant'");
        dormant_ = *dormant;
        if (site.model.kinds.having({dormant_}, site.kinds()).size() == site.kinds().size())
            throw InvalidInput("'for' names the kinds that carry the signal, not the buds that it wakes");
        for (const AttributeId attribute : {core::wounds, signal_})
            dependencies_.add(topic_of(attribute), Whose::own);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        PlantState& plant = pass.plant;
        Signals signals;
        for (const Slot slot : pass.slots) {
            const double wounds = plant.column(core::wounds)[slot];
            const double buds =
                wounds > plant.column(answered_)[slot] ? settings_.buds : plant.column(signal_)[slot];
            if (buds > 0) signals[slot] = buds;
            if (buds > 0) plant.set(signal_, slot, 0.0);
            if (wounds != plant.column(answered_)[slot]) plant.set(answered_, slot, wounds);
        }
        for (int step = 0; step < settings_.speed && !signals.empty(); ++step)
            signals = descend(signals, pass);
        for (const auto& [slot, buds] : signals) plant.set(signal_, slot, buds);
    }

private:
    /// At the tips of limbs, with the number of buds still to wake.
    using Signals = std::map<Slot, double>;

    Signals descend(const Signals& signals, PassState& pass) const {
        PlantState& plant = pass.plant;
        Signals below;
        std::vector<Slot> children;
        for (auto [slot, buds] : signals) {
            children.clear();
            plant.tree().append_children(slot, children);
            for (const Slot child : children) {
                if (buds == 0 || plant.get(dormant_, child) == 0) continue;
                plant.set(dormant_, child, 0.0);
                ++pass.agenda.fired;
                --buds;
            }
            const Slot parent = plant.tree().parent(slot);
            if (buds > 0 && plant.is_covered(rule_, parent)) below[parent] = std::max(below[parent], buds);
        }
        return below;
    }

    WakeBudsSettings settings_;
    RuleId rule_;
    AttributeId answered_;
    AttributeId signal_;
    AttributeId dormant_{};
    Dependencies dependencies_;
};

}  // namespace
}  // namespace meristem::detail

namespace meristem {

WakeBuds::WakeBuds(const WakeBudsSettings& settings) : settings_(settings) {
    if (settings.buds < 1 || settings.speed < 1) throw InvalidInput("buds and speed must be at least 1");
}

WakeBuds::WakeBuds(const RuleSettings& settings)
    : WakeBuds(WakeBudsSettings{settings.has("buds") ? settings.whole_number("buds") : 1,
                                settings.has("speed") ? settings.whole_number("speed") : 1}) {}

void WakeBuds::describe(RuleType<WakeBuds>& type) {
    type.key("buds", "How many one wound wakes");
    type.key("speed", "Limbs that the signal passes in a tick");
}

std::shared_ptr<const Rule> WakeBuds::compile(detail::RuleSite& site) const {
    return std::make_shared<detail::WakePass>(settings_, site);
}

}  // namespace meristem
