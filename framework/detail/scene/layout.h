#pragma once

#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/geometry.h>

#include <array>
#include <optional>
#include <vector>

namespace meristem::detail {

/// How many plants an entry of `plants` has, and where. Everything throws InvalidInput.
class Layout {
public:
    /// `table` is the entry's file, or null.
    Layout(const Node& node, const CsvTable* table, const ParameterLookup& parameters,
           const Vec3& default_place);

    /// Their y is the height above the terrain.
    [[nodiscard]] std::vector<Vec3> positions(const Frame& frame, Registers& registers) const;

private:
    enum class Pattern { none, grid, row, scatter, listed };

    void read_pattern(const Node& node, const ParameterLookup& parameters);
    void read_rows(const Node& node, const CsvTable& table);
    /// In units of the spacings, from the middle of the layout.
    [[nodiscard]] Vec3 offset(std::size_t index, std::size_t count) const;

    Pattern pattern_ = Pattern::grid;
    Program values_;  ///< count, the spacings between rows and along them, then x, y and z.
    std::optional<std::size_t> rows_;
    std::optional<std::array<double, 2>> area_;
    std::vector<Vec3> listed_;
};

}  // namespace meristem::detail
