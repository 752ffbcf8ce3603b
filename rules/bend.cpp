#include <meristem/framework/rule_builder.h>
#include <meristem/rules/bend.h>
#include <meristem/rules/detail/beams.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem {
namespace {

using detail::Beam;

struct BendScratch {
    std::vector<Slot> covered;
    Columns values;
    std::vector<double> weights;  ///< By slot, like the next.
    std::vector<double> compliances;
    std::vector<std::pair<Slot, Rotation>> rigid;  ///< Whose children are still to be looked at.
    std::vector<Slot> children;
    std::vector<Slot> branch;
    std::vector<Beam> beams;
    std::vector<Beam> before;
};

class BendPass {
public:
    BendPass(RuleBuilder& builder, const BendSettings& settings)
        : moments_{builder.hidden_attribute("base moment x"), builder.hidden_attribute("base moment z"),
                   builder.hidden_attribute("tip moment x"), builder.hidden_attribute("tip moment z")} {
        const auto taper = builder.find_attribute("taper");
        const Formula stated = taper ? builder.value_of(*taper) : Formula(1);
        const FormulaNames names{
            {"stiffness", builder.resolve(settings.stiffness)},
            {"density", builder.resolve(settings.density)},
            {"load", builder.resolve(settings.load)},
            {"gravity", builder.resolve(settings.gravity)},
            {"gives", builder.resolve(settings.when)},
            {"l", builder.value_of(core::length)},
            // A kind without a taper reads it as 0.
            {"r", builder.own("base * if(t > 0, (1 + t) / 2, 1)",
                              {{"base", builder.value_of(core::radius)}, {"t", stated}})}};
        values_ = builder.bind(
            {builder.own("gravity * (density * pi * r * r * l + load)", names),
             builder.own("if(gives and stiffness * r != 0, 4 * l / (stiffness * pi * (r * r) * (r * r)), 0)",
                         names)});
        builder.run_at_planting();
        builder.reads().newborn().pose().which_parent().departures();
        for (const AttributeId angle : {core::roll, core::turn, core::pitch, core::twist})
            builder.depends_on(angle);
        builder.depends_on(values_);
    }

    // A branch that stands on rigid limbs bends without regard to the others.
    void operator()(Batch& batch) const {
        auto& scratch = batch.scratch<BendScratch>();
        weigh(batch, scratch);
        scratch.rigid.assign(1, {ground, batch.pose(ground).orientation});
        while (!scratch.rigid.empty()) {
            const auto [slot, orientation] = scratch.rigid.back();
            scratch.rigid.pop_back();
            scratch.children.clear();
            batch.append_relatives({&slot, 1}, Whose::children, scratch.children);
            for (const Slot child : scratch.children) {
                if (scratch.compliances[static_cast<std::size_t>(child)] > 0) {
                    bend_branch(child, orientation, batch, scratch);
                } else {
                    scratch.rigid.emplace_back(child,
                                               orientation * Rotation::from(batch.placement(child).angles));
                }
            }
        }
    }

private:
    void weigh(Batch& batch, BendScratch& scratch) const {
        batch.list(Batch::Which::all, Batch::Order::any, scratch.covered);
        batch.evaluate(values_, scratch.covered, scratch.values);
        scratch.weights.assign(batch.slot_count(), 0);
        scratch.compliances.assign(batch.slot_count(), 0);
        for (std::size_t i = 0; i < scratch.covered.size(); ++i) {
            const Slot slot = scratch.covered[i];
            const double weight = scratch.values[0][i];
            const double compliance = scratch.values[1][i];
            if (!std::isfinite(weight + compliance) || weight < 0 || compliance < 0)
                throw InvalidInput("the weight or the stiffness is negative or not finite on " +
                                   batch.describe(slot));
            scratch.weights[static_cast<std::size_t>(slot)] = weight;
            scratch.compliances[static_cast<std::size_t>(slot)] = compliance;
        }
    }

    void bend_branch(Slot foot, const Rotation& support, Batch& batch, BendScratch& scratch) const {
        std::vector<Slot>& branch = scratch.branch;
        std::vector<Beam>& beams = scratch.beams;
        branch.assign(1, foot);
        beams.assign(1, {});
        for (std::uint32_t i = 0; i < branch.size(); ++i) {
            const Slot slot = branch[i];
            const Placement placement = batch.placement(slot);
            const auto moment = [&](std::size_t part) { return batch.get(moments_[part], slot); };
            beams[i] = {beams[i].parent,
                        Rotation::from(placement.angles),
                        placement.length,
                        scratch.weights[static_cast<std::size_t>(slot)],
                        scratch.compliances[static_cast<std::size_t>(slot)],
                        {{moment(0), moment(1)}, {moment(2), moment(3)}}};
            batch.append_relatives({&slot, 1}, Whose::children, branch);
            beams.resize(branch.size(), {.parent = i});
        }
        scratch.before = beams;
        if (!detail::settle_branch(support, beams)) return;
        for (std::size_t i = 0; i < branch.size(); ++i) write(branch[i], scratch.before[i], beams[i], batch);
    }

    void write(Slot slot, const Beam& before, const Beam& after, Batch& batch) const {
        if (after.joint != before.joint) {
            const Angles angles = after.joint.angles(batch.get(core::roll, slot));
            batch.write(core::turn, slot, angles.turn);
            batch.write(core::pitch, slot, angles.pitch);
            batch.write(core::twist, slot, angles.twist);
            batch.fired();
        }
        if (!batch.covers(slot)) return;
        const auto& [base, tip] = after.borne;
        const std::array parts{base.x, base.z, tip.x, tip.z};
        for (std::size_t part = 0; part < parts.size(); ++part)
            batch.write(moments_[part], slot, parts[part]);
    }

    std::array<AttributeId, 4> moments_;
    BoundFormulas values_;  ///< A limb's weight and its compliance.
};

}  // namespace

void Bend::describe(RuleType<Bend>& type) {
    type.let_key();
    type.key("when", "Where it does not hold, a limb is rigid");
    type.key("stiffness", "Young's modulus; 8e9 by default, as for green wood in pascals");
    type.key("density", "Mass for a unit of a limb's volume; 900 by default");
    type.key("load", "Further mass along the limb, such as its leaves'");
    type.key("gravity", "9.81 by default");
}

Bend::Bend(const RuleSettings& settings) {
    for (const auto& [key, member] : {std::pair{"stiffness", &BendSettings::stiffness},
                                      {"density", &BendSettings::density},
                                      {"load", &BendSettings::load},
                                      {"gravity", &BendSettings::gravity}}) {
        if (!settings.has(key)) continue;
        settings.check_range(key);
        settings_.*member = settings.formula(key);
    }
    settings_.when = settings.formula("when", settings_.when);
}

std::shared_ptr<const Rule> Bend::compile(RuleBuilder& builder) const {
    return builder.finish(BendPass(builder, settings_));
}

}  // namespace meristem
