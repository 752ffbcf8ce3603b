#include <meristem/framework/species.h>
#include <meristem/rules/radiation.h>

#include "support/worlds.h"

#include <fmt/format.h>

namespace meristem::test {
namespace {

std::string hedges(const std::string& light, const std::string& more = "") {
    return fmt::format(R"(
radiation: {{cell: 0.5, {}}}
species:
  bush:
    limbs: {{stem: {{length: 0.4, radius: 0.02, leaves: 5, leaf_size: 0.2}}}}
    start: {{kind: stem, sprout: {{kind: stem, count: 8, lateral: true, roll: 45 * index, pitch: 50}}}}
    rules: [{{type: radiation}}]
plants: {{species: bush, count: 400, spacing: 1}}
{})",
                       light, more);
}

const Radiation& radiation_of(const World& world) {
    return dynamic_cast<const Radiation&>(*world.find_system("radiation"));
}

std::size_t cells_traced_by(World& world, Tick ticks) {
    const std::size_t before = radiation_of(world).cost().cells_traced;
    world.run_to(world.ticks() + ticks);
    return radiation_of(world).cost().cells_traced - before;
}

TEST_CASE("a resting world under a steady sky is not traced, and no limb is written") {
    const char* years = "calendar: {start: 2023-01-01, unit: year}\nsite: {latitude: 50}";
    for (World& world : std::array{plant_yaml(hedges("sky: 1, beam: {zenith: 30}")),
                                   plant_yaml(hedges("sky: 1, beam: 1", years))}) {
        const std::uint64_t written = fired(world, "rule 1");
        CHECK(written == 3600);
        CHECK(cells_traced_by(world, 5) == 0);
        CHECK(fired(world, "rule 1") == written);
        CHECK(world.last_tick().visited == 0);
    }
}

TEST_CASE("a new brightness scales what limbs absorb, and traces nothing") {
    World world =
        plant_yaml(hedges("sky: 'if(time < 2, 1, 3)', beam: {light: 'if(time < 2, 2, 6)', zenith: 30}"));
    const std::vector<double> dim = values(world, "absorbed");
    CHECK(cells_traced_by(world, 3) == 0);
    const std::vector<double> bright = values(world, "absorbed");
    for (std::size_t i = 0; i < dim.size(); i += 97) CHECK(bright[i] / dim[i] == Near{3, 1e-12});
}

TEST_CASE("a cut retraces its own cells, and leaves the light of a world that was planted so") {
    const std::string scene = hedges("sky: 1, leaves: {reflect: 0.1, transmit: 0.1}");
    World world = plant_yaml(scene);
    const std::size_t all = radiation_of(world).cost().cells_traced;
    const std::vector<double> shaded = values(world, "absorbed");
    world.remove_plant(PlantId{399});
    CHECK(cells_traced_by(world, 1) < all / 100);
    CHECK(values(world, "absorbed")[398 * std::size_t{9} + 1] > shaded[398 * std::size_t{9} + 1]);

    World fresh(world.settings());
    const Species bush = Scene::parse(scene, builtin_registry()).species("bush");
    for (const Plant* plant : world.plants()) {
        if (plant->size() > 0) fresh.add_plant(bush, plant->position());
    }
    fresh.add_system("radiation",
                     std::make_unique<Radiation>(RadiationSettings{.cell = 0.5, .leaves = {0.1, 0.1}}));
    fresh.settle();
    CHECK(values(fresh, "absorbed") == values(world, "absorbed"));
}

TEST_CASE("a new colour moves no light, but a new size of leaf does") {
    World world = plant_yaml(hedges("sky: 1"));
    Plant& plant = first_plant(world);
    plant.edit(plant.root()->id()).set_leaf_colour({1, 0, 0});
    CHECK(cells_traced_by(world, 1) == 0);
    const double before = plant.root()->get("absorbed");
    plant.edit(plant.root()->id()).scale_leaves(0.5);
    CHECK(cells_traced_by(world, 1) > 0);
    CHECK(plant.root()->get("absorbed") < before / 2);
}

TEST_CASE("the world's sun is that of its beam, and settings made in code are checked") {
    CHECK_FALSE(plant_yaml(hedges("sky: 1")).sun());
    const Vec3 sun = plant_yaml(hedges("beam: {zenith: 60, azimuth: 90}")).sun().value_or(Vec3{});
    CHECK(distance(sun, {std::sqrt(0.75), 0.5, 0}) == Near{0});
    CHECK(error_of([] { Radiation({.beam = BeamSettings{.zenith = 95}}); }) ==
          Mentions{"zenith must be from 0 to 89"});
}

}  // namespace
}  // namespace meristem::test
