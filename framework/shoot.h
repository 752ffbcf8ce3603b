#pragma once

#include <meristem/framework/colour.h>
#include <meristem/framework/geometry.h>

#include <optional>
#include <string>
#include <vector>

namespace meristem {

struct NamedValue {
    std::string name;
    double value = 0.0;
};

/// A limb about to be born. What is left out takes the default of its kind.
struct Shoot {
    std::string kind{};
    std::optional<double> length{};
    std::optional<double> radius{};
    std::optional<Angles> angles{};
    std::optional<Colour> colour{};
    bool lateral = false;                  ///< Otherwise it continues the axis, if no other limb does.
    std::vector<NamedValue> attributes{};  ///< Any others.
    std::vector<Shoot> sprouts{};          ///< Limbs that it bears from birth.
};

}  // namespace meristem
