#include <meristem/framework/rule_builder.h>
#include <meristem/framework/snapshot.h>
#include <meristem/framework/world_system.h>

#include "support/process.h"
#include "support/worlds.h"

#include <fmt/format.h>

namespace meristem::test {
namespace {

// A tank that fills by a scene's setting. Each limb senses its level, and that above its own tip.
class Tank final : public WorldSystem {
public:
    double inflow = 1.0;
    double height = 0.0;

    static void describe(SystemType<Tank>& type) {
        type.setting("inflow", &Tank::inflow, "", -100, 100);
        type.value("depth");
        type.total("level", &Tank::level);
    }
    [[nodiscard]] double level() const { return height; }

    void add_plant(PlantView plant, WorldView& /*world*/) override { last_plant_ = plant.plant().id(); }
    void run(Phase phase, WorldView& world) override {
        if (phase == Phase::before_rules) height += inflow * world.dt();
        if (height < 0) throw InvalidInput("it has run dry");
        const std::optional<PlantView> plant = world.plant(last_plant_);
        if (phase != Phase::refresh || !plant) return;
        for (const Limb& limb : plant->plant().limbs())
            plant->set(world.value(*plant, "depth"), limb.id().slot, height - limb.tip().y);
    }
    void save(ArchiveWriter& out, WorldView& /*world*/) override { out(height); }
    void restore(ArchiveReader& in, WorldView& /*world*/) override { in(height); }
    void draw(std::vector<Part>& parts) const override {
        parts.push_back({.form = Form::box, .length = height, .radius = 1});
    }

private:
    PlantId last_plant_{};
};

Registry with_tank() {
    Registry registry = builtin_registry();
    registry.add_system<Tank>("tank");
    return registry;
}

std::string tank_scene(const std::string& top,
                       const std::string& rules = "[{set: {u: tank.depth, v: parent.tank.depth}}]") {
    return top + "\n" + cell_scene("{kind: cell, repeat: 2, length: 1}", rules);
}

TEST_CASE("a scene's key sets a system up, expressions read its values, and measures its totals") {
    const Scene scene =
        Scene::parse(tank_scene("params: {rain: 1.5}\ntank: {inflow: 2 * rain}"), with_tank());
    World world = scene.create_world();
    world.run_to(4);
    // Rules see the level as the last refresh left it, after three ticks.
    CHECK(values(world, "u") == std::vector{8.0, 7.0});
    CHECK(values(world, "v") == std::vector{0.0, 8.0});
    REQUIRE(scene.has_measures());
    CHECK(scene.measure(world).front().label() == "tank.level");
    CHECK(scene.measure(world).front().value == 12);
    CHECK(world.scenery().back().length == 12);
    CHECK(scene.measure(scene.create_world()).front().value == 0);
}

TEST_CASE("a system's state is hashed, saved, and handed on when an event changes its settings") {
    const std::string top = "params: {rain: 1}\ntank: {inflow: rain}\nevents: [{tick: 5, set: {rain: 10}}]";
    const Scene scene = Scene::parse(tank_scene(top), with_tank());
    World whole = scene.create_world();
    whole.run_to(8);
    CHECK(scene.measure(whole).front().value == 5 + 30);
    const TemporaryFolder folder;
    for (const Tick tick : {0, 3, 5, 6}) {
        World half = scene.create_world();
        half.run_to(tick);
        save_snapshot(scene, half, folder.path("half.meristem"));
        World resumed = Scene::load(folder.path("half.meristem"), with_tank()).create_world();
        resumed.run_to(8);
        CHECK(resumed.hash() == whole.hash());
    }
    const std::uint64_t before = whole.hash();
    dynamic_cast<Tank&>(*whole.find_system("tank")).height += 1;
    CHECK(whole.hash() != before);
}

TEST_CASE("a system that is registered but not used changes nothing") {
    World world = Scene::load("shade-tree", with_tank()).create_world();
    world.run_to(6);
    CHECK(world.hash() == grow_shipped("shade-tree", {.ticks = 6}).hash());
    CHECK(world.find_system("tank") == nullptr);
}

TEST_CASE("mistakes with systems name their file, line and cause") {
    const auto failure = [](const std::string& text) {
        return error_of([&] { Scene::parse(text, with_tank()).create_world().tick(); });
    };
    CHECK(failure(tank_scene("tank: {inflw: 1}")) == Mentions{"scene:1:8: unknown key 'inflw' in 'tank'"});
    CHECK(failure(tank_scene("tank: {inflow: 101}")) == Mentions{"scene:1:16: inflow must be at most 100"});
    CHECK(failure(tank_scene("tank: {inflow: -1}")) ==
          Mentions{"scene:1:7: system 'tank' in tick 1: it has run dry"});
    CHECK(failure(tank_scene("tank:")) == "no error");
    CHECK(failure(tank_scene("")) == Mentions{"'tank.depth' needs the key 'tank' at the top of the scene"});
    CHECK(failure(tank_scene("tank:", "[{set: {u: tank.dept}}]")) == Mentions{"did you mean 'depth'"});
    CHECK(failure(tank_scene("tank:", "[{set: {u: parent.tank.dept}}]")) ==
          Mentions{"did you mean 'tank.depth'"});
    CHECK(failure(tank_scene("tank:", "[{set: {tank.depth: 1}}]")) == Mentions{"cannot be set"});
    for (const char* name : {"tank", "light", "parent", "two words"})
        CHECK(error_of([&] { with_tank().add_system<Tank>(name); }) == Mentions{fmt::format("'{}'", name)});
}

TEST_CASE("a program's own system has to be given again to resume") {
    const Scene scene = Scene::parse(tank_scene("", "[]"), with_tank());
    World world = scene.create_world();
    world.add_system("tank", std::make_unique<Tank>());
    CHECK(error_of([&] { world.add_system("tank", std::make_unique<Tank>()); }) ==
          Mentions{"already has a system"});
    world.run_to(3);
    const TemporaryFolder folder;
    save_snapshot(scene, world, folder.path("own.meristem"));
    const Scene saved = Scene::load(folder.path("own.meristem"), with_tank());
    CHECK(error_of([&] { std::ignore = saved.create_world(); }) ==
          Mentions{"system 'tank' was added by a program"});
    CHECK(saved.create_world({.systems = {{"tank", [] { return std::make_unique<Tank>(); }}}}).hash() ==
          world.hash());
}

struct HookLog final : PlantData {
    void on_born(PlantView /*plant*/, Slot /*limb*/, Slot source) override {
        text += source == ground ? "branch " : "born ";
    }
    void on_split(PlantView /*plant*/, Slot /*lower*/, Slot /*upper*/, double kept) override {
        text += fmt::format("split:{} ", kept);
    }
    void on_shortened(PlantView /*plant*/, Slot /*limb*/, double kept) override {
        text += fmt::format("stub:{} ", kept);
    }
    void on_removed(PlantView /*plant*/, Slot /*limb*/, Removal how) override {
        text += std::array{"cut ", "alone ", "detached "}[static_cast<std::size_t>(how)];
    }
    Arrival on_detached(PlantView /*plant*/, std::span<const Slot> /*branch*/) override {
        return [](PlantView plant, std::span<const Slot> slots) {
            plant.data<HookLog>().text = fmt::format("arrived:{}", slots.size());
        };
    }

