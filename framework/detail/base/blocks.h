#pragma once

#include <cstdint>
#include <filesystem>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

// A snapshot's container: a header, then compressed blocks, each with a checksum.
namespace meristem::detail {

inline constexpr std::uint32_t snapshot_version = 2;
inline constexpr std::size_t largest_snapshot_mib = std::size_t{1} << 20U;

[[nodiscard]] bool starts_as_snapshot(std::string_view bytes);
/// By its extension or its first bytes.
[[nodiscard]] bool is_snapshot(const std::filesystem::path& path);

void write_snapshot_header(std::ostream& out);
[[nodiscard]] std::string compress_block(std::string_view contents);
/// `number` counts blocks from 0.
void write_block(std::string_view data, std::size_t number, std::ostream& out);

/// Checks the header. All three throw InvalidInput, without a place.
[[nodiscard]] std::uint32_t version_of_snapshot(std::string_view file);
/// Checks the header and every checksum.
[[nodiscard]] std::vector<std::string_view> split_blocks(std::string_view file);
[[nodiscard]] std::string unpack_block(std::string_view block);

}  // namespace meristem::detail
