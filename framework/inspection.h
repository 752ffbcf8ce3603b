#pragma once

#include <meristem/framework/world.h>

namespace meristem {

/// A copy of all that there is to say of one limb.
struct LimbReport {
    struct Relative {
        LimbId id;
        std::string kind;
        bool is_lateral = false;
    };
    struct Value {
        std::string name;
        double value = 0.0;
        std::string unit{};
        std::string meaning{};
    };
    struct Change {
        std::string rule;
        Tick tick = 0;
    };

    static constexpr std::size_t most_children_listed = 40;

    explicit LimbReport(const Limb& limb);

    Relative self;
    std::string species;
    std::optional<Relative> parent;
    std::vector<Relative> children;  ///< The straight one first.
    std::size_t child_count = 0;
    std::optional<LimbId> next_sibling;  ///< Round and round.
    /// Its place in the plant, then the attributes that the scene declares, the others, and the plant's own
    /// variables.
    std::vector<Value> values;
    std::vector<Change> changes;  ///< The latest first. Only a Timeline's world keeps them.
};

/// The attributes of every species that the world has or is yet to plant, with `age`, `level` and `order`.
/// Those that the scene declares come first.
[[nodiscard]] std::vector<std::string> limb_value_names(const World& world);

}  // namespace meristem
