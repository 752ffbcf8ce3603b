#include <meristem/framework/detail/base/kept_share.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/rules/pruning.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// True in the tick that reaches one of the times. The margin keeps rounding from picking the tick.
Term on_schedule(const PruneSettings& settings, const Scope& scope) {
    std::string text = settings.times.empty() ? "true" : "false";
    for (const double time : settings.times) {
        const std::string late = fmt::format("(time - ({}) + 1e-9 * dt)", time);
        const std::string since_last =
            settings.every > 0 ? fmt::format("{} % {}", late, settings.every) : late;
        text += fmt::format(" or {} >= 0 and ({} < dt or tick == 1)", late, since_last);
    }
    return Formula(text).compile(scope);
}

class PrunePass final : public Rule {
public:
    PrunePass(const PruneSettings& settings, RuleSite& site)
        : shape_(settings.shape),
          moves_with_plant_(settings.shape_moves_with_plant),
          cuts_at_surface_(settings.shape && !settings.at) {
        Terms terms;
        const Scope scope = site.scope(terms);
        const Term wanted = settings.when.compile(scope);
        Term chosen = terms.apply(Op::logical_and, on_schedule(settings, site.plain_scope(terms)), wanted);
        if (shape_) chosen = terms.apply(Op::logical_and, chosen, is_outside(terms));
        const Term keep = settings.at.value_or(0).compile(scope);
        check_kept_share(terms.constant_value(keep).value_or(0));
        const Term has_effect =
            terms.apply(Op::logical_or, terms.apply(Op::not_equal, keep, terms.constant(1)),
                        terms.load({.quantity = Quantity::children}));
        const std::array outputs{terms.apply(Op::logical_and, chosen, has_effect), keep};
        values_ = Program(terms, outputs);
        dependencies_ = site.dependencies();
        // A newborn limb has no place yet.
        dependencies_.visits_newborn = !shape_;
        terms.declare(outputs, dependencies_);
        if (terms[outputs[0]].is_volatile) dependencies_.forecast = expression_forecast(terms, outputs[0]);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        values_.run(pass.frame, {pass.slots}, pass.workspace.registers, [&](const Program::Batch& batch) {
            for (std::size_t lane = 0; lane < batch.size; ++lane) {
                const Slot slot = pass.slots[batch.first + lane];
                if (std::isnan(batch[0][lane]))
                    throw InvalidInput("its condition meets a NaN on " + pass.plant.describe(slot));
                if (batch[0][lane] == 0) continue;
                pass.edits.add_cut(slot, cuts_at_surface_ ? share_inside(pass.plant, slot) : batch[1][lane]);
                ++pass.agenda.fired;
                pass.keep_awake(std::span(&slot, 1));
            }
        });
    }

private:
    Term is_outside(Terms& terms) const {
        std::vector<Term> tip;
        for (const Quantity axis : {Quantity::x, Quantity::y, Quantity::z}) {
            const Term place = terms.load({.quantity = axis});
            tip.push_back(
                moves_with_plant_
                    ? terms.apply(Op::subtract, place, terms.load({.quantity = axis, .whose = Whose::foot}))
                    : place);
        }
        const auto outside = [shape = *shape_](std::span<const double> at) {
            return shape.contains({at[0], at[1], at[2]}) ? 0.0 : 1.0;
        };
        return terms.call(std::make_shared<const Formula::Function>(outside), tip);
    }

    [[nodiscard]] double share_inside(const PlantState& plant, Slot slot) const {
        const Vec3 origin = moves_with_plant_ ? plant.poses().tip(ground) : Vec3{};
        const Vec3 base = plant.poses().tip(plant.tree().parent(slot)) - origin;
        const Vec3 span = plant.poses().tip(slot) - origin - base;
        double inside = 0;
        // Without the slack of `contains`, so that rounding cannot leave the stub outside.
        for (int halvings = 1; halvings <= 30 && shape_->contains(base); ++halvings) {
            const double further = inside + std::ldexp(1.0, -halvings);
            if (shape_->distance(base + span * further) <= 0) inside = further;
        }
        return inside;
    }

    std::optional<Shape> shape_;
    bool moves_with_plant_;
    bool cuts_at_surface_;
    Program values_;  ///< Whether to cut, and where.
    Dependencies dependencies_;
};

}  // namespace
}  // namespace meristem::detail

namespace meristem {

void Prune::describe(RuleType<Prune>& type) {
    type.let_key();
    type.key("when", "Which limbs to cut");
    type.key("shape", "Cut what is outside it");
    type.key("origin", "Where the shape is measured from: plant or world");
    type.key("at", "The share of its length that a limb keeps");
    type.key("times", "When to cut");
    type.key("every", "The time after which those come round again");
}

Prune::Prune(const RuleSettings& settings) : settings_{.when = settings.formula("when", true)} {
    if (!settings.has("when") && !settings.has("shape") && !settings.has("for")) {
        settings.reject("type", "this would cut every limb; say which with 'when', 'shape' or 'for'");
    }
    if (settings.has("shape")) settings_.shape = settings.shape("shape");
    if (settings.has("origin"))
        settings_.shape_moves_with_plant = settings.choice("origin", {"plant", "world"}) == 0;
    if (settings.has("at")) settings_.at = settings.formula("at");
    if (settings.has("times")) settings_.times = settings.numbers("times");
    if (!settings.has("every")) return;
    settings_.every = settings.number("every");
    if (settings_.every <= 0) settings.reject("every", "every must be a positive time");
    if (settings_.times.empty()) settings_.times = {settings_.every};
}

std::shared_ptr<const Rule> Prune::compile(detail::RuleSite& site) const {
    return std::make_shared<detail::PrunePass>(settings_, site);
}

}  // namespace meristem
