// CI also runs these under the thread sanitizer.

#include "support/worlds.h"

#include <algorithm>

namespace meristem::test {
namespace {

std::vector<Vec3> tips_of(const World& world) {
    std::vector<Vec3> tips;
    for (const Limb* limb : limbs(world)) tips.push_back(limb->tip());
    return tips;
}

const std::string swaying = R"(
ticks: 16
params: {trees: 1, fault: 99}
species:
  swaying:
    start: {kind: stem}
    rules:
      - when: age == 1 and level < 15
        sprout: {kind: stem, count: 2, length: uniform(0.7, 0.9) * length, turn: normal(30 - 60 * index, 5), twist: 137}
      - {name: sway, set: {pitch: 3 * sin(20 * time + 10 * x) + sqrt(fault - age * level / 15)}}
plants: {species: swaying, count: trees}
)";

TEST_CASE("threads that share large plants give the state and the poses of one thread") {
    for (const char* trees : {"1", "3"}) {
        const World alone = grow_yaml(swaying, {.threads = 1, .set = {{"trees", trees}}});
        const World shared = grow_yaml(swaying, {.threads = 2, .set = {{"trees", trees}}});
        REQUIRE(alone.plants()[0]->size() == 32'767);
        CHECK(shared.hash() == alone.hash());
        CHECK(tips_of(shared) == tips_of(alone));
    }
}

TEST_CASE("they also blame the same limb") {
    const auto error = [](int threads) {
        return error_of([&] { return grow_yaml(swaying, {.threads = threads, .set = {{"fault", "4.7"}}}); });
    };
    CHECK(error(1) == Mentions{"rule 'sway' in tick 16"});
    CHECK(error(2) == error(1));
}

TEST_CASE("a forest that competes for light, seeds and dies is the same on two threads") {
    const auto hash = [](int threads) {
        return grow_shipped("forest",
                            {.threads = threads,
                             .set = {{"trees", "12"}, {"years", "13"}, {"gap", "2"}, {"seeds", "3"}}})
            .hash();
    };
    CHECK(hash(2) == hash(1));
}

TEST_CASE("two threads follow radiation to the same light") {
    const std::string scene = R"(
ticks: 6
terrain: x / 5
radiation: {cell: 0.5, beam: {zenith: 50}, sky: 1, leaves: {reflect: 0.1, transmit: 0.1}}
species:
  bush:
    limbs: {stem: {length: 0.5, radius: 0.02, leaves: 3}}
    start: {kind: stem}
    rules:
      - {type: radiation}
      - {when: age == 1 and radiation.sky > 0.3, sprout: {kind: stem, count: 2, turn: 'normal(0, 40)'}}
      - {type: tropism, towards: radiation, strength: 0.3}
plants: {species: bush, count: 9, spacing: 1}
)";
    const World alone = grow_yaml(scene, {.threads = 1});
    REQUIRE(alone.limb_count() > 100);
    CHECK(grow_yaml(scene, {.threads = 2}).hash() == alone.hash());
}

TEST_CASE("plants on two threads share a running sum, and the room between them") {
    const std::string scene = R"(
ticks: 12
room: {reach: 0.5}
conditions: {warmth: {sum: 'max(sin(50 * time), 0)'}}
species:
  s:
    start: {kind: stem}
    rules:
      - when: room.distance > 0.1 and count(limbs) < 20 * warmth
        take: {count: 2, lowest: age}
        sprout: {kind: stem, length: 0.3, turn: 'normal(0, 30)'}
      - {type: avoid}
plants: {species: s, count: 25, spacing: 0.4}
)";
    const World alone = grow_yaml(scene, {.threads = 1});
    REQUIRE(alone.limb_count() > 200);
    CHECK(grow_yaml(scene, {.threads = 2}).hash() == alone.hash());
}

TEST_CASE("insects that cut, breed, hunt and fly on plants side by side leave one result") {
    const std::string scene = R"(
ticks: 8
conditions: {warmth: {sum: 1 + sin(90 * time)}}
species:
  s:
    plant: {pool: 1000}
    start: {kind: stem, count: 10, repeat: 5, leaves: 3, sprout: {kind: bud}}
    rules: [{for: stem, when: wounds > 0 and children == 0, sprout: {kind: bud}}]
insects:
  weevil: {eats: {limbs: bud}, speed: 3, breeds: chance(0.2), flies: chance(0.2), range: 3, release: {count: 100}}
  aphid:
    colony: true
    step: 0.5
    eats: {sap: pool, rate: 0.01}
    dispersal: 0.1
    range: 3
    stages: {nymph: {lasts: 2}, adult: {fecundity: warmth / 10}}
    release: {count: 2000, groups: 100}
  ladybird: {step: 0.25, fecundity: 0.2, eats: {prey: aphid, attack: 1, handling: 0.1}, release: {count: 60}}
plants: {species: s, count: 16, spacing: 2}
)";
    const World alone = grow_yaml(scene, {.threads = 1});
    REQUIRE(alone.insects().size() > 600);
    CHECK(grow_yaml(scene, {.threads = 2}).hash() == alone.hash());
}

}  // namespace
}  // namespace meristem::test
