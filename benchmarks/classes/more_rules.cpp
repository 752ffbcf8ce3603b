// The rest of the speed workloads as a user would write them: `unfold` limb by limb, and `diffuse` as a batch
// rule.

#include <meristem/framework/plugin.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/limbs/apex.h>

#include <array>

using namespace meristem;

namespace {

class Unfold final : public RuleFor<Apex> {
    [[nodiscard]] bool applies(const Apex& /*apex*/, const Context& /*context*/) const override {
        return true;
    }
    void apply(Apex& apex, Context& context) const override {
        const double size = apex.get("size");
        apex.set_length(size);
        apex.set_colour(colours::bark);
        context.become(apex, "internode");
        Shoot shoot{.kind = "apex",
                    .radius = 0.707 * apex.radius(),
                    .lateral = true,
                    .attributes = {{"size", 0.8 * size}}};
        for (const double turn : {30, -30}) {
            shoot.angles = {.turn = turn, .twist = 137};
            context.sprout(apex, shoot);
        }
    }
};

class Diffuse final : public CompiledRule {
    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        const BoundFormulas is_inner = builder.bind({"has_parent and has_next"});
        return builder.finish([is_inner, u = builder.attribute("u")](Batch& batch) {
            auto& inner = batch.scratch<Columns>();
            batch.for_each_chunk([&](std::span<const Slot> slots) {
                std::array<double, Batch::chunk_size> own;
                std::array<double, Batch::chunk_size> left;
                std::array<double, Batch::chunk_size> right;
                batch.evaluate(is_inner, slots, inner);
                batch.read(u, Whose::own, slots, own);
                batch.read(u, Whose::parent, slots, left);
                batch.read(u, Whose::next, slots, right);
                for (std::size_t i = 0; i < slots.size(); ++i)
                    own[i] += inner[0][i] * (0.2 * (left[i] - 2 * own[i] + right[i]) - 0.001 * own[i]);
                batch.write(u, slots, own);
            });
        });
    }
};

}  // namespace

MERISTEM_PLUGIN(registry) {
    registry.add_rule<Unfold>("unfold");
    registry.add_rule<Diffuse>("diffuse");
}
