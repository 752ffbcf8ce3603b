#pragma once

#include <meristem/framework/detail/engine/plant_state.h>

// Which limbs a change wakes, and for which rules.
namespace meristem::detail {

/// Wakes each rule that reads the topic, on the limbs from which it reads it of these.
void wake_readers(PlantState& plant, Topic topic, const SlotSet& slots);
void wake_readers(PlantState& plant, const WrittenLimbs& written);
void wake_all(PlantState& plant, RuleId rule);
/// After any limb has died or changed kind.
void wake_readers_of_removals(PlantState& plant);

}  // namespace meristem::detail
