#include "support/worlds.h"

#include <fmt/format.h>

#include <algorithm>

namespace meristem::test {
namespace {

using tending::Head;
using tending::Hedge;
using tending::Operation;
using tending::Renew;
using tending::Thin;
using tending::ThinFruit;
using tending::Tie;

// A trunk of three limbs. At each of its joints stands a branch of three limbs, at 45 degrees: limbs 2 to 4
// lean to -x, and 6 to 8 to +x. The trunk is 1, 5 and 9. Limb 3 bears three fruits, 10 to 12.
std::string sapling(const std::string& rules = "", const std::string& more = "",
                    const std::string& defaults = "") {
    return fmt::format(R"(
ticks: 3
species:
  s:
    limbs: {{stem: {{attributes: {{tied: 0, name: 0{}}}}}}}
    start:
      kind: stem
      name: 1
      sprout:
        - {{kind: stem, name: 2, lateral: true, turn: 45, radius: 0.02, sprout: {{kind: stem, name: 3, sprout: [
            {{kind: stem, name: 4}}, {{kind: fruit, count: 3, lateral: true, radius: 0.1 + 0.1 * (index == 1)}}]}}}}
        - kind: stem
          name: 5
          sprout:
            - {{kind: stem, name: 6 + index, repeat: 3, lateral: true, turn: -45 * (index == 0), radius: 0.03}}
            - {{kind: stem, name: 9}}
    rules: [{}]
{})",
                       defaults, rules, more);
}

const Limb* named(const World& world, int name) {
    for (const Limb* limb : limbs(world, "stem")) {
        if (limb->get("name") == name) return limb;
    }
    return nullptr;
}

World tended(int name, const Operation& operation, const std::string& defaults = "") {
    World world = plant_yaml(sapling("", "", defaults));
    first_plant(world).tend(named(world, name)->id(), operation);
    return world;
}

std::vector<double> names_left(const World& world) {
    std::vector<double> names = values(world, "name", "stem");
    std::ranges::sort(names);
    return names;
}

TEST_CASE("heading goes back to the last bud within the length") {
    const World to_joint = tended(2, Head{.keep = 2.5});
    CHECK(named(to_joint, 4) == nullptr);
    CHECK(count(to_joint, "fruit") == 3);
    CHECK(named(to_joint, 3)->get("wounds") == 1);
    CHECK(named(tended(6, Head{.share = 0.5}), 7)->length() == Near{0.5});
    CHECK(named(tended(2, Head{.keep = 2.5}, ", buds: 2"), 4)->length() == Near{0.5});
    CHECK(names_left(tended(8, Head{.keep = 0}, ", buds: 2")) == std::vector<double>{1, 2, 3, 4, 5, 6, 7, 9});
    CHECK(named(tended(8, Head{.keep = 0.9}), 8)->length() == Near{0.9});
    CHECK(tended(2, Head{.keep = 3}).hash() == plant_yaml(sapling()).hash());
}

TEST_CASE("thinning takes the whole side branch, and never the trunk") {
    const World world = tended(8, Thin{});
    CHECK(names_left(world) == std::vector<double>{1, 2, 3, 4, 5, 9});
    CHECK(named(world, 5)->get("wounds") == 1);
    CHECK(tended(9, Thin{}).limb_count() == 12);
}

TEST_CASE("renewal takes the thickest side branch, and next time the next one") {
    World world = plant_yaml(sapling());
    const Cuttings first = first_plant(world).tend(Renew{.stub = 0.1});
    CHECK(first.length == Near{2.9});
    CHECK(named(world, 6)->length() == Near{0.1});
    CHECK(named(world, 2)->length() == 1);
    first_plant(world).tend(Renew{.stub = 0.1});
    CHECK(named(world, 2)->length() == Near{0.1});
    CHECK(first_plant(world).tend(Renew{.count = 5, .stub = 0.1}).length == 0);
}

TEST_CASE("a stub is measured along the branch") {
    const World world = tended(1, Renew{.count = 2, .stub = 1.5});
    CHECK(total_length(world) == Near{3 + 2 * 1.5});
}

TEST_CASE("an upright axis is tied towards the bearing") {
    World world = tended(6, Tie{.angle = 0});
    first_plant(world).tend(named(world, 6)->id(), Tie{.bearing = 0});
    CHECK(named(world, 8)->tip() == NearPoint{{0, 2, -3}});
}

TEST_CASE("a branch is tied at its angle on its own side, or along a wire") {
    const World down = tended(2, Tie{.angle = 120});
    CHECK(named(down, 4)->tip() == NearPoint{{-3 * std::sqrt(0.75), 1 - 1.5, 0}});
    CHECK(values(down, "tied", "stem") == std::vector<double>{0, 1, 1, 1, 0, 0, 0, 0, 0});
    CHECK(named(tended(7, Tie{}), 8)->tip() == NearPoint{{std::sqrt(0.5) + 2, 2 + std::sqrt(0.5), 0}});
    const World wired = tended(6, Tie{.wire = 2.6});
    CHECK(named(wired, 6)->tip() == NearPoint{{0.8, 2.6, 0}});
    CHECK(named(wired, 8)->tip() == NearPoint{{2.8, 2.6, 0}});
    CHECK(named(tended(6, Tie{.wire = 2, .bearing = 0}), 8)->tip() == NearPoint{{0, 2, -3}});
}

TEST_CASE("hedging cuts at the wall's faces, along the whole row and no other") {
    World world = plant_yaml(sapling());
    CHECK(first_plant(world).tend(Hedge{.width = 2}).length == 0);
    first_plant(world).tend(Hedge{.width = 2, .height = 2.5, .bearing = 0});
    CHECK(named(world, 3)->tip() == NearPoint{{-1, 2, 0}});
    CHECK(named(world, 6)->tip() == NearPoint{{0.5, 2.5, 0}});
    CHECK(named(world, 9)->tip() == NearPoint{{0, 2.5, 0}});
    CHECK(first_plant(world).tend(Hedge{.width = 2, .height = 2.5, .bearing = 0}).length == 0);

    const World rows = grow_yaml(sapling("", R"(
plants: [{species: s}, {species: s, at: [0, 0, 9]}, {species: s, at: [9, 0, 0]}]
events: [{tick: 1, hedge: {width: 2, bearing: 0}}])"));
    CHECK(rows.plants()[1]->size() == rows.plants()[0]->size());
    CHECK(rows.plants()[1]->size() < 12);
    CHECK(rows.plants()[2]->size() == 12);
}

TEST_CASE("thinning fruit keeps the largest, and leaves no wound") {
    const World world = tended(1, ThinFruit{});
    CHECK(values(world, "radius", "fruit") == std::vector{0.2});
    CHECK(named(world, 3)->get("wounds") == 0);
    CHECK(count(tended(1, ThinFruit{.keep = 9, .share = 0.7}), "fruit") == 2);
    CHECK(values(tended(1, ThinFruit{.keep = 9, .share = 0.4}), "radius", "fruit") == std::vector{0.2});
    CHECK(count(tended(6, ThinFruit{.keep = 0}), "fruit") == 3);
}

TEST_CASE("a rule, an event and a call give the same plant") {
    const auto serial_of = [](int name) {
        return static_cast<int>(named(plant_yaml(sapling()), name)->id().serial);
    };
    for (const auto& [type, keys, name, operation] :
         std::vector<std::tuple<std::string, std::string, int, Operation>>{
             {"head", "share: 0.5", 6, Head{.share = 0.5}},
             {"thin", "", 3, Thin{}},
             {"tie", "wire: 1.2", 2, Tie{.wire = 1.2}},
             {"renew", "stub: 0.2", 0, Renew{.stub = 0.2}},
             {"hedge", "height: 2.2", 0, Hedge{.height = 2.2}},
             {"thin-fruit", "keep: 2", 0, ThinFruit{2}}}) {
        CAPTURE(type);
        World called = plant_yaml(sapling());
        called.run_to(2);
        name > 0 ? first_plant(called).tend(named(called, name)->id(), operation)
                 : first_plant(called).tend(operation);
        called.tick();
        CHECK(called.hash() != grow_yaml(sapling()).hash());

        const std::string which = name > 0 ? fmt::format("for: stem, when: name == {}, ", name) : "";
        CHECK(grow_yaml(sapling(fmt::format("{{type: {}, times: 2, {}{}}}", type, which, keys))).hash() ==
              called.hash());
        const std::string limb = name > 0 ? fmt::format("limb: {}, ", serial_of(name)) : "";
        CHECK(grow_yaml(sapling("", fmt::format("events: [{{tick: 2, {}: {{{}{}}}}}]", type, limb, keys)))
                  .hash() == called.hash());
    }
}

TEST_CASE("a rule starts at the lowest limb of each axis that passes, with its own values, and then sleeps") {
    World world = grow_yaml(
        sapling("{type: tie, for: stem, when: order == 1, angle: 'if(name == 2, 90, 180)', times: 1}"));
    CHECK(named(world, 4)->tip() == NearPoint{{-3, 1, 0}});
    CHECK(named(world, 8)->tip() == NearPoint{{0, -1, 0}});
    world.run_to(6);
    CHECK(world.last_tick().visited == 0);
}

TEST_CASE("an operation that makes no sense is refused") {
    const auto refusal = [](const std::string& rule, const std::string& event) {
        return error_of([&] { return grow_yaml(sapling(rule, "events: [" + event + "]")); });
    };
    CHECK(refusal("{type: head}", "") == Mentions{"needs 'keep' or 'share'"});
    CHECK(refusal("{type: thin}", "") == Mentions{"every branch"});
    CHECK(refusal("{type: head, share: 2}", "") == Mentions{"share must be at most 1"});
    CHECK(refusal("{type: head, keep: -length}", "") == Mentions{"keep must not be negative"});
    CHECK(refusal("", "{tick: 1, thin-fruit: {keep: 0.5}}") == Mentions{"whole number"});
    CHECK(refusal("", "{tick: 1, hedge: {}}") == Mentions{"needs 'width' or 'height'"});
    CHECK(refusal("", "{tick: 1, tie: {limb: 2, angle: 200}}") == Mentions{"angle must be at most 180"});
    CHECK(refusal("", "{tick: 1, renew: {plant: 3}}") == Mentions{"no plant 3"});
    CHECK(refusal("", "{tick: 1, thin: {}}") == Mentions{"limb"});
    CHECK(error_of([] { return tended(2, Tie{.angle = NAN}); }) == Mentions{"angle must be from 0 to 180"});
}

}  // namespace
}  // namespace meristem::test
