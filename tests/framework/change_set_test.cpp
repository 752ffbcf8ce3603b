#include "support/random_scene.h"
#include "support/worlds.h"

#include <map>
#include <set>

namespace meristem::test {
namespace {

using Ids = std::vector<LimbId>;

TEST_CASE("the change set lists what changed, and no more") {
    World world = plant_yaml(cell_scene("{kind: cell, repeat: 5}", R"(
      - {when: tick == 1 and level == 4, set: {turn: 10}}
      - {when: tick == 1 and level == 2, set: {radius: 1}}
      - {when: tick == 1 and level == 1, set: {colour: red, u: 1}, sprout: {kind: bud}, for: cell}
      - {when: tick == 2, set: {u: 5}, for: cell}
      - {when: tick == 3 and level == 4, sprout: {kind: bud}, for: cell}
      - {when: tick == 3 and level == 4, remove: branch, for: cell})"));
    CHECK(world.changes().at(0).born().size() == 5);
    world.tick();
    Ids id;
    for (const Limb* limb : limbs(world)) id.push_back(limb->id());
    const PlantChanges changes = world.changes().at(0);
    CHECK(changes.born() == Ids{id[5]});
    CHECK(changes.moved() == Ids{id[3], id[4]});
    CHECK(changes.reshaped() == Ids{id[1]});
    CHECK(changes.recoloured() == Ids{id[0]});
    CHECK(world.last_tick().moved == 3);

    world.tick();
    CHECK(world.changes().empty());
    world.tick();
    CHECK(world.changes().at(0).removed() == Ids{id[3], id[4]});
    CHECK(world.changes().at(0).born().empty());
}

struct Copy {
    Vec3 base;
    Vec3 tip;
    double radius = 0;
    Colour colour;

    static Copy of(const Limb& limb) { return {limb.base(), limb.tip(), limb.radius(), limb.colour()}; }
    friend bool operator==(const Copy&, const Copy&) = default;
};

void follow(const World& world, std::map<LimbId, Copy>& copies) {
    for (const PlantChanges& changes : world.changes()) {
        for (const LimbId id : changes.removed()) REQUIRE(copies.erase(id) == 1);
        for (const LimbId id : changes.born()) copies.emplace(id, Copy::of(*world.find(id)));
        for (const LimbId id : changes.moved()) {
            copies.at(id).base = world.find(id)->base();
            copies.at(id).tip = world.find(id)->tip();
        }
        for (const LimbId id : changes.reshaped()) copies.at(id).radius = world.find(id)->radius();
        for (const LimbId id : changes.recoloured()) copies.at(id).colour = world.find(id)->colour();
    }
}

TEST_CASE("a copy kept from change sets alone stays equal to the world") {
    check_property(150, 500, [](Dice& dice) -> std::string {
        std::string scene = random_scene(dice);
        World world = plant_yaml(scene, {.max_limbs = 1'000'000});
        std::map<LimbId, Copy> copies;
        while (world.ticks() < 25 && world.limb_count() < 400) {
            follow(world, copies);
            std::map<LimbId, Copy> truth;
            for (const Limb* limb : limbs(world)) truth[limb->id()] = Copy::of(*limb);
            if (copies != truth) return scene;
            while (dice.one_in(3)) random_edit(dice, world);
            dice.one_in(5) ? world.settle() : world.tick();
        }
        return "";
    });
}

}  // namespace
}  // namespace meristem::test
