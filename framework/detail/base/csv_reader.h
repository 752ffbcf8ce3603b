#pragma once

#include <meristem/framework/detail/base/csv_rows.h>

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// Whether it is empty, or holds NA or another usual mark of a missing value.
[[nodiscard]] bool marks_gap(const CsvCell& cell);

/// A table with a header row. Cells are separated by commas, tabs, or semicolons; with the last two, numbers
/// may have decimal commas. Empty rows are skipped, and so is a row of units under the header. Everything
/// throws InvalidInput with the line.
class CsvTable {
public:
    /// The header is the first row that has a cell named `key_column`, so a title may stand above it. That
    /// column holds numbers.
    CsvTable(std::string_view text, const std::string& file, std::string_view key_column)
        : CsvTable(text, file, std::vector<Names>{{std::string(key_column)}}) {}
    using Names = std::vector<std::string>;
    /// The header is the first row with all the names of the first of these lists that any row has. For an
    /// empty list, it is the row of words above the first row of numbers.
    CsvTable(std::string_view text, const std::string& file, const std::vector<Names>& headers);

    /// A column of exactly that name, or else one whose name differs only in letter case.
    [[nodiscard]] bool has(std::string_view column) const;
    /// The name of that column as the file spells it.
    [[nodiscard]] const CsvCell& heading(std::string_view column) const {
        return header_[place_in_header(column)];
    }
    [[nodiscard]] const CsvRow& header() const { return header_; }
    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    /// Empty if the row ends before that place in the header. A number has a point for its decimals.
    [[nodiscard]] std::string text_at(std::size_t row, std::size_t column) const;
    [[nodiscard]] double number(const CsvCell& cell) const;
    [[nodiscard]] std::vector<CsvCell> cells(std::string_view column) const;
    /// An empty cell is an error, unless it has a value to stand for.
    [[nodiscard]] std::vector<double> numbers(std::string_view column,
                                              std::optional<double> if_empty = std::nullopt) const;
    [[nodiscard]] Location header_place() const { return header_.front().where; }
    /// Where the row of that number's place in `numbers` starts.
    [[nodiscard]] Location place_of(std::size_t row) const { return rows_[row].front().where; }

private:
    [[nodiscard]] std::size_t place_in_header(std::string_view column) const;
    void take_rows(CsvRows& split, std::size_t header, const Names& names);
    void skip_units(std::size_t key_place);
    void warn_of_quoted_rows() const;
    void find_decimal_marks();

    char separator_ = ',';
    std::set<char> decimal_marks_;
    CsvRow header_;
    std::vector<CsvRow> rows_;
};

}  // namespace meristem::detail
