#include <meristem/framework/insect_species.h>
#include <meristem/framework/scene_files.h>
#include <meristem/framework/snapshot.h>
#include <meristem/framework/summary.h>

#include "support/process.h"
#include "support/random_scene.h"
#include "support/worlds.h"

#include <filesystem>

namespace meristem::test {
namespace {

struct Resumed {
    Scene scene;
    World world;
};

Resumed round_trip(const Scene& scene, const World& world, const SceneOptions& options = {}) {
    const TemporaryFolder folder;
    save_snapshot(scene, world, folder.path("world.meristem"));
    const Scene loaded = Scene::load(folder.path("world.meristem"), builtin_registry(), options);
    return {loaded, loaded.create_world()};
}

std::vector<std::uint64_t> tallies_of(const World& world) {
    std::vector<std::uint64_t> counts;
    for (const RuleTally& rule : world.rule_tallies())
        counts.insert(counts.end(), {rule.fired, rule.removed.limbs});
    return counts;
}

std::string snapshot_bytes(const TemporaryFolder& folder) {
    const Scene scene = Scene::load("shedding", builtin_registry());
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    save_snapshot(scene, world, folder.path("good.meristem"));
    return folder.read("good.meristem");
}

TEST_CASE("every shipped scene ends as an unbroken run does, after many round trips") {
    for (const ShippedScene& shipped : shipped_scenes()) {
        CAPTURE(shipped.name);
        SceneOptions options;
        if (shipped.path.parent_path().filename() == "workloads") options.ticks = 14;
        if (shipped.path.parent_path().filename() == "worlds") options.set = {{"trees", "10"}};
        if (shipped.path.parent_path().filename() == "measured") options.ticks = 16;
        const Scene scene = Scene::load(shipped.name, builtin_registry(), options);
        Resumed run{scene, scene.create_world()};
        for (Tick part = 0; part < 6; ++part) {
            run.world.run_to(scene.last_tick() * part / 6);
            const std::uint64_t before = run.world.hash();
            run = round_trip(run.scene, run.world);
            REQUIRE(run.world.hash() == before);
        }
        run.world.run_to(run.scene.last_tick());
        const World unbroken = grow_shipped(shipped.name, options);
        CHECK(run.world.hash() == unbroken.hash());
        CHECK(tallies_of(run.world) == tallies_of(unbroken));
    }
}

TEST_CASE("so does a random scene with random edits, saved in every tick") {
    int resumed_with_limbs = 0;
    check_property(60, 500, [&](Dice& dice) -> std::string {
        std::string text = random_scene(dice);
        const Scene scene =
            Scene::parse(text, builtin_registry(), {.max_limbs = 1'000'000, .sleep = !dice.one_in(4)});
        World world = scene.create_world();
        while (world.ticks() < 12 && world.limb_count() < 300) {
            while (dice.one_in(3)) random_edit(dice, world);
            Resumed copy = round_trip(scene, world);
            for (World* twin : {&world, &copy.world}) twin->run_to(twin->ticks() + 2);
            if (copy.world.hash() != world.hash()) return text;
            resumed_with_limbs += world.limb_count() > 0 ? 1 : 0;
        }
        return "";
    });
    CHECK(resumed_with_limbs > 200);
}

TEST_CASE("a resumed world has its poses, light and alarms, and lists its limbs as born") {
    const Scene scene = Scene::parse(R"(
species:
  s:
    limbs: {stem: {attributes: {light: 0}}}
    start: {kind: stem, repeat: 9, turn: 10}
    rules: [{type: light}, {when: age == 20, set: {radius: 1}}]
)",
                                     builtin_registry());
    World world = scene.create_world();
    world.run_to(5);
    World resumed = round_trip(scene, world).world;
    CHECK(limbs(resumed).back()->tip() == limbs(world).back()->tip());
    CHECK(resumed.light_at({0, 0, 0}) == world.light_at({0, 0, 0}));
    CHECK(world.light_at({0, 0, 0}) < 1);
    CHECK(resumed.changes()[0].born().size() == 9);
    resumed.tick();
    CHECK(resumed.last_tick().visited == 0);
    resumed.run_to(20);
    CHECK(values(resumed, "radius") == std::vector<double>(9, 1));
}

TEST_CASE("a snapshot holds the scene's other files, and the plants and insects that are still to come") {
    std::optional<TemporaryFolder> folder(std::in_place);
    folder->write("base.yaml",
                  "params: {pace: 1}\nspecies: {s: {start: {kind: stem}, rules: [{set: {length: length + "
                  "pace * rain}}]}}");
    folder->write("rain.csv", "time,rain\n0,1\n10,3\n");
    folder->write("places.csv", "x,z,time,until,pace\n1,2,0,8,1\n3,4,6,,2\n");
    folder->write("hill.pgm", std::string("P5 1 1 255\n\xff"));
    const std::string path = folder->write("scene.yaml", R"(
include: base.yaml
ticks: 10
conditions: {rain: {file: rain.csv}}
terrain: {image: hill.pgm, size: 10, height: 7}
plants: {species: s, file: places.csv}
insects: {ant: {strategy: random, release: {time: 3, count: 2, plant: 1}}}
)");
    const Scene scene = Scene::load(path, builtin_registry());
    World world = scene.create_world();
    world.run_to(4);
    folder.reset();
    World resumed = round_trip(scene, world).world;
    for (World* twin : {&world, &resumed}) twin->run_to(10);
    CHECK(resumed.hash() == world.hash());
    CHECK(living_plants(resumed) == 1);
    CHECK(resumed.plants()[1]->position() == Vec3{3, 7, 4});
    CHECK(resumed.insects().size() == 2);
}

TEST_CASE("a resumed run keeps its options, and can have other parameters") {
    const std::string text =
        "ticks: 8\nparams: {goal: 2}\nspecies: {s: {start: {kind: stem}, rules: [{when: length < goal, set: "
        "{length: length + 1}}]}}";
    const Scene scene =
        Scene::parse(text, builtin_registry(), {.seed = 9, .ticks = 20, .set = {{"goal", "3"}}});
    World world = scene.create_world();
    world.run_to(5);
    const Scene same = round_trip(scene, world).scene;
    CHECK(same.first_tick() == 5);
    CHECK(same.last_tick() == 20);
    CHECK(same.settings().seed == 9);
    CHECK(same.parameters()[0].value == 3);

    Resumed other = round_trip(scene, world, {.ticks = 12, .set = {{"goal", "6"}}});
    other.world.run_to(other.scene.last_tick());
    CHECK(values(other.world, "length")[0] == 6);
    CHECK(error_of([&] { return round_trip(scene, world, {.seed = 1}); }) ==
          Mentions{"keeps its seed, which is 9"});
    CHECK(error_of([&] { return round_trip(scene, world, {.ticks = 4}); }) == Mentions{"already at tick 5"});
}

TEST_CASE("a continuous run that stopped within a tick goes on to the exact time") {
    std::string end;
    SUBCASE("at a time") {
        end = "until: 3\ndt: 0.4\n";
    }
    SUBCASE("after so many ticks") {
        end = "ticks: 6\ndt: 0.5\n";
    }
    const std::string text =
        end + "species: {s: {start: {kind: stem}, rules: [{type: continuous, rate: {length: length}}]}}";
    const Scene scene = Scene::parse(text, builtin_registry(), {.until = 1.1});
    World world = scene.create_world();
    world.run_to(scene.last_tick());
    Resumed run = round_trip(scene, world);
    run.world.run_to(run.scene.last_tick());
    CHECK(run.world.time() == 3);
    CHECK(values(run.world, "length")[0] == Near{std::exp(3), 1e-8});
}

TEST_CASE("a program gives again the species that it made") {
    const TemporaryFolder folder;
    const InsectSpecies ant(builtin_registry(), {.name = "ant"});
    World world({.seed = 5, .dt = 0.5});
    world.add_insect(ant, world.add_plant(bare_stem(), {1, 2, 3}).root()->id(), 0.5);
    world.add_prop({.form = Form::box, .length = 2, .radius = 1});
    world.tick();
    save_snapshot(world, folder.path("own.meristem"));
    const Scene scene = Scene::load(folder.path("own.meristem"), builtin_registry());
    CHECK(error_of([&] { return scene.create_world(); }) == Mentions{"was made by a program"});
    const World resumed = scene.create_world({.species = {bare_stem()}, .insects = {ant}});
    CHECK(resumed.hash() == world.hash());
    CHECK(resumed.props() == world.props());
}

TEST_CASE("a snapshot with any byte changed, or cut short anywhere, is refused") {
    const TemporaryFolder folder;
    const std::string good = snapshot_bytes(folder);
    const auto refusal = [&](const std::string& bytes) {
        return error_of([&] {
            return Scene::load(folder.write("bad.meristem", bytes), builtin_registry()).create_world();
        });
    };
    REQUIRE(refusal(good) == "no error");
    for (std::size_t place = 0; place < good.size(); ++place) {
        std::string changed = good;
        changed[place] = static_cast<char>(changed[place] ^ 0x10);
        REQUIRE(refusal(changed) == Mentions{"bad.meristem: "});
        REQUIRE(refusal(good.substr(0, place)) == Mentions{"damaged"});
    }
    CHECK(refusal(good + "more") == Mentions{"damaged"});
    std::string newer = good;
    newer[12] = 3;
    CHECK(refusal(newer) == Mentions{"format version 3, but this Meristem reads only up to 2"});
}

// Each file is the scene beside it, saved halfway by the release that brought in its format. Never make them
// again.
TEST_CASE("snapshots of every earlier format open, and go on as their scenes do") {
    int files = 0;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(MERISTEM_SOURCE_DIR "/tests/snapshots")) {
        if (entry.path().extension() != ".meristem") continue;
        CAPTURE(entry.path());
        const World resumed = grow_shipped(entry.path().string());
        const World grown =
            grow_shipped(std::filesystem::path(entry.path()).replace_extension(".yaml").string());
        REQUIRE(resumed.limb_count() == grown.limb_count());
        // Not by the hash, since another machine's sines may round otherwise.
        const std::vector<const Limb*> theirs = limbs(grown);
        CHECK(std::ranges::equal(limbs(resumed), theirs, [](const Limb* a, const Limb* b) {
            return a->id() == b->id() && a->kind() == b->kind() && a->tip() == NearPoint{b->tip(), 1e-7} &&
                   a->radius() == Near{b->radius(), 1e-7};
        }));
        CHECK(std::ranges::equal(resumed.insects(), grown.insects(), [](const Insect* a, const Insect* b) {
            return a->position() == NearPoint{b->position(), 1e-7} && a->energy == Near{b->energy, 1e-7};
        }));
        ++files;
    }
    CHECK(files >= 7);
}

}  // namespace
}  // namespace meristem::test
