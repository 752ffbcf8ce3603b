#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/operations.h>

// The keys of a scene file, which both its loader and its schema go by.
namespace meristem::detail {

// clang-format off
enum class Syntax {
    anything, number, text, colour, point, values,
    // Their keys come from the registry.
    kind, shoot, rule, rule_case, insect_class,
    // Each is a KeySection.
    scene, replay, parameter, species, need, light, planting, terrain, shape, box, sphere, ellipsoid, spiral, cylinder, cone,
    calendar, site, function, quantity, take, condition, insect, stage, food, release, spray, measure,
    view, look, extrusion, event, cut_event, insect_event, plant_event, switch_event,
    // In the order of Operation's alternatives.
    head_event, thin_event, renew_event, tie_event, hedge_event, thin_fruit_event,
};
// clang-format on

/// Of the event that does it.
[[nodiscard]] inline Syntax syntax_of(const tending::Operation& operation) {
    return static_cast<Syntax>(static_cast<std::size_t>(Syntax::head_event) + operation.index());
}

enum class Plurality { one, one_or_more, by_name };

struct SceneKey {
    std::string name;
    Syntax form = Syntax::number;
    std::string meaning;
    Plurality plurality = Plurality::one;
    std::vector<std::string> choices{};
};

struct KeySection {
    Syntax form{};
    std::string owner;  ///< As messages name it: "a measure".
    std::vector<SceneKey> keys;
    bool has_short_form = false;  ///< One value may stand in place of its keys.
};

[[nodiscard]] const std::vector<KeySection>& scene_sections();
/// The form has to be one of those.
[[nodiscard]] const KeySection& key_section(Syntax form);

[[nodiscard]] bool has_key(Syntax section, std::string_view key);

}  // namespace meristem::detail
