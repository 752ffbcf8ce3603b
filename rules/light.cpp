#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>
#include <meristem/rules/light.h>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace meristem::detail {
namespace {

class NeighboursPass final : public Rule {
public:
    NeighboursPass(const NeighboursSettings& settings, RuleSite& site)
        : rule_(site.rule), within_(settings.within), attribute_(site.attribute(settings.attribute)) {
        Terms terms;
        const Scope scope = site.scope(terms)
                                .with_name("rise", terms.live({.attribute = rise}))
                                .with_name("offset", terms.live({.attribute = offset}));
        const Term part = settings.sum.compile(scope);
        part_ = Program(terms, part);
        dependencies_ = site.dependencies();
        dependencies_.visits_newborn = false;
        dependencies_.wakes_on_departures = true;
        dependencies_.everything = terms[part].is_volatile;
        terms.declare(std::span(&part, 1), dependencies_);
        for (const Topic topic : {Topic::pose, topic_of(attribute_)}) dependencies_.add(topic, Whose::own);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        const PlantState& plant = pass.plant;
        std::vector<Slot> all;
        for (const KindId kind : plant.species().rules[rule_].kinds) plant.limbs_of(kind).append_to(all);
        std::erase_if(all, [&](Slot slot) { return plant.newborn().contains(slot); });
        const auto x_of = [&](Slot slot) { return plant.poses().tip(slot).x; };
        std::ranges::stable_sort(all, {}, x_of);
        pass.plant.turn.visited += all.size() - pass.slots.size();
        for (const Slot slot : all) {
            const std::span<const Slot> strip(std::ranges::lower_bound(all, x_of(slot) - within_, {}, x_of),
                                              std::ranges::upper_bound(all, x_of(slot) + within_, {}, x_of));
            const double sum = sum_over(strip, slot, pass);
            if (sum == plant.column(attribute_)[slot]) continue;
            pass.edits.write(attribute_, slot, sum);
            ++pass.agenda.fired;
        }
    }

private:
    static constexpr AttributeId rise{0};
    static constexpr AttributeId offset{1};

    double sum_over(std::span<const Slot> candidates, Slot slot, PassState& pass) const {
        std::vector<double> rises;
        std::vector<double> offsets;
        for (const Slot other : candidates) {
            const Vec3 apart = pass.plant.poses().tip(other) - pass.plant.poses().tip(slot);
            const double aside = std::sqrt(apart.x * apart.x + apart.z * apart.z);
            if (other == slot || aside > within_) continue;
            rises.push_back(apart.y);
            offsets.push_back(aside);
        }
        const std::vector<Slot> lanes(rises.size(), slot);
        const std::array<LiveValues, 2> live{{{rise, rises}, {offset, offsets}}};
        double sum = 0;
        part_.run(pass.frame, {.slots = lanes, .live = live}, pass.workspace.registers,
                  [&](const Program::Batch& batch) {
                      sum = std::accumulate(batch[0].begin(), batch[0].end(), sum);
                  });
        return sum;
    }

    RuleId rule_;
    double within_;
    AttributeId attribute_;
    Program part_;
    Dependencies dependencies_;
};

}  // namespace
}  // namespace meristem::detail

namespace meristem {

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

std::shared_ptr<const Rule> Light::compile(detail::RuleSite& site) const {
    if (!(settings_.opacity >= 0 && settings_.opacity <= detail::ShadowGrid::most_opacity))
        throw InvalidInput(fmt::format("opacity must be from 0 to {}, but is {}",
                                       detail::ShadowGrid::most_opacity, settings_.opacity));
    const detail::AttributeId attribute = site.attribute(settings_.attribute);
    for (const detail::KindId kind : site.kinds())
        site.model.add_light_sensor(kind, {attribute, settings_.casts ? settings_.opacity : 0, site.rule});
    site.model.rules[site.rule].needs_shade = !settings_.casts;
    return site.without_pass();
}

void Neighbours::describe(RuleType<Neighbours>& type) {
    type.let_key();
    type.key("attribute", "The one that gets the sum");
    type.key("within", "The horizontal distance within which limbs are neighbours");
    type.key("sum", "What each neighbour adds; it can read rise and offset");
}

Neighbours::Neighbours(const RuleSettings& settings)
    : settings_{settings.attribute("attribute"), settings.number("within"), settings.formula("sum", 1)} {}

std::shared_ptr<const Rule> Neighbours::compile(detail::RuleSite& site) const {
    if (!(settings_.within >= 0)) throw InvalidInput("within must not be negative");
    return std::make_shared<detail::NeighboursPass>(settings_, site);
}

}  // namespace meristem
