#pragma once

#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/geometry.h>

#include <vector>

namespace meristem::detail {

/// The places in the file of an entry of `plants`, turned so that y is up. Throws InvalidInput.
[[nodiscard]] std::vector<Vec3> read_listed_places(const Node& entry, const CsvTable& table);

}  // namespace meristem::detail
