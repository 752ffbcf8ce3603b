// However a plant stores its values and links, a program reads the same.

#include <meristem/framework/plant_graph.h>
#include <meristem/framework/snapshot.h>

#include "support/dice.h"
#include "support/process.h"
#include "support/worlds.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace meristem::test {
namespace {

TEST_CASE("a column holds few values or many, while it grows and after a snapshot") {
    const TemporaryFolder folder;
    for (const int period : {1, 2, 15, 16, 17, 100, 254, 255, 256, 500}) {
        CAPTURE(period);
        // Each tick adds 90 cells, so the plant passes every size at which its columns are laid out anew.
        const std::string rules = fmt::format(
            "[{{when: level == 1, sprout: {{kind: cell, count: 90, v: 90 * (tick - 1) + index + 1, "
            "u: -((90 * (tick - 1) + index + 1) % {0})}}}}, {{when: tick == 7 and v % 2 == 1, set: {{u: "
            "0.5}}}}]",
            period);
        const Scene scene =
            Scene::parse(cell_scene("{kind: cell}", rules), builtin_registry(), {.ticks = 12});
        World world = scene.create_world();
        world.run_to(9);
        save_snapshot(scene, world, folder.path("w.meristem"));
        world.run_to(12);
        std::vector<double> expected(1 + 12 * 90);
        for (int number = 0; number < std::ssize(expected); ++number)
            expected[static_cast<std::size_t>(number)] =
                number <= 6 * 90 && number % 2 == 1 ? 0.5 : -(number % period);
        CHECK(values(world, "u") == expected);
        CHECK(values(grow_shipped(folder.path("w.meristem"), {.ticks = 12}), "u") == expected);
    }
}

TEST_CASE("a column of a few values that are always new keeps up with them") {
    const World world =
        grow_yaml(cell_scene("{kind: cell, count: 1000, v: index % 40}", "[{set: {u: 100 * tick + v}}]"),
                  {.ticks = 50});
    for (const Limb* limb : limbs(world)) REQUIRE(limb->get("u") == 5000 + limb->get("v"));
}

// The children of each limb, kept by the plainest means.
class ChildModel {
public:
    explicit ChildModel(const Plant& plant) {
        for (const Limb& limb : plant.limbs()) {
            for (const Limb& child : limb.children()) children_[limb.id()].push_back(child.id());
        }
    }

    std::vector<LimbId>& operator[](LimbId limb) { return children_[limb]; }
    void replace(LimbId parent, LimbId child, const std::vector<LimbId>& heirs) {
        std::vector<LimbId>& list = children_[parent];
        list.insert(list.erase(std::ranges::find(list, child)), heirs.begin(), heirs.end());
    }

    [[nodiscard]] bool fits(const Plant& plant, const std::optional<PlantGraph>& graph) {
        return std::ranges::all_of(plant.limbs(), [&](const Limb& limb) {
            std::vector<LimbId> listed;
            for (const Limb& child : limb.children()) listed.push_back(child.id());
            return listed == children_[limb.id()] && limb.child_count() == listed.size() &&
                   (!graph || listed == targets_of(limb, *graph));
        });
    }

private:
    // Edges that Boost could not tell apart would count once.
    static std::vector<LimbId> targets_of(const Limb& limb, const PlantGraph& graph) {
        std::set<PlantGraph::edge_descriptor> seen;
        std::vector<LimbId> targets;
        for (auto [edge, end] = boost::out_edges(vertex_of(limb), graph); edge != end; ++edge) {
            if (seen.insert(*edge).second) targets.push_back(graph[boost::target(*edge, graph)].limb->id());
        }
        return targets;
    }

    std::map<LimbId, std::vector<LimbId>> children_;
};

void edit_fork(Plant& plant, LimbId fork, ChildModel& model, Dice& dice) {
    const std::size_t choice = model[fork].empty() ? 0 : dice.below(7);
    if (choice == 0) return model[fork].push_back(plant.sprout(fork, {.kind = "cell"}));
    const LimbId child = model[fork][dice.one_in(2) ? 0 : dice.below(model[fork].size())];
    if (choice == 1) {
        const LimbId added = plant.insert(child, {.kind = "cell"});
        model.replace(fork, child, {added});
        model[added] = {child};
    } else if (choice <= 3) {
        plant.remove_limb(child);
        model.replace(fork, child, model[child]);
    } else {
        plant.remove_branch(child);
        model.replace(fork, child, {});
    }
}

TEST_CASE("a wide fork keeps its children in order through any edits, in the graph too") {
    check_property(15, 1500, [](Dice& dice) -> std::string {
        World world = plant_yaml(cell_scene(
            "{kind: cell, sprout: {kind: cell, count: 80, sprout: {kind: cell, count: index % 5}}}", "[]"));
        Plant& plant = first_plant(world);
        const LimbId fork = plant.root()->id();
        ChildModel model(plant);
        std::optional<PlantGraph> graph;
        for (int edit = 0; !dice.exhausted(); ++edit) {
            edit_fork(plant, fork, model, dice);
            if (edit == 60) graph.emplace(graph_of(plant));
            if (edit % 10 != 0) continue;
            world.tick();
            if (!model.fits(plant, graph)) return fmt::format("the children differ after edit {}", edit);
        }
        return "";
    });
}

struct Marker {
    Marker() = default;
    Marker(const Marker&) = delete;
    Marker& operator=(const Marker&) = delete;
    virtual ~Marker() = default;
};

class alignas(128) OddlyLaidOut final : public Marker, public Limb {
public:
    double mass = 3;
    static void describe(Kind<OddlyLaidOut>& kind) { kind.attribute("mass", &OddlyLaidOut::mass); }
};

TEST_CASE("a limb class may have another base first, and any alignment") {
    Registry registry = builtin_registry();
    registry.add_kind<OddlyLaidOut>("odd");
    World world = Scene::parse(R"(
species:
  s:
    start: {kind: odd, repeat: 300, mass: index}
    rules: [{when: tick == 1 and mass % 2 == 1, remove: limb}, {when: tick == 3, sprout: {kind: odd, mass: mass + 1}}])",
                               registry)
                      .create_world();
    world.run_to(3);
    std::set<double> masses;
    for (const Limb* limb : limbs(world)) {
        const auto& odd = dynamic_cast<const OddlyLaidOut&>(*limb);
        CHECK(reinterpret_cast<std::uintptr_t>(&odd) % 128 == 0);
        CHECK(world.find(limb->id()) == limb);
        masses.insert(odd.mass);
    }
    CHECK(masses.size() == 300);
    CHECK(*masses.rbegin() == 299);
}

TEST_CASE("thousands of dead plants are still known by their species and place") {
    World world = plant_yaml(R"(
species:
  a: {start: {kind: stem}, rules: [{remove: branch}]}
  b: {extends: a}
plants:
  - {species: a, count: 1500, layout: scatter, spacing: 2}
  - {species: b, count: 1500, layout: grid, spacing: 2})");
    std::vector<Vec3> places;
    for (const Limb* limb : limbs(world)) places.push_back(limb->base());
    world.run_to(4);
    REQUIRE(world.limb_count() == 0);
    std::size_t known = 0;
    for (const Plant* plant : world.plants()) {
        const auto number = static_cast<std::size_t>(plant->id());
        known +=
            plant->position() == places[number] && plant->species() == (number < 1500 ? "a" : "b") ? 1U : 0U;
    }
    CHECK(known == 3000);
}

}  // namespace
}  // namespace meristem::test
