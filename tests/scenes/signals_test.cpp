#include "support/worlds.h"

#include <numeric>

namespace meristem::test {
namespace {

long count_set(const World& world, const std::string& attribute) {
    return std::ranges::count(values(world, attribute, "internode"), 1.0);
}

TEST_CASE("signals: going up reaches every branch, and going down keeps to the axis") {
    for (const auto& [direction, counts] :
         {std::pair{"acropetal", std::vector{1, 3, 5, 7, 7, 7}}, {"basipetal", {1, 2, 3, 4, 4, 4}}}) {
        World world = plant_shipped("signals", {.set = {{"direction", direction}}});
        for (const int expected : counts) {
            CHECK(count_set(world, "reached") == expected);
            world.tick();
        }
    }
    CHECK(error_of([] {
              std::ignore = plant_shipped("signals", {.set = {{"direction", "2"}}});
          }) == Mentions{"one of: acropetal, basipetal"});
}

std::vector<long> branch_lengths(const World& world) {
    std::vector<long> lengths;
    for (const Limb* node = world.plants()[0]->root(); node != nullptr; node = node->next()) {
        for (const Limb& branch : node->laterals())
            lengths.push_back(std::ranges::count(branch.subtree(), "internode", &Limb::kind));
    }
    return lengths;
}

TEST_CASE("mesotonic: counts, removals and branch lengths") {
    World world = plant_shipped("mesotonic");
    std::vector<std::size_t> counts;
    std::vector<Tick> removals;
    while (world.ticks() < 60) {
        world.tick();
        if (world.ticks() % 12 == 0) counts.push_back(segments(world).count);
        if (!world.changes().empty() && !world.changes()[0].removed().empty())
            removals.push_back(world.ticks());
    }
    CHECK(counts == std::vector<std::size_t>{10, 24, 43, 66, 95});
    CHECK(removals == std::vector<Tick>{7, 13, 17, 23, 27, 33, 37, 43, 47, 53, 57});
    CHECK(count(world, "apex") == 10);
    CHECK(count_set(world, "thick") == 68);
    CHECK(branch_lengths(world) ==
          std::vector<long>{1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 6, 5, 4, 4, 3, 2, 1, 1});
    CHECK(limbs(world)[0]->laterals()[0].heading().x == Near{-std::sqrt(0.75)});
    CHECK(limbs(world)[0]->next()->laterals()[0].heading().x == Near{std::sqrt(0.75)});
}

TEST_CASE("mesotonic: a signal faster than the apex overtakes it and is lost") {
    // Internode n is born in step 5 (n - 1), and the signal is due there in step 2 n.
    const World world = grow_shipped("mesotonic", {.set = {{"main_plastochron", "5"}, {"main_delay", "2"}}});
    CHECK(count_set(world, "thick") == 1);
    CHECK(count(world, "apex") == 13);
}

std::vector<int> woken_at(const World& world) {
    std::vector<int> levels;
    for (const Limb* limb : limbs(world)) {
        if (limb->is_lateral() && limb->is("tissue")) levels.push_back(limb->parent()->level());
    }
    return levels;
}

TEST_CASE(
    "apical-dominance: an intact apex keeps the buds dormant; after a cut the nearest wakes and holds back "
    "the rest") {
    const World intact = grow_shipped("apical-dominance", {.until = 80, .set = {{"cut_time", "0"}}});
    CHECK(count(intact, "bud") == 8);
    CHECK(woken_at(intact).empty());
    CHECK(woken_at(grow_shipped("apical-dominance", {.until = 9.9})).empty());
    CHECK(woken_at(grow_shipped("apical-dominance", {.until = 80})) == std::vector{8});
    CHECK(woken_at(grow_shipped("apical-dominance", {.until = 80, .set = {{"cut_level", "5"}}})) ==
          std::vector{5});
}

TEST_CASE(
    "apical-dominance: with sources and decay off, buds wake from the top down and the auxin is conserved") {
    const auto total = [](const World& world) {
        double sum = 0;
        for (const Limb* limb : limbs(world))
            sum += limb->has("auxin") ? limb->get("auxin") * limb->length() : 0;
        return sum;
    };
    const SceneOptions off{.set = {{"production", "0"}, {"decay", "0"}, {"cut_time", "0"}}};
    const World world = grow_shipped("apical-dominance", off);
    CHECK(woken_at(world).size() > 5);
    CHECK(total(world) / total(plant_shipped("apical-dominance", off)) == Near{1, 1e-12});
}

}  // namespace
}  // namespace meristem::test
