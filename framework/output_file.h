#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace meristem {

/// Throws InvalidInput if the file could not be written, so that no long run is spent in vain.
void check_writable(const std::filesystem::path& path);

/// Writes beside the file and renames, so that a failure, a kill or a loss of power leaves any earlier file
/// whole. Throws std::runtime_error if it cannot.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

}  // namespace meristem
