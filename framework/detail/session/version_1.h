#pragma once

#include <meristem/framework/detail/session/records.h>

// How a snapshot of format version 1 is read. It had no blocks for systems, and no form for cylinders.
namespace meristem::detail {

/// Reads its world block. The insects and any extrusion go into `systems`, as version 2 has them. Throws
/// InvalidInput.
[[nodiscard]] WorldRecord upgrade_world_block(std::string_view contents,
                                              std::map<std::string, std::string>& systems);

/// Turns back into cylinders the tubes that are marked so, or that match one of the scene's.
[[nodiscard]] std::vector<Part> upgrade_props(std::vector<Part> stored, const std::vector<Part>& of_scene);

}  // namespace meristem::detail
