#pragma once

#include <meristem/framework/registry.h>

#include <string>

namespace meristem {

/// A JSON Schema (draft 7) for scene files, with the registry's kinds, rule types and insect classes. It
/// knows keys and the forms of their values; expressions and the names that a scene declares are for
/// Scene::load to check.
[[nodiscard]] std::string scene_schema(const Registry& registry);

}  // namespace meristem
