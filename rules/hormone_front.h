#pragma once

#include <meristem/framework/rule_type.h>
#include <meristem/rules/continuous.h>
#include <meristem/rules/direction.h>

#include <string>

namespace meristem {

struct HormoneFrontSettings {
    std::string state{};     ///< An attribute: 0 while the limb is dry, 1 while it fills, 2 once it is full.
    std::string reach{};     ///< An attribute: how far the front has come within the limb.
    Formula speed = 1;       ///< Length in a unit of time. A limb's growth does not carry the front along.
    Formula source = false;  ///< Where this holds, a dry limb starts to fill by itself.
    Towards towards = Towards::tips;
};

/// A hormone that fills limbs one after another at a speed. A limb starts to fill when its parent is full,
/// or, towards the base, when any child is. It is a continuous rule, so other rules' events can respond to
/// it at the exact moment.
class HormoneFront : public Continuous {
public:
    explicit HormoneFront(const HormoneFrontSettings& settings);

    static void describe(RuleType<HormoneFront>& type);
    explicit HormoneFront(const RuleSettings& settings);
};

}  // namespace meristem
