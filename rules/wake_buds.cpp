#include <meristem/framework/rule_builder.h>
#include <meristem/rules/pruning.h>

#include <map>

namespace meristem {
namespace {

class WakePass {
public:
    WakePass(const WakeBudsSettings& settings, RuleBuilder& builder)
        : settings_(settings),
          answered_(builder.hidden_attribute("wounds answered")),
          signal_(builder.hidden_attribute("buds to wake")) {
        const auto dormant = builder.find_attribute("dormant");
        if (!dormant) throw InvalidInput("no kind has the attribute 'dormant'");
        dormant_ = *dormant;
        if (builder.is_in_all_kinds(dormant_))
            throw InvalidInput("'for' names the kinds that carry the signal, not the buds that it wakes");
        for (const AttributeId attribute : {core::wounds, signal_}) builder.depends_on(attribute);
        builder.reads().newborn();
    }

    void operator()(Batch& batch) const {
        Signals signals;
        for (const Slot slot : batch.slots()) {
            const double wounds = batch.get(core::wounds, slot);
            const double buds =
                wounds > batch.get(answered_, slot) ? settings_.buds : batch.get(signal_, slot);
            if (buds > 0) signals[slot] = buds;
            if (buds > 0) batch.set(signal_, slot, 0.0);
            if (wounds != batch.get(answered_, slot)) batch.set(answered_, slot, wounds);
        }
        for (int step = 0; step < settings_.speed && !signals.empty(); ++step)
            signals = descend(signals, batch);
        for (const auto& [slot, buds] : signals) batch.set(signal_, slot, buds);
    }

private:
    /// At the tips of limbs, with the number of buds still to wake.
    using Signals = std::map<Slot, double>;

    Signals descend(const Signals& signals, Batch& batch) const {
        Signals below;
        std::vector<Slot> children;
        for (auto [slot, buds] : signals) {
            children.clear();
            batch.append_children_with(dormant_, slot, static_cast<std::size_t>(buds), children);
            for (const Slot child : children) batch.set(dormant_, child, 0.0);
            batch.fired(children.size());
            buds -= static_cast<double>(children.size());
            const Slot parent = batch.parent(slot);
            if (buds > 0 && batch.covers(parent)) below[parent] = std::max(below[parent], buds);
        }
        return below;
    }

    WakeBudsSettings settings_;
    AttributeId answered_;
    AttributeId signal_;
    AttributeId dormant_{};
};

}  // namespace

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

std::shared_ptr<const Rule> WakeBuds::compile(RuleBuilder& builder) const {
    return builder.finish(WakePass(settings_, builder));
}

}  // namespace meristem
