#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/offscreen.h>
#include <meristem/viewer/world_node.h>

#include "support/pictures.h"
#include "support/process.h"
#include "support/random_scene.h"
#include "support/worlds.h"

#include <map>
#include <set>

namespace meristem::test {
namespace {

using detail::describe_changes;
using detail::WorldSceneGraph;

std::size_t transforms_in_change_set(const World& world) {
    std::set<LimbId> changed;
    for (const PlantChanges& changes : world.changes()) {
        for (const auto& ids : {changes.born(), changes.moved(), changes.reshaped()})
            changed.insert(ids.begin(), ids.end());
    }
    return changed.size();
}

using Contents = std::map<detail::Style, std::multiset<detail::InstanceData>>;

Contents contents(WorldSceneGraph& picture) {
    prepare(picture);
    Contents all;
    for (const detail::PlantDrawable* figure : picture.figures()) {
        for (const detail::Instances& batch : figure->geometry().batches()) {
            for (const detail::InstanceData& piece : batch.contents()) all[batch.style()].insert(piece);
        }
    }
    return all;
}

Contents contents(WorldSceneGraph&& picture) {
    return contents(picture);
}

TEST_CASE("a frame writes the transforms in the change set, and none at rest") {
    World world = plant_shipped("davison", {.set = {{"leaf_chance", "0.5"}}});
    WorldSceneGraph picture;
    std::size_t written = picture.apply(describe_changes(world));
    prepare(picture);
    CHECK(written == 5);
    bool recoloured_only = false;
    while (world.ticks() < 120) {
        world.tick();
        written = picture.apply(describe_changes(world));
        REQUIRE(written == transforms_in_change_set(world));
        recoloured_only = recoloured_only || (written == 0 && !world.changes().empty());
    }
    CHECK(recoloured_only);
    CHECK(written == 0);
    CHECK_FALSE(contents(picture)[detail::Style::blade].empty());
    CHECK(contents(picture) == contents(from_scratch(world)));
}

TEST_CASE("only the chunks of changed limbs are uploaded") {
    World world = grow_shipped("orchard", {.set = {{"trees", "5"}}});
    WorldSceneGraph picture = from_scratch(world);
    std::vector<unsigned> before = upload_counts(picture);
    REQUIRE(before.size() == 5);
    world.tick();
    picture.apply(describe_changes(world));
    CHECK(upload_counts(picture) == before);

    const LimbId twig = limbs(world).back()->id();
    world.plant(twig.plant).edit(twig).scale(2);
    world.tick();
    CHECK(picture.apply(describe_changes(world)) == 1);
    CHECK(upload_counts(picture).back() > before.back());
    before.back() = upload_counts(picture).back();
    CHECK(upload_counts(picture) == before);
}

TEST_CASE("after random growth and cuts, the updated picture holds what one built from scratch holds") {
    check_property(100, 500, [](Dice& dice) -> std::string {
        std::string scene = random_scene(dice);
        World world = plant_yaml(scene, {.max_limbs = 1'000'000});
        WorldSceneGraph picture = from_scratch(world);
        while (world.ticks() < 25 && world.limb_count() < 400) {
            while (dice.one_in(3)) random_edit(dice, world);
            world.tick();
            if (picture.apply(describe_changes(world)) != transforms_in_change_set(world)) return scene;
        }
        return contents(picture) == contents(from_scratch(world)) ? "" : scene;
    });
}

TEST_CASE("so it does for trees whose wood thickens, dies and is cut, though neighbours share their curves") {
    for (const char* name : {"pinus-sylvestris", "apple"}) {
        World world = plant_shipped(name);
        WorldSceneGraph picture = from_scratch(world);
        for (std::size_t year = 1; year <= 9; ++year) {
            const std::vector<const Limb*> all = limbs(world);
            if (year > 4) first_plant(world).cut(all[all.size() / 4 + year]->id(), year % 2 == 0 ? 0.0 : 0.5);
            world.tick();
            REQUIRE(picture.follow(world) == transforms_in_change_set(world));
            REQUIRE(contents(picture) == contents(from_scratch(world)));
        }
    }
}

TEST_CASE("a parameter that changes a species' look reaches the picture, and writes no transforms") {
    World world = plant_yaml(R"(
params: {leaf: 0.2}
species: {s: {look: {leaf_length: leaf}, start: {kind: woody_stem, leaves: 3, leaf_size: 0.3}}}
events: [{tick: 1, set: {leaf: 0.05}}]
)");
    WorldSceneGraph picture = from_scratch(world);
    const Contents before = contents(picture);
    while (world.ticks() < 2) {
        world.tick();
        CHECK(picture.follow(world) == 0);
    }
    CHECK(contents(picture) != before);
    CHECK(contents(picture) == contents(from_scratch(world)));
}

TEST_CASE("edits between a tick and the reading of its changes leave the picture right after the next") {
    std::size_t cut_after_changing = 0;
    check_property(100, 500, [&](Dice& dice) -> std::string {
        std::string scene = random_scene(dice);
        World world = plant_yaml(scene, {.max_limbs = 1'000'000});
        const auto edit = [&] {
            while (dice.one_in(2)) random_edit(dice, world);
        };
        edit();
        WorldSceneGraph picture = from_scratch(world);
        edit();
        while (world.ticks() < 12 && world.limb_count() < 400) {
            world.tick();
            const std::size_t listed = transforms_in_change_set(world);
            edit();
            cut_after_changing += listed - picture.follow(world);
        }
        world.settle();
        picture.follow(world);
        return contents(picture) == contents(from_scratch(world)) ? "" : scene;
    });
    CHECK(cut_after_changing > 0);
}

TEST_CASE("a change set names no limb that has been cut since, nor one that has taken its slot") {
    World world = plant_yaml(cell_scene("{kind: stem, repeat: 3}", "[{set: {length: length + 1}}]"));
    const osg::ref_ptr<WorldNode> node = new WorldNode(world);
    Renderer renderer({32, 32});
    renderer.draw(world);
    world.tick();
    const std::vector<LimbId> grown = world.changes().at(0).moved();
    REQUIRE(grown.size() == 3);
    first_plant(world).cut(grown[1]);
    first_plant(world).sprout(grown[0], {.kind = "stem"});
    CHECK(world.changes().at(0).moved() == std::vector{grown[0]});
    node->follow(world);
    CHECK(renderer.draw_changes(world).transforms_written == 1);
    world.settle();
    CHECK(world.changes().at(0).removed().size() == 2);
    CHECK(world.changes().at(0).born().size() == 1);
}

TEST_CASE("a cylinder that a program added is still one after a snapshot") {
    const Scene scene = Scene::parse(cell_scene("{kind: stem}", "[]"), builtin_registry());
    World world = scene.create_world();
    world.add_prop({.form = Form::cylinder, .length = 2, .radius = 1});
    world.add_prop({.form = Form::tube, .length = 2, .radius = 1});
    const TemporaryFolder folder;
    save_world(scene, world, folder.path("pot.meristem"));
    CHECK(plant_shipped(folder.path("pot.meristem")).props() == world.props());
}

TEST_CASE("an extrusion grows in the picture by each tick's triangles alone") {
    World world = plant_shipped("koch-growing", {.extrude = true});
    WorldSceneGraph picture = from_scratch(world);
    while (world.ticks() < 27) {
        const std::size_t before = picture.sheet().vertex_count();
        world.tick();
        const detail::SceneGraphUpdate update = describe_changes(world, world.changes(), "");
        CHECK(update.sheet.value().first == before);
        picture.apply(update);
    }
    CHECK(picture.sheet().vertex_count() == 3 * 1017);
}

TEST_CASE("insects are drawn where they walk, and no longer once they are gone") {
    detail::Offscreen screen(320, 240);
    World world = plant_yaml(
        "{species: {s: {start: {kind: stem, repeat: 3}}}, "
        "insects: {ant: {strategy: tour, size: 0.6, release: {time: 1}}}}");
    WorldSceneGraph picture = from_scratch(world);
    const auto after = [&](Tick tick) {
        while (world.ticks() < tick) {
            world.tick();
            picture.apply(describe_changes(world));
            CHECK(contents(picture) == contents(from_scratch(world)));
        }
        return pixels(screen, picture);
    };
    const Pixels bare = after(0);
    const Pixels low = after(2);
    CHECK(differences(low, bare) > 300);
    CHECK(differences(after(3), low) > 300);
    CHECK(differences(after(9), bare) == 0);
}

TEST_CASE("after random growth and cuts, it also draws the same pixels") {
    detail::Offscreen screen(320, 240);
    World world = plant_shipped("stochastic-tree");
    WorldSceneGraph picture = from_scratch(world);
    Pixels before_cut;
    for (std::size_t tick = 1; tick <= 14; ++tick) {
        before_cut = pixels(screen, picture);
        const std::vector<const Limb*> all = limbs(world);
        if (tick > 5)
            first_plant(world).remove_branch(all[all.size() / 3 + tick * 7919 % (all.size() / 2)]->id());
        world.tick();
        picture.apply(describe_changes(world));
    }
    const Pixels updated = pixels(screen, picture);
    WorldSceneGraph rebuilt = from_scratch(world);
    // Where two surfaces lie at one depth, the order of drawing decides.
    CHECK(differences(updated, pixels(screen, rebuilt)) < 60);
    CHECK(differences(updated, before_cut) > 3000);
}

TEST_CASE("between ticks the picture blends from the last state to the new one") {
    // The tall limb keeps the camera still.
    const std::string start =
        "[{kind: stem, length: 4, radius: 2}, {kind: cell, length: 2.2, radius: 0.3, pitch: -60, colour: "
        "white}]";
    const auto scene = [&](double turn) {
        return cell_scene(start, "[{for: cell, set: {turn: " + std::to_string(turn) + ", pitch: -60}}]") +
               "plants: {species: test}";
    };
    detail::Offscreen screen(200, 200);
    World world = plant_yaml(scene(20));
    WorldSceneGraph picture = from_scratch(world);
    picture.set_progress(1);
    const auto frame = [&](WorldSceneGraph& shown, float progress) {
        shown.set_progress(progress);
        return pixels(screen, shown);
    };
    const Pixels before = frame(picture, 1);
    world.tick();
    picture.apply(describe_changes(world));
    const Pixels after = frame(picture, 1);
    REQUIRE(differences(before, after) > 200);
    CHECK(differences(frame(picture, 0), before) < 10);
    WorldSceneGraph halfway = from_scratch(grow_yaml(scene(10), {.ticks = 1}));
    CHECK(differences(frame(picture, 0.5), frame(halfway, 1)) < 10);

    world.tick();
    picture.apply(describe_changes(world));
    CHECK(differences(frame(picture, 0), after) == 0);
}

TEST_CASE("colouring by an attribute follows its changes, and writes no transforms") {
    const std::string rules = "[{for: cell, when: level == 1, set: {u: u + 5}}]";
    World world = plant_yaml(cell_scene(
        "{kind: cell, radius: 0.4, u: 1, sprout: {kind: cell, radius: 0.4, u: 3, sprout: {kind: bud}}}",
        rules));
    detail::prepare_colouring(world, "u");
    WorldSceneGraph picture("u");
    picture.add_all(world);
    detail::Offscreen screen(600, 300);
    const auto foot_is_yellow = [&] {
        const Pixels image = pixels(screen, picture);
        const std::size_t foot = std::size_t{3} * (90 * 600 + 300);
        return image[foot] > image[foot + 2] + 60;
    };
    CHECK(picture.value_range() == std::pair(1.0, 3.0));
    CHECK_FALSE(foot_is_yellow());
    world.tick();
    CHECK(picture.apply(describe_changes(world, "u")) == 0);
    CHECK(picture.value_range() == std::pair(3.0, 6.0));
    CHECK(foot_is_yellow());

    // The legend's scale runs from dark blue to yellow.
    const Pixels image = pixels(screen, picture);
    const auto legend = [&](std::size_t x, std::size_t channel) {
        return image[3 * (std::size_t{252} * 600 + x) + channel];
    };
    CHECK(legend(24, 2) > legend(24, 1) + 60);
    CHECK(legend(200, 1) > legend(200, 2) + 120);
    CHECK(error_of([&] { detail::prepare_colouring(world, "levle"); }) == Mentions{"did you mean 'level'"});
}

}  // namespace
}  // namespace meristem::test