    std::string text;
};

class Onlooker final : public WorldSystem {
public:
    void add_plant(PlantView plant, WorldView& world) override {
        logs.push_back(&plant.data<HookLog>().text);
        world.watch(plant, {plant.find_attribute("u").value()});
        for (const SystemRequest<int>& request : plant.requests<int>())
            requests.emplace_back(*request.settings, request.kinds.size());
    }
    void run(Phase phase, WorldView& world) override {
        phases.push_back(phase);
        if (phase != Phase::end_of_tick) return;
        changed = 0;
        world.for_each_change(
            [&](PlantView /*plant*/, std::span<const Slot> slots) { changed += slots.size(); });
    }

    std::vector<const std::string*> logs;
    std::vector<Phase> phases;
    std::vector<std::pair<int, std::size_t>> requests;
    std::size_t changed = 0;
};

Onlooker& add_onlooker(World& world) {
    return dynamic_cast<Onlooker&>(world.add_system("onlooker", std::make_unique<Onlooker>()));
}

TEST_CASE("a system runs in each phase, and is told only of the limbs that changed in what it watches") {
    World world = plant_yaml(
        cell_scene("{kind: cell, repeat: 10}",
                   "[{when: tick == 3 and level == 2, set: {u: 1}}, {when: tick == 4, set: {v: 1}},"
                   " {when: tick == 5 and level == 8, set: {length: 2}}, {when: tick == 6 and level == 9, "
                   "remove: branch}]"));
    const Onlooker& onlooker = add_onlooker(world);
    std::vector<std::size_t> changed;
    for (int tick = 1; tick <= 7; ++tick) {
        world.tick();
        changed.push_back(onlooker.changed);
    }
    CHECK(changed == std::vector<std::size_t>{10, 0, 1, 0, 3, 2, 0});
    CHECK(std::ranges::equal(std::span(onlooker.phases).first(5),
                             std::array{Phase::refresh, Phase::before_rules, Phase::after_rules,
                                        Phase::refresh, Phase::end_of_tick}));
}

TEST_CASE("a plant's data hears of births, splits, cuts and detachments") {
    World world = plant_yaml(cell_scene("{kind: cell, repeat: 6}", "[]"));
    const Onlooker& onlooker = add_onlooker(world);
    Plant& plant = first_plant(world);
    std::vector<LimbId> ids;
    for (const Limb& limb : plant.limbs()) ids.push_back(limb.id());
    plant.sprout(ids[0], {.kind = "cell", .lateral = true});
    plant.split(ids[0], 0.25);
    plant.remove_limb(ids[1]);
    plant.detach(ids[4]);
    plant.cut(ids[2], 0.5);
    CHECK(*onlooker.logs.at(0) == "branch born split:0.25 alone detached detached cut stub:0.5 ");
    CHECK(*onlooker.logs.at(1) == "arrived:2");
}

class LateEditor final : public WorldSystem {
    void run(Phase phase, WorldView& world) override {
        if (phase != Phase::end_of_tick || world.tick() != 5) return;
        const PlantView plant = *world.plant(PlantId{0});
        plant.set(core::length, plant.plant().root()->id().slot, 7);
    }
};

TEST_CASE("what a system does to a sleeping plant at the end of a tick reaches its poses in the next") {
    World world = plant_yaml(cell_scene("{kind: cell, repeat: 2, length: 1}", "[]"));
    world.add_system("late", std::make_unique<LateEditor>());
    world.run_to(6);
    CHECK(limbs(world).back()->tip().y == 8);
    CHECK(world.last_tick().moved == 2);
}

class AskOfSystem final : public CompiledRule {
    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        return builder.leave_to_system(7);
    }
};

TEST_CASE("a rule's request reaches systems with its kinds, those derived later too") {
    Species species =
        Scene::parse(cell_scene("{kind: cell}", "[]"), builtin_registry()).all_species().front();
    species.add_rule("ask", std::make_shared<AskOfSystem>(), {"bud"})
        .add_kind({.name = "eye", .extends = "bud"});
    World world;
    const Onlooker& onlooker = add_onlooker(world);
    world.add_plant(species);
    CHECK(onlooker.requests == std::vector<std::pair<int, std::size_t>>{{7, 2}});
}

}  // namespace
}  // namespace meristem::test
