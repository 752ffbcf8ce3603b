#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace meristem::cli {

/// Throws InvalidInput if the file could not be written, so that no long run is spent in vain.
void check_writable(const std::filesystem::path& path);

/// Writes beside the file and renames, so that a failure leaves any earlier file whole.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace meristem::cli
