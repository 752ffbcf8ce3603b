#include <meristem/framework/inspection.h>
#include <meristem/framework/laboratory.h>

#include "support/dice.h"
#include "support/process.h"
#include "support/worlds.h"

#include <regex>

namespace meristem::test {
namespace {

const std::string forking_bush = R"(ticks: 12
params: {spread: {default: 30, min: 0, max: 90}, bushes: 1}
species:
  bush:
    limbs: {twig: {extends: stem, length: 0.2}}
    start: {kind: stem, length: 0.2}
    rules:
      - {name: lengthen, when: age < 4, set: {length: length + 0.2}}
      - name: fork
        when: (age == 2 and level < 6) or wounds > 0
        set: {wounds: 0}
        sprout: {kind: twig, count: 2, roll: 180 * index + uniform(0, 90), turn: spread}
plants: {species: bush, count: bushes, layout: row}
)";

constexpr HistorySettings every_tick{.worth_keeping = std::chrono::seconds(0)};

World& arrive(Laboratory& lab) {
    while (lab.goal()) lab.tick();
    return lab.world();
}

World& at_tick(Laboratory& lab, Tick tick) {
    lab.seek(tick);
    return arrive(lab);
}

struct Bench {
    void edit(const std::string& before, const std::string& after) {
        folder.write("bush.yaml", std::regex_replace(folder.read("bush.yaml"), std::regex(before), after));
        lab.reload();
        arrive(lab);
    }
    [[nodiscard]] std::string news() { return lab.take_notice().value_or(Notice{}).text; }
    [[nodiscard]] std::uint64_t hash_saved_as(const std::string& name, const SceneOptions& options = {}) {
        lab.save(folder.path(name));
        CHECK(news() == "Wrote " + folder.path(name));
        return grow_shipped(folder.path(name), options).hash();
    }

