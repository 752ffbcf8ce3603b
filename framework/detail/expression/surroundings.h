#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/expression/time_table.h>
#include <meristem/framework/shape.h>

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// Something that is the same everywhere and changes with time. One of the two is given.
struct Condition {
    NodePtr expression;
    std::shared_ptr<const TimeTable> table;
};

/// A scene's `conditions` and `shapes`, those of included files too.
struct Surroundings {
    std::map<std::string, Condition, std::less<>> conditions;
    std::map<std::string, Shape, std::less<>> shapes;
    /// What pictures show of the shapes that have a colour.
    std::vector<Part> props;
    /// The keys of the plug-ins' systems that it has.
    std::set<std::string, std::less<>> systems;

    /// Throws InvalidInput, without a place.
    [[nodiscard]] const Shape& shape(std::string_view name) const;
};

}  // namespace meristem::detail
