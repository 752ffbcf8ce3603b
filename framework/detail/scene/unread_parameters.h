#pragma once

#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/detail/scene/species_loader.h>

namespace meristem::detail {

/// The included files' parameters that only species which are not planted, or rules that were replaced,
/// mention.
[[nodiscard]] std::set<std::string> unread_parameters(const SceneContents& scene, const Sources& sources,
                                                      const SpeciesLibrary& library);

}  // namespace meristem::detail