    TemporaryFolder folder;
    std::string file = folder.write("bush.yaml", forking_bush);
    Laboratory lab{Scene::load(file, builtin_registry()), every_tick};
};

TEST_CASE("going back and forth in time gives the worlds of a plain run, within the memory budget") {
    const Scene scene = Scene::load("aphids", builtin_registry());
    for (const std::size_t budget : {0U, 60'000U, 1U << 30U}) {
        Laboratory lab(scene, {budget, std::chrono::seconds(0)});
        for (const Tick tick : {40, 3, 39, 20, 21, 0, 33}) {
            CHECK(at_tick(lab, tick).hash() == grow_shipped("aphids", {.ticks = tick}).hash());
            CHECK(lab.timeline().history_bytes() <= budget);
        }
        CHECK((lab.timeline().kept_ticks().size() == 40) == (budget == 1U << 30U));
        CHECK(lab.timeline().kept_ticks().empty() == (budget == 0));
    }
}

TEST_CASE_FIXTURE(Bench, "undo gives the world as it would have been, and redo the other") {
    const std::size_t before = at_tick(lab, 6).limb_count();
    lab.act(CutLimb{{PlantId{0}, Serial{2}}});
    // It bore two, which bore two each.
    CHECK(lab.world().limb_count() == before - 7);
    const std::uint64_t pruned = at_tick(lab, 10).hash();
    lab.undo();
    CHECK(arrive(lab).hash() == grow_yaml(forking_bush, {.ticks = 10}).hash());
    lab.redo();
    CHECK(arrive(lab).hash() == pruned);

    at_tick(lab, 3);
    lab.act(AddPlant{"bush", {3, 0, 0}});
    CHECK(lab.timeline().experiment()->events.size() == 1);
    lab.undo();
    CHECK(at_tick(lab, 10).hash() == pruned);
}

TEST_CASE_FIXTURE(Bench, "a drag of a slider is one step, and at the start it reaches the planting too") {
    at_tick(lab, 2);
    for (const char* value : {"40", "50", "60"}) lab.act(SetParameters{{{"spread", value}}}, *value != '4');
    CHECK(values(at_tick(lab, 4), "turn") == std::vector<double>{0, 30, 30, 60, 60, 60, 60});
    lab.regrow();
    CHECK(arrive(lab).hash() == grow_yaml(forking_bush, {.ticks = 4, .set = {{"spread", "60"}}}).hash());
    lab.undo();
    lab.undo();
    CHECK(lab.to_undo().empty());
    at_tick(lab, 0);
    lab.act(SetParameters{{{"bushes", "3"}}});
    CHECK(arrive(lab).plants().size() == 3);
    lab.act(SetParameters{{{"spread", "100"}}});
    CHECK(news() == "spread must be at most 90, but is 100");
}

TEST_CASE_FIXTURE(Bench, "a reload acts in place, regrows where it must, and survives an error") {
    const LimbId root = first_plant(at_tick(lab, 5)).root()->id();
    const std::uint64_t before = lab.world().hash();
    edit("age < 4", "age < 40");
    CHECK(lab.world().hash() == before);
    CHECK(at_tick(lab, 7).find(root)->length() == Near{0.2 * (1 + 3 + 2)});

    edit("age < 40", "agee < 40");
    CHECK(news() == Mentions{"bush.yaml:8:32: unknown"});
    CHECK(at_tick(lab, 8).find(root)->length() == Near{0.2 * (1 + 3 + 3)});
    edit("agee", "age");
    CHECK(hash_saved_as("replay.yaml") == lab.world().hash());

    edit("twig", "shoot");
    CHECK(news() == Mentions{"regrown from the start, because kind 'twig' is gone"});
    CHECK(lab.world().hash() == grow_shipped(file, {.ticks = 8}).hash());
    edit("count: bushes", "count: 2");
    CHECK(lab.world().plants().size() == 2);
    CHECK(count(grow_shipped(folder.path("replay.yaml")), "twig") > 0);
}

TEST_CASE_FIXTURE(Bench, "what a restart or another scene takes away is named, and counts as unsaved") {
    at_tick(lab, 6);
    lab.act(CutLimb{{PlantId{0}, Serial{2}}});
    lab.act(CutLimb{{PlantId{0}, Serial{3}}, 0.5});
    lab.act(AddPlant{"bush", {3, 0, 0}});
    std::string expected = "Gone: 2 cuts and 1 added plant.";
    SUBCASE("regrowing") {
        lab.regrow();
    }
    SUBCASE("restarting") {
        lab.restart();
    }
    SUBCASE("a new seed") {
        lab.restart(5);
    }
    SUBCASE("opening") {
        lab.open([] { return Scene::parse(forking_bush, builtin_registry()); });
        expected = "not saved";
    }
    CHECK(arrive(lab).plants().size() == 1);
    CHECK(news() == Mentions{expected});
    CHECK(lab.has_unsaved_events());
    for (int step = 0; step < 4; ++step) lab.undo();
    CHECK_FALSE(lab.has_unsaved_events());
    for (int step = 0; step < 4; ++step) lab.redo();
    arrive(lab);
    CHECK(lab.has_unsaved_events());
    lab.save(folder.path("kept.yaml"));
    CHECK_FALSE(lab.has_unsaved_events());
}

// The file as it stands, run to tick 8 with these events.
std::uint64_t hash_with(const Bench& bench, const std::string& events) {
    return grow_yaml(bench.folder.read("bush.yaml") + "events: " + events, {.ticks = 8}).hash();
}

TEST_CASE_FIXTURE(Bench, "a change to the planting keeps the cuts, on the plants that they were made on") {
    at_tick(lab, 2);
    lab.act(AddPlant{"bush", {3, 0, 0}});
    at_tick(lab, 6);
    lab.act(CutLimb{{PlantId{0}, Serial{2}}});
    lab.act(CutLimb{{PlantId{1}, Serial{3}}});
    at_tick(lab, 8);
    edit("count: bushes", "count: 3");
    CHECK(news() == Mentions{"Kept: 2 cuts and 1 added plant."});
    CHECK(lab.world().hash() ==
          hash_with(*this,
                    "[{tick: 2, plant: {species: bush, at: [3, 0, 0]}}, {tick: 6, cut: {plant: 0, limb: 2}}, "
                    "{tick: 6, cut: {plant: 3, limb: 3}}]"));
    CHECK(lab.has_unsaved_events());
}

TEST_CASE_FIXTURE(Bench, "what a half-written file takes away comes back with the whole one") {
    at_tick(lab, 6);
    lab.act(CutLimb{{PlantId{0}, Serial{2}}});
    const std::uint64_t pruned = at_tick(lab, 8).hash();
    std::string half = forking_bush.substr(0, forking_bush.find("      - name: fork"));
    SUBCASE("with another planting") {}
    SUBCASE("with the same planting") {
        half = std::regex_replace(half, std::regex("twig"), "shoot") +
               forking_bush.substr(forking_bush.find("plants:"));
    }
    for (const auto& [text, said] :
         {std::pair(half, "Gone, since the plants have changed: 1 cut."), {forking_bush, "Kept: 1 cut."}}) {
        folder.write("bush.yaml", text);
        lab.reload();
        CHECK((arrive(lab).hash() == pruned) == (text == forking_bush));
        CHECK(news() == Mentions{said});
        CHECK(lab.has_unsaved_events());
    }
}

TEST_CASE_FIXTURE(Bench, "a reload in the past keeps what was done later") {
    at_tick(lab, 6);
    lab.act(CutLimb{{PlantId{0}, Serial{2}}});
    at_tick(lab, 1);
    edit("age < 4", "age < 5");
    CHECK(lab.world().ticks() == 1);
    CHECK(at_tick(lab, 8).hash() == hash_with(*this, "[{tick: 6, cut: {plant: 0, limb: 2}}]"));
}

TEST_CASE("saved work ends at its own tick, before or after its scene's end, also once restarted") {
    const TemporaryFolder folder;
    folder.write("bush.yaml", forking_bush);
    for (const Tick last : {3, 15}) {
        const std::string file =
            folder.write("work.yaml", "plays: bush.yaml\nuntil: 12\nticks: " + std::to_string(last));
        Laboratory lab(Scene::load(file, builtin_registry()));
        CHECK(lab.last_tick() == last);
        lab.restart(7);
        CHECK(lab.last_tick() == last);
    }
}

TEST_CASE_FIXTURE(Bench, "a value written in the file beats the slider's, which otherwise stays") {
    at_tick(lab, 1);
    lab.act(SetParameters{{{"spread", "70"}}});
    edit("age < 4", "age < 5");
    CHECK(values(at_tick(lab, 2), "turn").back() == 70);
    edit("default: 30", "default: 10");
    CHECK(values(at_tick(lab, 4), "turn").back() == 10);
}

TEST_CASE_FIXTURE(Bench, "a failing rule stops the world at the tick before, until it is mended") {
    at_tick(lab, 1);
    edit("length \\+ 0.2", "length - 0.3");
    CHECK(at_tick(lab, 9).ticks() == 2);
    CHECK(news() == Mentions{"rule 'lengthen' in tick 3"});
    CHECK(lab.failure());
    lab.act(SwitchRule{"bush", "lengthen", false});
    CHECK_FALSE(lab.failure());
    CHECK(at_tick(lab, 9).ticks() == 9);
}

TEST_CASE_FIXTURE(Bench, "saving refuses to replace the scene, and exports go by the extension") {
    lab.save(file);
    CHECK(news() == Mentions{"the scene reads it"});
    CHECK(folder.read("bush.yaml") == forking_bush);
    lab.save(folder.path("bush.glb"));
    CHECK(folder.read("bush.glb").starts_with("glTF"));
}

void act_at_random(Dice& dice, Bench& bench) {
    Laboratory& lab = bench.lab;
    const std::vector<const Limb*> all = limbs(lab.world());
    const LimbId id = all.empty() ? LimbId{} : all[dice.below(all.size())]->id();
    switch (dice.below(12)) {
        case 0: return lab.act(CutLimb{{id.plant, id.serial}, static_cast<double>(dice.below(3)) / 3});
        case 1: return lab.act(PlaceInsect{"bud-weevil", {id.plant, id.serial}, 0.1});
        case 2: return lab.act(AddPlant{"bush", {-0.1 * static_cast<double>(dice.below(30)), 0, 1e-7}});
        case 3: return lab.act(SetParameters{{{"spread", std::to_string(dice.below(100))}}});
        case 4: return lab.act(SwitchRule{"bush", "lengthen", dice.one_in(2)});
        case 5: return lab.undo();
        case 6: return lab.redo();
        case 7: return bench.edit("age < \\d", "age < " + std::to_string(dice.below(9)));
        case 8: return dice.one_in(2) ? lab.regrow() : lab.restart(dice.below(9));
        case 9:
            lab.save(bench.folder.path("on-the-way.meristem"));
            return lab.open(
                [&] { return Scene::load(bench.folder.path("on-the-way.meristem"), builtin_registry()); });
        default: return lab.seek(static_cast<Tick>(dice.below(12)));
    }
}

TEST_CASE("whatever a user does, its scene and its snapshot give the same world, and go on alike") {
    int trials = 0;
    int replays = 0;
    check_property(60, 200, [&](Dice& dice) -> std::string {
        Bench bench;
        for (int step = 0; step < 16; ++step) {
            act_at_random(dice, bench);
            arrive(bench.lab);
        }
        const Tick now = bench.lab.world().ticks();
        const std::uint64_t shown = bench.lab.world().hash();
        if (bench.hash_saved_as("end.meristem", {.ticks = now}) != shown) return "the snapshot differs";
        bench.lab.save(bench.folder.path("replay.yaml"));
        // Its snapshot may have been replaced since.
        const bool has_replay = bench.news() != Mentions{"has changed since it was opened"};
        ++trials;
        replays += has_replay ? 1 : 0;
        if (has_replay && grow_shipped(bench.folder.path("replay.yaml")).hash() != shown)
            return bench.folder.read("replay.yaml");
        const std::uint64_t later = at_tick(bench.lab, 14).hash();
        return grow_shipped(bench.folder.path("end.meristem"), {.ticks = 14}).hash() == later
                   ? ""
                   : "it goes on otherwise";
    });
    CHECK(2 * replays > trials);
}

std::vector<std::pair<std::string, Tick>> changes_of(const Limb& limb) {
    std::vector<std::pair<std::string, Tick>> changes;
    for (const auto& [rule, tick] : LimbReport(limb).changes) changes.emplace_back(rule, tick);
    return changes;
}

TEST_CASE_FIXTURE(
    Bench, "a limb's report has its relatives, and the rules that last changed it, after a step back too") {
    at_tick(lab, 12);
    const Limb& limb = first_plant(at_tick(lab, 9)).limbs()[1];
    const LimbReport report(limb);
    CHECK(report.parent.value().id.serial == Serial{1});
    CHECK(report.children.size() == 2);
    CHECK(report.next_sibling.value().serial == Serial{3});
    // Born in tick 2, it lengthened while it was younger than 4.
    CHECK(changes_of(limb) == std::vector<std::pair<std::string, Tick>>{{"lengthen", 5}, {"fork", 2}});
}

TEST_CASE("of several continuous rules, each gets the credit for its own changes") {
    const std::string rules =
        "[{name: a, type: continuous, when: time < 2, rate: {u: 1}}, {name: b, type: continuous, rate: {v: "
        "1}}]";
    Laboratory lab(Scene::parse(cell_scene("{kind: cell}", rules), builtin_registry()));
    CHECK(changes_of(*limbs(at_tick(lab, 5)).front()) ==
          std::vector<std::pair<std::string, Tick>>{{"b", 5}, {"a", 2}});
}

}  // namespace
}  // namespace meristem::test
