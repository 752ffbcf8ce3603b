#pragma once

#include <filesystem>
#include <string>

// The names of the files beside an .obj.
namespace meristem::detail {

/// For a texture of this name: a material's, then a colour in hexadecimal or "mask".
[[nodiscard]] std::filesystem::path texture_beside(const std::filesystem::path& obj, const std::string& name);
/// The .mtl that could name this file as a texture; empty if none could.
[[nodiscard]] std::filesystem::path materials_of_texture(const std::filesystem::path& file);

}  // namespace meristem::detail
