#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/scene/event.h>

namespace meristem::detail {

/// Those under the key `events`. Both throw InvalidInput.
[[nodiscard]] SceneEvents read_events(const Node& root, const ParameterLookup& parameters, double dt);
[[nodiscard]] std::map<std::string, std::string> read_texts(const Node& owner, std::string_view key);

/// All three give one line of YAML that reads back exactly.
[[nodiscard]] std::string yaml_of(const SceneEvent& event);
[[nodiscard]] std::string yaml_of(const std::map<std::string, std::string>& texts);
[[nodiscard]] std::string yaml_of(const std::string& text);

}  // namespace meristem::detail
