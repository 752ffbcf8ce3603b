#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace meristem::detail {

/// Bytes, with whatever keeps them alive.
struct HeldBytes {
    std::string_view bytes;
    std::shared_ptr<const void> holder;
};

[[nodiscard]] HeldBytes hold(std::string bytes);
/// They take no memory until they are read, but the file must not be cut short meanwhile. Throws
/// InvalidInput.
[[nodiscard]] HeldBytes map_file(const std::filesystem::path& path);

}  // namespace meristem::detail
