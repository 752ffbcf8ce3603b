#include <meristem/framework/plant_graph.h>

#include "support/dice.h"
#include "support/turtle.h"
#include "support/worlds.h"

#include <algorithm>
#include <map>

namespace meristem::test {
namespace {

using Ids = std::vector<LimbId>;

// A plant as nothing but each limb's parent, with every query answered by search.
class BruteForce {
public:
    struct Record {
        LimbId parent;
        bool lateral = false;
        double length = 1;
        Angles angles{};
    };

    std::map<LimbId, Record> records;
    Ids removed;

    [[nodiscard]] Ids where(const std::function<bool(LimbId)>& condition) const {
        Ids found;
        for (const auto& [id, record] : records) {
            if (condition(id)) found.push_back(id);
        }
        return found;
    }

    [[nodiscard]] Ids children(LimbId parent) const {
        return where([&](LimbId id) { return records.at(id).parent == parent; });
    }

    [[nodiscard]] Ids straight_children(LimbId parent) const {
        return where([&](LimbId id) { return records.at(id).parent == parent && !records.at(id).lateral; });
    }

    [[nodiscard]] Ids ancestors(LimbId id) const {
        Ids found;
        while ((id = records.at(id).parent) != LimbId{}) found.push_back(id);
        return found;
    }

    [[nodiscard]] Ids subtree(LimbId top) const {
        return where([&](LimbId id) { return id == top || std::ranges::count(ancestors(id), top) > 0; });
    }

    [[nodiscard]] Turtle pose(LimbId id) const {
        if (id == LimbId{}) return {};
        const auto& [parent, lateral, length, angles] = records.at(id);
        return pose(parent)
            .roll(angles.roll)
            .turn(angles.turn)
            .pitch(angles.pitch)
            .roll(angles.twist)
            .forward(length);
    }

    [[nodiscard]] int order(LimbId id) const {
        return id == LimbId{} ? 0 : order(records.at(id).parent) + (records.at(id).lateral ? 1 : 0);
    }

    void erase(LimbId id) {
        records.erase(id);
        removed.push_back(id);
    }
};

void edit_both(Dice& dice, Plant& plant, BruteForce& model) {
    const LimbId id =
        std::next(model.records.begin(), static_cast<long>(dice.below(model.records.size())))->first;
    BruteForce::Record& record = model.records.at(id);
    const Angles angles{dice.number(-180, 180), dice.number(-90, 90), dice.number(-90, 90),
                        dice.number(-180, 180)};
    const Shoot shoot{
        .kind = "stem", .length = dice.number(0, 2), .angles = angles, .lateral = dice.one_in(3)};
    const std::size_t choice = dice.below(12);
    if (choice < 5) {
        const bool lateral = shoot.lateral || !model.straight_children(id).empty();
        model.records[plant.sprout(id, shoot)] = {id, lateral, *shoot.length, angles};
    } else if (choice < 7) {
        const LimbId added = plant.insert(id, shoot);
        model.records[added] = {std::exchange(record.parent, added), std::exchange(record.lateral, false),
                                *shoot.length, angles};
    } else if (choice == 7) {
        const LimbId upper = plant.split(id, 0.25);
        for (const LimbId child : model.children(id)) model.records[child].parent = upper;
        model.records[upper] = {id, false, 0.75 * record.length};
        record.length *= 0.25;
    } else if (choice == 8) {
        plant.edit(id).set_angles(record.angles = angles);
        plant.edit(id).set_length(record.length = *shoot.length);
        plant.become(id, "bud");
    } else if (choice < 11) {
        plant.remove_limb(id);
        for (const LimbId child : model.children(id)) {
            model.records[child].parent = record.parent;
            model.records[child].lateral = model.records[child].lateral || record.lateral;
        }
        model.erase(id);
    } else if (model.subtree(id).size() < model.records.size()) {
        plant.remove_branch(id);
        for (const LimbId gone : model.subtree(id)) model.erase(gone);
    }
}

Ids ids(const LimbList& list, bool sorted = true) {
    Ids found;
    for (const Limb& limb : list) found.push_back(limb.id());
    if (sorted) std::ranges::sort(found);
    return found;
}

Ids without(Ids all, const Ids& some) {
    std::erase_if(all, [&](LimbId id) { return std::ranges::count(some, id) > 0; });
    return all;
}

std::string compare_limb(const Limb& limb, const BruteForce& model) {
    const LimbId id = limb.id();
    const BruteForce::Record& record = model.records.at(id);
    if ((limb.parent() != nullptr ? limb.parent()->id() : LimbId{}) != record.parent) return "parent";
    if (ids(limb.children()) != model.children(id) || limb.child_count() != model.children(id).size())
        return "children";
    if ((limb.next() != nullptr ? Ids{limb.next()->id()} : Ids{}) != model.straight_children(id))
        return "next";
    if (ids(limb.laterals()) != without(model.children(id), model.straight_children(id))) return "laterals";
    if (ids(limb.siblings()) != without(model.children(record.parent), {id})) return "siblings";
    if (ids(limb.ancestors(), false) != model.ancestors(id)) return "ancestors";
    if (ids(limb.subtree()) != model.subtree(id)) return "subtree";
    if (limb.level() != static_cast<int>(model.ancestors(id).size()) + 1) return "level";
    if (limb.order() != model.order(id) || limb.is_lateral() != record.lateral) return "order";
    const Turtle pose = model.pose(id);
    if (limb.tip() != NearPoint{pose.position} ||
        limb.base() != NearPoint{model.pose(record.parent).position})
        return "position";
    if (limb.heading() != NearPoint{pose.heading} || limb.orientation().left() != NearPoint{pose.left})
        return "frame";
    return "";
}

std::string compare(const Plant& plant, const BruteForce& model) {
    if (ids(plant.limbs(), false) != model.where([](LimbId) { return true; })) return "limbs";
    if (plant.size() != model.records.size() || ids(plant.roots()) != model.children({}))
        return "roots or size";
    if (std::ranges::any_of(model.removed, [&](LimbId id) { return plant.find(id) != nullptr; }))
        return "removed limb found";
    for (const Limb& limb : plant.limbs()) {
        if (std::string fault = compare_limb(limb, model); !fault.empty()) return fault;
    }
    const PlantGraph graph = graph_of(plant);
    std::size_t edge_count = 0;
    for (const auto& edge : boost::make_iterator_range(edges(graph))) {
        if (model.records.at(graph[target(edge, graph)].limb->id()).parent !=
            graph[source(edge, graph)].limb->id())
            return "edge";
        ++edge_count;
    }
    const auto [first, last] = vertices(graph);
    if (static_cast<std::size_t>(std::distance(first, last)) != plant.size()) return "vertices";
    return edge_count == plant.size() - plant.roots().size() ? "" : "edges";
}

TEST_CASE("under random edits, every query agrees with brute force") {
    check_property(150, 600, [](Dice& dice) -> std::string {
        World world;
        Plant& plant = world.add_plant(bare_stem());
        BruteForce model;
        model.records[plant.root()->id()] = {};
        while (!dice.exhausted() && !model.records.empty()) {
            edit_both(dice, plant, model);
            if (!dice.one_in(3)) continue;
            world.tick();
            if (std::string fault = compare(plant, model); !fault.empty()) return fault;
        }
        world.settle();
        return compare(plant, model);
    });
}

}  // namespace
}  // namespace meristem::test
