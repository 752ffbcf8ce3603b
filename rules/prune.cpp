#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/schedule.h>
#include <meristem/rules/pruning.h>

namespace meristem {
namespace {

Formula is_outside_shape(const PruneSettings& settings, RuleBuilder& builder) {
    std::vector<Formula> tip;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const Formula place = builder.tip_of(Whose::own)[axis];
        tip.push_back(settings.shape_moves_with_plant
                          ? Formula::combine("arg_1 - arg_2", {place, builder.tip_of(Whose::foot)[axis]})
                          : place);
    }
    return {[shape = *settings.shape](std::span<const double> at) {
                return shape.contains({at[0], at[1], at[2]}) ? 0.0 : 1.0;
            },
            tip};
}

// By bisection, without the slack of `contains`, so that rounding cannot leave the stub outside.
double share_inside(const PruneSettings& settings, const Batch& batch, Slot slot) {
    const Vec3 origin = settings.shape_moves_with_plant ? batch.tip(ground) : Vec3{};
    const Vec3 base = batch.tip(batch.parent(slot)) - origin;
    const Vec3 span = batch.tip(slot) - origin - base;
    double inside = 0;
    for (int halvings = 1; halvings <= 30 && settings.shape->contains(base); ++halvings) {
        const double further = inside + std::ldexp(1.0, -halvings);
        if (settings.shape->distance(base + span * further) <= 0) inside = further;
    }
    return inside;
}

}  // namespace

void Prune::describe(RuleType<Prune>& type) {
    type.let_key();
    type.key("when", "Which limbs to cut");
    type.key("shape", "Cut what is outside it");
    type.key("origin", "Where the shape is measured from: plant or world");
    type.key("at", "The share of its length that a limb keeps");
    detail::describe_schedule(type);
}

Prune::Prune(const RuleSettings& settings) : settings_{.when = settings.formula("when", true)} {
    if (!settings.has("when") && !settings.has("shape") && !settings.has("for") && !settings.has("take")) {
        settings.reject("type", "this would cut every limb; say which with 'when', 'take', 'shape' or 'for'");
    }
    if (settings.has("shape")) settings_.shape = settings.shape("shape");
    if (settings.has("origin"))
        settings_.shape_moves_with_plant = settings.choice("origin", {"plant", "world"}) == 0;
    if (settings.has("at")) settings_.at = settings.formula("at");
    detail::read_schedule(settings, settings_.times, settings_.every);
}

std::shared_ptr<const Rule> Prune::compile(RuleBuilder& builder) const {
    const Formula due = builder.own(detail::schedule_of(settings_.times, settings_.every));
    const Formula outside = builder.resolve(settings_.shape ? is_outside_shape(settings_, builder) : 1);
    const Formula wanted = builder.resolve_among(
        settings_.when, builder.own("due and outside", {{"due", due}, {"outside", outside}}));
    const Formula keep = builder.resolve(settings_.at.value_or(0));
    detail::check_kept_share(builder.constant(keep).value_or(0));
    const Formula cuts = builder.own(
        "due and wanted and outside and (shortens or children)",
        {{"due", due}, {"wanted", wanted}, {"outside", outside}, {"shortens", builder.differs(keep, 1)}});
    const BoundFormulas formulas = builder.bind({cuts, keep});
    builder.depends_on(formulas);
    builder.acts_only_when(cuts);
    // A newborn limb has no place yet.
    if (!settings_.shape) builder.reads().newborn();

    return builder.finish([formulas, settings = settings_](Batch& batch) {
        auto& values = batch.scratch<Columns>();
        batch.evaluate(formulas, batch.slots(), values);
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            const Slot slot = batch.slots()[i];
            if (std::isnan(values[0][i]))
                throw InvalidInput("its condition meets a NaN on " + batch.describe(slot));
            if (values[0][i] == 0) continue;
            const bool cuts_at_surface = settings.shape && !settings.at;
            batch.context(slot).cut(batch.limb(slot),
                                    cuts_at_surface ? share_inside(settings, batch, slot) : values[1][i]);
            batch.fired();
            batch.keep_awake(std::span(&slot, 1));
        }
    });
}

}  // namespace meristem
