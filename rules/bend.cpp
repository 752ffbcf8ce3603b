#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/rules/bend.h>
#include <meristem/rules/detail/beams.h>
#include <meristem/rules/detail/covered_limbs.h>
#include <meristem/rules/detail/formula_keys.h>

#include <numbers>

namespace meristem {
namespace {

using detail::Beam;
using detail::index_of;

const std::array<detail::FormulaKey<BendSettings>, 5> bend_keys{{
    {&BendSettings::stiffness,
     {"stiffness", "Young's modulus; 8e9 by default, as for green wood in pascals"}},
    {&BendSettings::density, {"density", "Mass for a unit of a limb's volume; 900 by default"}},
    {&BendSettings::load, {"load", "Further mass along the limb, such as its leaves'"}},
    {&BendSettings::gravity, {"gravity", "9.81 by default"}},
    {&BendSettings::when, {"when", "Where it does not hold, a limb is rigid", -HUGE_VAL}},
}};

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
                   builder.hidden_attribute("tip moment x"), builder.hidden_attribute("tip moment z")},
          taper_(builder.find_attribute("taper")),
          keys_(builder, bend_keys, settings) {
        builder.run_at_planting();
        // Any change can move the whole plant's balance, and the rule then looks at all of it.
        builder.reads().newborn().pose().which_parent().departures();
        for (const AttributeId size :
             {core::length, core::radius, core::roll, core::turn, core::pitch, core::twist})
            builder.depends_on(size);
        if (taper_) builder.depends_on(*taper_);
        builder.depends_on(keys_.formulas());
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
                if (scratch.compliances[index_of(child)] > 0) {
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
        keys_.evaluate(batch, scratch.covered, scratch.values);
        const auto& [stiffnesses, densities, loads, gravities, whens] = std::tie(
            scratch.values[0], scratch.values[1], scratch.values[2], scratch.values[3], scratch.values[4]);
        scratch.weights.assign(batch.slot_count(), 0);
        scratch.compliances.assign(batch.slot_count(), 0);
        for (std::size_t i = 0; i < scratch.covered.size(); ++i) {
            const Slot slot = scratch.covered[i];
            const double taper = detail::taper_of(batch, taper_, slot).value_or(1);
            const double radius = batch.get(core::radius, slot) * (1 + taper) / 2;
            const double length = batch.get(core::length, slot);
            const double section = std::numbers::pi * radius * radius;
            const double rigidity = stiffnesses[i] * section * radius * radius / 4;
            scratch.weights[index_of(slot)] = gravities[i] * (densities[i] * section * length + loads[i]);
            if (whens[i] != 0 && rigidity > 0) scratch.compliances[index_of(slot)] = length / rigidity;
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
                        scratch.weights[index_of(slot)],
                        scratch.compliances[index_of(slot)],
                        {{moment(0), moment(1)}, {moment(2), moment(3)}}};
            batch.append_relatives({&slot, 1}, Whose::children, branch);
            beams.resize(branch.size(), {.parent = i});
        }
        scratch.before = beams;
        if (!detail::settle_branch(support, beams)) return;
        for (std::size_t i = 0; i < branch.size(); ++i) write(branch[i], scratch.before[i], beams[i], batch);
        batch.keep_awake({&foot, 1});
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
    std::optional<AttributeId> taper_;
    detail::BoundKeys keys_;
};

}  // namespace

void Bend::describe(RuleType<Bend>& type) {
    type.let_key();
    detail::describe_keys(type, bend_keys);
}

Bend::Bend(const RuleSettings& settings) {
    detail::read_keys(settings, bend_keys, settings_);
}

std::shared_ptr<const Rule> Bend::compile(RuleBuilder& builder) const {
    return builder.finish(BendPass(builder, settings_));
}

}  // namespace meristem
