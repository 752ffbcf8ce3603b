#pragma once

#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/reads.h>

#include <cstdint>
#include <memory>
#include <set>
#include <utility>
#include <vector>

namespace meristem::detail {

class Forecast;

/// Something about a limb that can change. The attributes follow the named values. A limb's look stands for
/// its kind and all the attributes that affect its shape.
enum class Topic : std::uint16_t { parent_link, child_links, rank, kind, pose, look, first_attribute };

[[nodiscard]] constexpr Topic topic_of(AttributeId attribute) {
    return static_cast<Topic>(index_of(Topic::first_attribute) + index_of(attribute));
}

struct WorldTotals {
    std::size_t limbs = 0;
    std::size_t plants = 0;  ///< Those that have limbs.

    friend bool operator==(const WorldTotals&, const WorldTotals&) = default;
};

/// Everything that can wake one rule.
struct Dependencies {
    bool declared = false;
    bool everything = false;
    bool world_totals = false;
    bool visits_newborn = false;     ///< Limbs born earlier in this tick take part.
    bool runs_at_planting = false;   ///< For a tick of no length, so that tick 0 already obeys it.
    bool wakes_on_removals = false;  ///< All its limbs wake when any limb dies or changes kind.
    bool hears_departures = false;   ///< It gets a turn when one of its limbs dies or changes kind.
    bool flows = false;              ///< It works in continuous time, so a tick can be cut short.
    bool credits_others = false;     ///< It runs for several rules, and credits each with its changes itself.
    bool is_for_plant = false;       ///< Its one subject is the ground, which stands for the whole plant.
    std::set<std::pair<Topic, Whose>> topics;
    std::set<PlantVariableId> plant_variables;
    std::vector<double> ages;
    std::vector<double> times;
    /// Null if the rule's outcome cannot change with the clock alone.
    std::shared_ptr<const Forecast> forecast;
    /// The rule skips kinds that lack any of these.
    std::set<AttributeId> required;

    [[nodiscard]] bool sleeps() const { return declared && !everything; }

    void add(Topic topic, Whose whose) {
        declared = true;
        if (whose == Whose::foot) return;
        topics.emplace(topic, whose);
        if (whose == Whose::siblings) add(Topic::child_links, Whose::parent);
        // Reading a relative also depends on who that relative is.
        if (whose == Whose::parent) topics.emplace(Topic::parent_link, Whose::own);
        if (whose == Whose::next || whose == Whose::children) topics.emplace(Topic::child_links, Whose::own);
    }
};

}  // namespace meristem::detail
