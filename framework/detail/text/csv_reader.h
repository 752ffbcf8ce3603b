#pragma once

#include <meristem/framework/errors.h>

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// A table with a header row. Cells are separated by commas, tabs, or semicolons; with the last two, numbers
/// may have decimal commas. Empty rows are skipped. Everything throws InvalidInput with the line.
class CsvTable {
public:
    struct Cell {
        std::string text;
        Location where;
    };

    /// The header is the first row that has a cell named `key_column`, so a title may stand above it.
    CsvTable(std::string_view text, std::string file, std::string_view key_column);

    /// Letter case does not matter in the names of columns.
    [[nodiscard]] bool has(std::string_view column) const;
    [[nodiscard]] std::vector<Cell> cells(std::string_view column) const;
    /// An empty cell is an error, unless it has a value to stand for.
    [[nodiscard]] std::vector<double> numbers(std::string_view column,
                                              std::optional<double> if_empty = std::nullopt) const;
    [[nodiscard]] Location header_place() const { return header_.front().where; }
    /// Where the row of that number's place in `numbers` starts.
    [[nodiscard]] Location place_of(std::size_t row) const { return rows_[row].front().where; }

private:
    using Row = std::vector<Cell>;

    [[nodiscard]] std::vector<Row> split(std::string_view text) const;
    void find_decimal_marks();
    [[nodiscard]] double number(const Cell& cell) const;

    std::string file_;
    char separator_ = ',';
    std::set<char> decimal_marks_;
    Row header_;
    std::vector<Row> rows_;
};

}  // namespace meristem::detail
