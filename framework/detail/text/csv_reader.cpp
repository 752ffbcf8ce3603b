#include <meristem/framework/detail/text/csv_reader.h>
#include <meristem/framework/detail/text/lookalikes.h>
#include <meristem/framework/detail/text/names.h>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace meristem::detail {
namespace {

std::string trimmed(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t");
    return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

bool same_name(std::string_view a, std::string_view b) {
    const auto lower = [](char letter) {
        return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
    };
    return std::ranges::equal(a, b, {}, lower, lower);
}

// The point or comma in a number such as -1,25; or else a zero.
char mark_in(std::string_view text) {
    const std::size_t mark = text.find_first_of(".,");
    return mark != std::string_view::npos && mark == text.find_last_of(".,") &&
                   text.find_first_not_of("+-0123456789.,eE") == std::string_view::npos
               ? text[mark]
               : '\0';
}

// As 1.250 may be.
bool may_be_thousands(std::string_view text) {
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    const std::size_t mark = text.find_first_of(".,");
    return mark >= 1 && mark <= 3 && text.size() == mark + 4 && text[0] != '0';
}

}  // namespace

CsvTable::CsvTable(std::string_view text, std::string file, std::string_view key_column)
    : file_(std::move(file)) {
    const auto is_key = [&](const Cell& cell) { return same_name(cell.text, key_column); };
    std::vector<std::string> names;
    for (const char separator : {',', ';', '\t'}) {
        separator_ = separator;
        rows_ = split(text);
        const auto header = std::ranges::find_if(
            rows_, [&](const Row& row) { return row.size() > 1 && std::ranges::any_of(row, is_key); });
        if (header != rows_.end()) {
            header_ = *header;
            rows_.erase(rows_.begin(), header + 1);
            if (rows_.empty())
                throw InvalidInput(header_.front().where, "there are no rows under this header");
            find_decimal_marks();
            return;
        }
        if (rows_.empty() || rows_.front().size() <= names.size()) continue;
        names.clear();
        for (const Cell& cell : rows_.front()) names.push_back(cell.text);
    }
    throw InvalidInput({file_, 1, 1},
                       fmt::format("there is no column '{}'{}", key_column, suggestion(key_column, names)));
}

std::vector<CsvTable::Row> CsvTable::split(std::string_view text) const {
    std::vector<Row> rows;
    Location here{file_, 1, 1};
    Row row{{"", here}};
    bool quoted = false;
    const auto end_row = [&] {
        for (Cell& cell : row) cell.text = trimmed(cell.text);
        if (std::ranges::any_of(row, [](const Cell& cell) { return !cell.text.empty(); }))
            rows.push_back(row);
        row = {{"", here}};
    };
    for (const char character : text) {
        here.line += character == '\n' ? 1 : 0;
        here.column = character == '\n' ? 1 : here.column + 1;
        if (character == '"') {
            quoted = !quoted;
        } else if (character == '\n' && !quoted) {
            end_row();
        } else if (character == separator_ && !quoted) {
            row.push_back({"", here});
        } else {
            row.back().text += character;
        }
    }
    if (quoted) throw InvalidInput(row.back().where, "this quotation mark is never closed");
    end_row();
    return rows;
}

void CsvTable::find_decimal_marks() {
    for (const Row& row : rows_) {
        for (const Cell& cell : row) {
            if (const char mark = mark_in(cell.text); mark != '\0' && !may_be_thousands(cell.text))
                decimal_marks_.insert(mark);
        }
    }
    if (decimal_marks_.empty() || separator_ == ',') decimal_marks_ = {separator_ == ';' ? ',' : '.'};
}

double CsvTable::number(const Cell& cell) const {
    if (const char mark = mark_in(cell.text);
        mark != '\0' && may_be_thousands(cell.text) && !decimal_marks_.contains(mark))
        throw InvalidInput(cell.where, fmt::format("'{}' may be thousands or decimals; save the table "
                                                   "without grouped digits, and with '{}' for decimals",
                                                   cell.text, *decimal_marks_.begin()));
    std::string text = cell.text.starts_with('+') ? cell.text.substr(1) : cell.text;
    if (separator_ != ',') std::ranges::replace(text, ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size() && std::isfinite(value)) return value;
    throw InvalidInput(cell.where, fmt::format("expected a plain number, but found '{}'{}", cell.text,
                                               lookalike_hint(cell.text)));
}

bool CsvTable::has(std::string_view column) const {
    return std::ranges::any_of(header_, [&](const Cell& cell) { return same_name(cell.text, column); });
}

std::vector<double> CsvTable::numbers(std::string_view column, std::optional<double> if_empty) const {
    std::vector<double> values;
    for (const Cell& cell : cells(column))
        values.push_back(cell.text.empty() && if_empty ? *if_empty : number(cell));
    return values;
}

std::vector<CsvTable::Cell> CsvTable::cells(std::string_view column) const {
    const auto is_wanted = [&](const Cell& cell) { return same_name(cell.text, column); };
    const auto place = static_cast<std::size_t>(std::ranges::find_if(header_, is_wanted) - header_.begin());
    if (std::ranges::count_if(header_, is_wanted) != 1) {
        std::vector<std::string> names;
        for (const Cell& cell : header_) names.push_back(cell.text);
        throw InvalidInput(header_.front().where, place < header_.size()
                                                      ? fmt::format("two columns are named '{}'", column)
                                                      : unknown_name("column", column, names));
    }
    std::vector<Cell> values;
    for (const Row& row : rows_) {
        const auto is_extra = [&](const Cell& cell) {
            return &cell >= row.data() + header_.size() && !cell.text.empty();
        };
        if (row.size() <= place || (row.size() > header_.size() && std::ranges::any_of(row, is_extra))) {
            throw InvalidInput(row.front().where, fmt::format("this row has {} cells, but the header has {}",
                                                              row.size(), header_.size()));
        }
        values.push_back(row[place]);
    }
    return values;
}

}  // namespace meristem::detail
