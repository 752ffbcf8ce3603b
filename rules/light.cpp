#include <meristem/framework/rule_builder.h>
#include <meristem/framework/shade.h>
#include <meristem/rules/light.h>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace meristem {
namespace {

class NeighboursPass {
public:
    NeighboursPass(const NeighboursSettings& settings, RuleBuilder& builder)
        : within_(settings.within), attribute_(builder.attribute(settings.attribute)) {
        part_ = builder.bind(
            {builder.resolve(settings.sum, {{"rise", builder.input(0)}, {"offset", builder.input(1)}})});
        builder.depends_on(part_);
        builder.depends_on(attribute_);
        builder.reads().pose().removals();
    }

    void operator()(Batch& batch) const {
        std::vector<Slot> all;
        batch.list(Batch::Which::all, Batch::Order::any, all);
        const auto x_of = [&](Slot slot) { return batch.tip(slot).x; };
        // So that each limb looks only at a strip of the others.
        std::ranges::stable_sort(all, {}, x_of);
        for (const Slot slot : all) {
            const std::span<const Slot> strip(std::ranges::lower_bound(all, x_of(slot) - within_, {}, x_of),
                                              std::ranges::upper_bound(all, x_of(slot) + within_, {}, x_of));
            const double sum = sum_over(strip, slot, batch);
            if (sum == batch.get(attribute_, slot)) continue;
            batch.write(attribute_, slot, sum);
            batch.fired();
        }
    }

private:
    double sum_over(std::span<const Slot> candidates, Slot slot, Batch& batch) const {
        std::array<std::vector<double>, 2> inputs;
        auto& [rises, offsets] = inputs;
        for (const Slot other : candidates) {
            const Vec3 apart = batch.tip(other) - batch.tip(slot);
            const double aside = std::sqrt(apart.x * apart.x + apart.z * apart.z);
            if (other == slot || aside > within_) continue;
            rises.push_back(apart.y);
            offsets.push_back(aside);
        }
        auto& parts = batch.scratch<Columns>();
        batch.evaluate(part_, std::vector(rises.size(), slot), parts, {.inputs = inputs});
        return std::accumulate(parts[0].begin(), parts[0].end(), 0.0);
    }

    double within_;
    AttributeId attribute_;
    BoundFormulas part_;
};

}  // namespace

void Light::describe(RuleType<Light>& type) {
    type.key("attribute", "The one that gets the light; 'light' by default");
    type.key("casts", "Whether the limbs also cast shade");
    type.key("opacity", "How many times the grid's shade each casts");
}

Light::Light(const RuleSettings& settings) {
    if (settings.has("attribute")) settings_.attribute = settings.attribute("attribute");
    if (settings.has("casts")) settings_.casts = settings.number("casts") != 0;
    if (settings.has("opacity")) settings_.opacity = settings.number("opacity");
}

std::shared_ptr<const Rule> Light::compile(RuleBuilder& builder) const {
    if (!(settings_.opacity >= 0 && settings_.opacity <= LightRequest::most_opacity))
        throw InvalidInput(fmt::format("opacity must be from 0 to {}, but is {}", LightRequest::most_opacity,
                                       settings_.opacity));
    if (!settings_.casts) rely_on_shade(builder);
    return builder.leave_to_system(
        LightRequest{builder.attribute(settings_.attribute), settings_.casts ? settings_.opacity : 0});
}

void Neighbours::describe(RuleType<Neighbours>& type) {
    type.let_key();
    type.key("attribute", "The one that gets the sum");
    type.key("within", "The horizontal distance within which limbs are neighbours");
    type.key("sum", "What each neighbour adds; it can read rise and offset");
}

Neighbours::Neighbours(const RuleSettings& settings)
    : settings_{settings.attribute("attribute"), settings.number("within"), settings.formula("sum", 1)} {}

std::shared_ptr<const Rule> Neighbours::compile(RuleBuilder& builder) const {
    if (!(settings_.within >= 0)) throw InvalidInput("within must not be negative");
    return builder.finish(NeighboursPass(settings_, builder));
}

}  // namespace meristem
