// Also built alone with sanitizers, which is what catches an insect or a shadow that outlives its limb.

#include "support/dice.h"
#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

const std::string garden = R"(
light: {cell: 0.7, depth: 3, shade: 0.05}
species:
  shrub:
    limbs:
      wood: {extends: stem, length: 0.5, leaves: 3, attributes: {sap: 1, flux: 0}}
      apex: {attributes: {light: 1, flux: 0}}
    start: {kind: wood, sprout: {kind: apex, count: 3, turn: 30, roll: 120 * index}}
    rules:
      - {type: light, for: apex}
      - {type: wake-buds, buds: 2}
      - {type: allocate, for: [wood, apex], flux: flux, demand: kind == apex, supply: 9}
      - for: apex
        when: chance(0.7 * light) and flux > 0.1
        insert: {kind: wood, roll: uniform(0, 360), turn: 20, sprout: [{kind: bud, dormant: chance(0.6)}, {kind: leaf}]}
      - {for: bud, when: not dormant, remove: limb, sprout: {kind: wood, turn: 50, sprout: {kind: apex}}}
      - {for: wood, when: chance(0.01), cut: uniform(0, 1)}
      - {for: wood, when: level == 2 and chance(0.03), detach: children, remove: branch}
      - {for: wood, when: chance(0.02), split: 0.5}
      - {type: prune, for: wood, shape: {sphere: {radius: 4}}, every: 3}
      - {type: tropism, for: wood, towards: light, strength: 0.2}
      - {type: diffusion, for: wood, substance: sap, diffusivity: 0.1}
      - {type: continuous, for: leaf, rate: {length: 'logistic(1, 1.2)'}}
      - {type: pipes, for: [wood, apex]}
      - {type: wilt, for: [wood, apex]}
insects:
  beetle: {strategy: tour, fork_time: 0.3, eats: {limbs: apex, when: chance(0.3)}, release: [{}, {time: 9, count: 2}]}
  grub: {eats: [{limbs: leaf, rate: 0.6}, {leaves: true}], when_cut: falls, release: {time: 4, count: 6}}
  aphid:
    seeks: level
    eats: {sap: sap, rate: 0.2, gain: 4}
    breeds: insect.energy > 2
    dies: insect.age > 12
    flies: chance(0.2)
    release: {time: 3, count: 12}
  scale:
    colony: true
    step: 0.5
    dispersal: 0.1
    stages: {crawler: {lasts: 2, when_cut: falls}, adult: {fecundity: 0.3, lasts: 4, eats: {limbs: leaf, rate: 0.01}}}
    release: {time: 2, count: 30, groups: 5}
  wasp: {step: 0.25, eats: {prey: scale, attack: 1, handling: 0.2}, release: {time: 5, count: 3}}
  ladybird: {eats: {prey: aphid}, flies: chance(0.3), when_cut: falls, release: {time: 6, count: 4}}
plants: [{species: shrub, count: 3, spacing: 2}]
)";

void damage(World& world, std::size_t which, std::size_t how) {
    const std::vector<const Limb*> all = limbs(world);
    if (all.empty()) return;
    const LimbId limb = all[which % all.size()]->id();
    Plant& plant = world.plant(limb.plant);
    switch (how) {
        case 0: plant.cut(limb, 0.5); break;
        case 1: plant.cut(limb); break;
        case 2: plant.remove_limb(limb); break;
        case 3: plant.remove_branch(limb); break;
        case 4: plant.split(limb, 0.3); break;
        case 5: plant.insert(limb, {.kind = "wood"}); break;
        case 6: plant.become(limb, "bud"); break;
        default: plant.detach(limb);
    }
}

bool dangles(const World& world, const Insect& insect) {
    return world.find(insect.limb().id()) != &insect.limb() || insect.along() < 0 || insect.along() > 1;
}

TEST_CASE("under random cuts, insects and growth, no insect dangles, and threads and sleep change nothing") {
    std::size_t insects_seen = 0;
    std::size_t most_plants = 0;
    check_property(25, 400, [&](Dice& dice) -> std::string {
        const std::uint64_t seed = dice.below(10'000);
        World world = plant_yaml(garden, {.seed = seed, .threads = 2});
        World plain = plant_yaml(garden, {.seed = seed, .threads = 1, .sleep = false});
        while (world.ticks() < 30 && world.limb_count() < 3000) {
            while (dice.one_in(2)) {
                const std::size_t which = dice.below(5000);
                const std::size_t how = dice.below(8);
                damage(world, which, how);
                damage(plain, which, how);
            }
            world.tick();
            plain.tick();
            const std::string when = " in tick " + std::to_string(world.ticks());
            if (std::ranges::any_of(world.insects(),
                                    [&](const Insect* insect) { return dangles(world, *insect); }))
                return "an insect dangles" + when;
            if (world.hash() != plain.hash()) return "the runs part" + when;
            insects_seen += world.insects().size();
        }
        most_plants = std::max(most_plants, world.plants().size());
        return "";
    });
    CHECK(insects_seen > 5000);
    CHECK(most_plants > 5);
}

}  // namespace
}  // namespace meristem::test
