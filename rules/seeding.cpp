#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/framework/seeds.h>
#include <meristem/framework/shade.h>
#include <meristem/framework/world.h>
#include <meristem/rules/radiation.h>
#include <meristem/rules/seeding.h>

#include <cmath>

namespace meristem {
namespace {

constexpr double most_seeds = 1e6;

class SeedingPass {
public:
    SeedingPass(const SeedingSettings& settings, RuleBuilder& builder) : within_(settings.within) {
        const Formula count =
            builder.own("if(when, count, 0)", {{"when", settings.when}, {"count", settings.count}});
        count_ = builder.bind({count});
        builder.acts_only_when(count);
        is_steady_ = !builder.changes_by_itself(count);

        std::vector<Formula> seed;
        for (const Formula* formula :
             {&settings.distance, &settings.direction, &settings.min_light, &settings.clearance})
            seed.push_back(builder.resolve_for_copies(*formula));
        for (const char* part : {"cos(direction)", "sin(direction)"})
            seed.push_back(builder.own(part, {{"direction", seed[direction]}}));
        seed.push_back(builder.resolve_for_copies(settings.min_sky.value_or(0)));
        if (settings.min_sky) builder.needs_system("radiation", "{sky: {light: 1}}");
        seed_ = builder.bind(seed);
        if (builder.constant(seed[min_light]).value_or(0) > 0) rely_on_shade(builder);
    }

    void operator()(Batch& batch) const {
        auto& values = batch.scratch<Columns>();
        std::vector<Slot> bearers;
        std::vector<std::uint32_t> copies;
        batch.evaluate(count_, batch.slots(), values);
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            const auto count =
                static_cast<std::uint32_t>(detail::whole_number(values[0][i], "count", 0, most_seeds));
            if (count == 0) continue;
            batch.check_room(bearers.size() + count);
            batch.fired();
            bearers.insert(bearers.end(), count, batch.slots()[i]);
            for (std::uint32_t index = 0; index < count; ++index) copies.push_back(index);
        }
        // Dropping a seed changes nothing that would wake the limb.
        if (is_steady_) batch.keep_awake(bearers);
        batch.evaluate(seed_, bearers, values, {.copies = copies});
        for (std::size_t i = 0; i < bearers.size(); ++i) drop(batch, bearers[i], copies[i], values, i);
    }

private:
    enum SeedValue : std::size_t { distance, direction, min_light, clearance, way_x, way_z, min_sky };

    void drop(Batch& batch, Slot bearer, std::uint32_t copy, const Columns& values, std::size_t i) const {
        if (!std::isfinite(values[distance][i] + values[direction][i] + values[min_light][i] +
                           values[clearance][i] + values[min_sky][i]))
            throw InvalidInput("a formula is not finite on " + batch.describe(bearer));
        if (values[distance][i] < 0 || values[clearance][i] < 0 || values[min_light][i] > 1)
            throw InvalidInput(
                "distance and clearance must not be negative, nor min_light above 1, but one is on " +
                batch.describe(bearer));
        Vec3 place = batch.tip(bearer) + Vec3{values[way_x][i], 0, values[way_z][i]} * values[distance][i];
        place.y = batch.world_settings().terrain.height(place.x, place.z);
        if (within_ && !within_->contains(place)) return;
        // The shares of an open sky add up to 1 only within rounding.
        if (values[min_sky][i] > 0 && Radiation::of(batch).sky_at(place) < values[min_sky][i] - 1e-9) return;
        sow(batch, bearer, copy, {place, values[min_light][i], values[clearance][i]});
    }

    std::optional<Shape> within_;
    BoundFormulas count_;
    BoundFormulas seed_;
    bool is_steady_ = false;
};

}  // namespace

void Seeding::describe(RuleType<Seeding>& type) {
    type.let_key();
    type.key("when", "Which limbs drop seeds");
    type.key("count", "How many each drops");
    type.key("distance", "How far from the limb's tip each lands");
    type.key("direction", "Degrees from +x towards +z; random if left out");
    type.key("min_light", "The light that the ground must have");
    type.key("min_sky", "The share of the sky that the ground must have, by the scene's radiation");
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
    settings.check_range("count", 0, most_seeds, true);
    for (const char* key : {"distance", "clearance"}) settings.check_range(key);
    settings.check_range("min_light", -HUGE_VAL, 1);
    if (settings.has("min_sky")) settings_.min_sky = settings.formula("min_sky");
    settings.check_range("min_sky", -HUGE_VAL, 1);
    if (settings.has("within")) settings_.within = settings.shape("within");
}

std::shared_ptr<const Rule> Seeding::compile(RuleBuilder& builder) const {
    return builder.finish(SeedingPass(settings_, builder));
}

}  // namespace meristem
