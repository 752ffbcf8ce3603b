#pragma once

#include <meristem/framework/rule_type.h>
#include <meristem/rules/direction.h>

namespace meristem::detail {

[[nodiscard]] inline Towards read_direction(const RuleSettings& settings) {
    return settings.choice("towards", {"tips", "base"}) == 0 ? Towards::tips : Towards::base;
}

}  // namespace meristem::detail
