#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/forecast.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/expression/lane_filter.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/rules/seeding.h>

#include <cmath>

namespace meristem {
namespace detail {
namespace {

class SeedingPass final : public Rule {
public:
    SeedingPass(const SeedingSettings& settings, RuleSite& site)
        : rule_(site.rule), within_(settings.within) {
        Terms terms;
        const Scope scope = site.scope(terms);
        const Term when = settings.when.compile(scope);
        const Term count = terms.apply(Op::select, when, settings.count.compile(scope), terms.constant(0));
        count_ = Program(terms, count);
        std::vector<Term> outputs;
        for (const Formula* formula :
             {&settings.distance, &settings.direction, &settings.min_light, &settings.clearance})
            outputs.push_back(formula->compile(scope.with_index()));
        seed_ = Program(terms, outputs);
        site.model.rules[site.rule].needs_shade = terms.constant_value(outputs[min_light]).value_or(0) > 0;

        dependencies_ = site.dependencies();
        dependencies_.visits_newborn = false;
        terms.declare(std::span(&count, 1), dependencies_);
        if (terms[count].is_volatile) dependencies_.forecast = expression_forecast(terms, count);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        constexpr double most_seeds = 1e6;
        PassState& pass = facade.state();
        std::vector<Slot> bearers;
        std::vector<Copy> copies;
        count_.run(pass.frame, {pass.slots}, pass.workspace.registers, [&](const Program::Batch& batch) {
            for (std::size_t lane = 0; lane < batch.size; ++lane) {
                const auto count =
                    static_cast<std::uint32_t>(whole_number(batch[0][lane], "count", 0, most_seeds));
                if (count == 0) continue;
                pass.plant.check_room(bearers.size() + count);
                ++pass.agenda.fired;
                bearers.insert(bearers.end(), count, pass.slots[batch.first + lane]);
                for (std::uint32_t index = 0; index < count; ++index) copies.push_back({index, index + 1});
            }
        });
        if (!dependencies_.forecast) pass.keep_awake(bearers);
        seed_.run(pass.frame, {bearers, copies}, pass.workspace.registers, [&](const Program::Batch& batch) {
            for (std::size_t lane = 0; lane < batch.size; ++lane)
                drop(pass, bearers[batch.first + lane], copies[batch.first + lane], batch, lane);
        });
    }

private:
    enum SeedOutput : std::size_t { distance, direction, min_light, clearance };

    void drop(PassState& pass, Slot bearer, Copy copy, const Program::Batch& values, std::size_t lane) const {
        PlantState& plant = pass.plant;
        if (!std::isfinite(values[distance][lane] + values[direction][lane] + values[min_light][lane] +
                           values[clearance][lane]))
            throw InvalidInput("a formula is not finite on " + plant.describe(bearer));
        if (values[distance][lane] < 0 || values[clearance][lane] < 0 || values[min_light][lane] > 1)
            throw InvalidInput(
                "distance and clearance must not be negative, nor min_light above 1, but one is on " +
                plant.describe(bearer));
        const Vec3 way{sine(values[direction][lane], 1), 0, sine(values[direction][lane], 0)};
        Vec3 place = plant.poses().tip(bearer) + way * values[distance][lane];
        place.y = plant.world().settings().terrain.height(place.x, place.z);
        if (within_ && !within_->contains(place)) return;
        const std::uint64_t when =
            combine_keys(pass.frame.random_key, static_cast<std::uint64_t>(pass.frame.clock->tick()));
        const std::uint64_t which = combine_keys(index_of(plant.tree().serial(bearer)), copy.index);
        plant.seeds.push_back(
            {place, combine_keys(when, which), values[min_light][lane], values[clearance][lane], rule_});
    }

    RuleId rule_;
    std::optional<Shape> within_;
    Program count_;
    Program seed_;
    Dependencies dependencies_;
};

}  // namespace
}  // namespace detail

void Seeding::describe(RuleType<Seeding>& type) {
    type.let_key();
    type.key("when", "Which limbs drop seeds");
    type.key("count", "How many each drops");
    type.key("distance", "How far from the limb's tip each lands");
    type.key("direction", "Degrees from +x towards +z; random if left out");
    type.key("min_light", "The light that the ground must have");
    type.key("clearance", "The distance that it must keep from living plants");
    type.key("within", "The shape outside which seeds are lost");
}

Seeding::Seeding(const RuleSettings& settings) {
    for (const auto& [key, formula] : {std::pair{"when", &settings_.when},
                                       {"count", &settings_.count},
                                       {"distance", &settings_.distance},
                                       {"direction", &settings_.direction},
                                       {"min_light", &settings_.min_light},
                                       {"clearance", &settings_.clearance}}) {
        *formula = settings.formula(key, *formula);
    }
    settings.source().check_range("count", {.most = 1e6, .is_whole = true});
    for (const char* key : {"distance", "clearance"}) settings.source().check_range(key);
    settings.source().check_range("min_light", {.least = -HUGE_VAL, .most = 1});
    if (settings.has("within")) settings_.within = settings.shape("within");
}

std::shared_ptr<const Rule> Seeding::compile(detail::RuleSite& site) const {
    return std::make_shared<detail::SeedingPass>(settings_, site);
}

}  // namespace meristem
