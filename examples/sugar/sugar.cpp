// A batch rule: limbs make sugar by a formula, and pass it to neighbours that have less.

#include <meristem/framework/plugin.h>
#include <meristem/framework/rule_builder.h>

#include <cmath>
#include <string>
#include <vector>

using namespace meristem;

namespace {

// The rule as one species has it.
class Sharing {
public:
    Sharing(RuleBuilder& builder, const std::string& attribute, const Formula& makes, double rate)
        : sugar_(builder.attribute(attribute)), rate_(rate) {
        const Formula made = builder.resolve(makes);
        makes_ = builder.bind({made});
        // With all that it reads named, the rule sleeps on a limb until one of these changes.
        builder.rests_until_changed(makes_);
        for (const Whose whose : {Whose::own, Whose::parent, Whose::children}) {
            builder.depends_on(sugar_, whose);
            builder.reads().structure(whose);
        }
        // A limb must not give to a neighbour that does not take part.
        builder.reads().newborn();
    }

    // One plant's turn. All writes take effect at its end, so both ends of a link see the same flow.
    void operator()(Batch& batch) const {
        auto& made = batch.scratch<Columns>();
        batch.evaluate(makes_, batch.slots(), made);
        std::vector<Slot> children;
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            const Slot slot = batch.slots()[i];
            double gain = std::floor(made[0][i]) + flow_into(slot, batch);
            children.clear();
            batch.append_relatives({&slot, 1}, Whose::children, children);
            for (const Slot child : children) gain -= flow_into(child, batch);
            if (gain == 0) continue;
            batch.write(sugar_, slot, batch.get(sugar_, slot) + gain);
            batch.fired();
        }
    }

private:
    // From the limb's parent. It is in whole units, so that none is lost to rounding and the flow stops.
    // Sharing the rate among the links of both ends keeps a fork from giving more than it has.
    [[nodiscard]] double flow_into(Slot limb, const Batch& batch) const {
        const Slot parent = batch.parent(limb);
        if (!batch.covers(limb) || !batch.covers(parent)) return 0;
        const double difference = batch.get(sugar_, parent) - batch.get(sugar_, limb);
        const auto links = static_cast<double>(batch.child_count(parent) + batch.child_count(limb) + 1);
        return std::trunc(difference * rate_ / links);
    }

    AttributeId sugar_;
    double rate_;
    BoundFormulas makes_;
};

// The rule as a scene states it.
class Share final : public CompiledRule {
public:
    static void describe(RuleType<Share>& type) {
        type.let_key();
        type.key("attribute", "The one that holds the sugar, in whole units");
        type.key("makes", "The units that a limb makes in a tick");
        type.setting("rate", &Share::rate_, "How readily it flows, from 0 to 1", 0, 1);
    }

    explicit Share(const RuleSettings& settings)
        : attribute_(settings.attribute("attribute")), makes_(settings.formula("makes", 0)) {}

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        return builder.finish(Sharing(builder, attribute_, makes_, rate_));
    }

private:
    std::string attribute_;
    Formula makes_;
    double rate_ = 0.8;
};

}  // namespace

MERISTEM_PLUGIN(registry) {
    registry.add_rule<Share>("share");
}
