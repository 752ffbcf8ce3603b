#pragma once

#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/sources.h>

namespace meristem::detail {

/// The calendar and the functions, which come first since parameters can use them. Throws InvalidInput.
[[nodiscard]] std::shared_ptr<Surroundings> read_definitions(const Sources& sources, SceneStore& files);

/// Throws InvalidInput.
[[nodiscard]] Site read_site(const Node& node, const ParameterLookup& parameters);

}  // namespace meristem::detail
