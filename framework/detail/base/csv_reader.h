#pragma once

#include <meristem/framework/detail/base/csv_rows.h>

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// A table with a header row. Cells are separated by commas, tabs, or semicolons; with the last two, numbers
/// may have decimal commas. Empty rows are skipped, and so is a row of units under the header. Everything
/// throws InvalidInput with the line.
class CsvTable {
public:
    /// The header is the first row that has a cell named `key_column`, so a title may stand above it. That
    /// column holds numbers.
    CsvTable(std::string_view text, const std::string& file, std::string_view key_column);

    /// A column of exactly that name, or else one whose name differs only in letter case.
    [[nodiscard]] bool has(std::string_view column) const;
    /// The name of that column as the file spells it.
    [[nodiscard]] const CsvCell& heading(std::string_view column) const {
        return header_[place_in_header(column)];
    }
    [[nodiscard]] std::vector<CsvCell> cells(std::string_view column) const;
    /// An empty cell is an error, unless it has a value to stand for.
    [[nodiscard]] std::vector<double> numbers(std::string_view column,
                                              std::optional<double> if_empty = std::nullopt) const;
    [[nodiscard]] Location header_place() const { return header_.front().where; }
    /// Where the row of that number's place in `numbers` starts.
    [[nodiscard]] Location place_of(std::size_t row) const { return rows_[row].front().where; }

private:
    [[nodiscard]] std::size_t place_in_header(std::string_view column) const;
    void skip_units(std::string_view key_column);
    void warn_of_quoted_rows() const;
    void find_decimal_marks();
    [[nodiscard]] double number(const CsvCell& cell) const;

    char separator_ = ',';
    std::set<char> decimal_marks_;
    CsvRow header_;
    std::vector<CsvRow> rows_;
};

}  // namespace meristem::detail
