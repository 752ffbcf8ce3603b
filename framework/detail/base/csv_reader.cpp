#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/lookalikes.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/typeset_signs.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>

namespace meristem::detail {
namespace {

// With the plain signs in place of those that spreadsheets and word processors typeset.
std::string with_plain_signs(std::string text) {
    if (std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; }))
        return text;
    std::string plain;
    for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(first_character_of(rest).size())) {
        const std::string_view sign = plain_sign(first_character_of(rest)).value_or("");
        plain += sign == "-" || sign == "+" ? sign : first_character_of(rest);
    }
    return plain;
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

bool starts_as_number(const CsvCell& cell) {
    const std::string text = with_plain_signs(cell.text);
    const std::size_t start = std::min(text.find_first_not_of("+-.,"), text.size());
    return text[start] >= '0' && text[start] <= '9' && (!text.starts_with("1/") || read_written_date(text));
}

// As m, [mm], 1/d and an empty cell can. A number with its unit, or the mark of a missing one, is data.
bool can_be_unit(const CsvCell& cell) {
    return cell.text.empty() || cell.text == "-" || (!starts_as_number(cell) && !marks_gap(cell));
}

// Some stations write their header as a comment.
std::string_view without_comment_mark(std::string_view text) {
    return text.starts_with('#') ? text.substr(std::min(text.find_first_not_of("# "), text.size())) : text;
}

std::optional<std::size_t> find_header(const std::vector<CsvRow>& rows, const CsvTable::Names& names) {
    const auto is_numeric = [](const CsvRow& row) { return row.size() > 1 && starts_as_number(row[0]); };
    if (names.empty()) {
        auto row = static_cast<std::size_t>(std::ranges::find_if(rows, is_numeric) - rows.begin());
        if (row == 0 || row == rows.size() || rows[row - 1].size() < 2) return std::nullopt;
        // A row of units may lie between.
        const bool has_units =
            row > 1 && rows[row - 2].size() == rows[row].size() && !rows[row - 2][1].text.empty();
        return row - (has_units ? 2 : 1);
    }
    for (std::size_t row = 0; row < rows.size(); ++row) {
        const auto is_there = [&](const std::string& name) {
            return std::ranges::any_of(rows[row], [&](const CsvCell& cell) {
                return same_but_for_case(cell.text, name) ||
                       same_but_for_case(without_comment_mark(cell.text), name);
            });
        };
        if (rows[row].size() > 1 && std::ranges::all_of(names, is_there)) return row;
    }
    return std::nullopt;
}

std::vector<std::string> texts_of(const CsvRow& row) {
    std::vector<std::string> texts;
    for (const CsvCell& cell : row) texts.push_back(cell.text);
    return texts;
}

std::string hint_for_number(std::string_view text) {
    if (text.empty()) return "; fill in the cell, or remove its row";
    if (is_date(text)) return "; a date cannot stand here";
    const bool is_grouped = text.find_first_of("0123456789") <= 1 && text.back() >= '0' &&
                            text.back() <= '9' &&
                            text.find_first_not_of("0123456789.,' \u00a0\u202f", 1) == std::string_view::npos;
    return is_grouped ? "; write it without grouped digits, and with a point for decimals"
                      : lookalike_hint(text);
}

[[noreturn]] void refuse_unclosed_quote(const Location& where) {
    throw InvalidInput(where,
                       R"(this quotation mark is never closed; close it, or write """" for the mark itself)");
}

[[noreturn]] void refuse_header(const std::map<char, CsvRows>& splits, const CsvTable::Names& wanted,
                                const std::string& file) {
    std::vector<std::string> names;
    for (const auto& [separator, split] : splits) {
        if (split.unclosed_quote) refuse_unclosed_quote(*split.unclosed_quote);
        const std::size_t header = find_header(split.rows, {}).value_or(0);
        if (!split.rows.empty() && split.rows[header].size() > names.size())
            names = texts_of(split.rows[header]);
    }
    if (wanted.empty())
        throw InvalidInput({file, 1, 1},
                           "expected a row of names, with at least two columns of numbers under it");
    if (names.size() == 1 && same_but_for_case(names[0], wanted[0])) {
        throw InvalidInput({file, 1, 1},
                           fmt::format("'{}' is the only column; a table needs at least two", names[0]));
    }
    throw InvalidInput({file, 1, 1},
                       fmt::format("there is no column '{}'{}", wanted[0], suggestion(wanted[0], names)));
}

}  // namespace

bool marks_gap(const CsvCell& cell) {
    constexpr std::array marks{"", "na", "n/a", "#n/a", "nan", "null", "?", "-", "--", "---"};
    return std::ranges::any_of(marks, [&](const char* mark) { return same_but_for_case(cell.text, mark); });
}

CsvTable::CsvTable(std::string_view text, const std::string& file, const std::vector<Names>& headers) {
    if (text.find_first_not_of(" \t\n") == std::string_view::npos)
        throw InvalidInput({file, 1, 1}, "the file is empty");
    refuse_code_fence(text, file);
    std::map<char, CsvRows> splits;
    for (const Names& names : headers) {
        for (const char separator : names.empty() ? std::array{'\t', ';', ','} : std::array{',', ';', '\t'}) {
            if (!splits.contains(separator)) splits[separator] = split_csv(text, separator, file);
            if (const auto header = find_header(splits[separator].rows, names)) {
                separator_ = separator;
                take_rows(splits[separator], *header, names);
                return;
            }
        }
    }
    refuse_header(splits, headers.back(), file);
}

void CsvTable::take_rows(CsvRows& split, std::size_t header, const Names& names) {
    if (split.unclosed_quote) refuse_unclosed_quote(*split.unclosed_quote);
    header_ = split.rows[header];
    const std::string first(without_comment_mark(header_.front().text));
    if (!first.empty() && std::ranges::count(names, header_.front().text) == 0) header_.front().text = first;
    rows_.assign(std::move_iterator(split.rows.begin() + static_cast<std::ptrdiff_t>(header) + 1),
                 std::move_iterator(split.rows.end()));
    std::erase_if(rows_, [](const CsvRow& row) { return row.size() == 1 && row[0].text.starts_with('#'); });
    if (rows_.empty()) throw InvalidInput(header_place(), "there are no rows under this header");
    skip_units(names.empty() ? 0 : place_in_header(names.front()));
    warn_of_quoted_rows();
    find_decimal_marks();
}

void CsvTable::skip_units(std::size_t key_place) {
    const CsvRow& row = rows_.front();
    if (rows_.size() < 2 || row.size() <= key_place || !std::ranges::all_of(row, can_be_unit)) return;
    note(row.front().where, fmt::format("this row has no numbers, so it is taken for units and skipped: {}; "
                                        "nothing is converted",
                                        fmt::join(texts_of(row), ", ")));
    rows_.erase(rows_.begin());
}

// Two stray marks, such as those for "ditto", make one cell of all that lies between them.
void CsvTable::warn_of_quoted_rows() const {
    for (const CsvRow& row : rows_) {
        for (const CsvCell& cell : row) {
            const std::size_t line_end = cell.text.find('\n');
            if (line_end == std::string::npos) continue;
            const std::string_view later_lines = std::string_view(cell.text).substr(line_end);
            if (std::ranges::count(later_lines, separator_) + 1 < std::ssize(header_)) continue;
            warn(cell.where,
                 fmt::format("this quoted cell runs on to line {}, and takes in what looks like a row; if it "
                             "is one, remove the quotation marks",
                             cell.where.line + std::ranges::count(later_lines, '\n')));
        }
    }
}

void CsvTable::find_decimal_marks() {
    for (const CsvRow& row : rows_) {
        for (const CsvCell& cell : row) {
            const std::string text = with_plain_signs(cell.text);
            if (const char mark = mark_in(text); mark != '\0' && !may_be_thousands(text))
                decimal_marks_.insert(mark);
        }
    }
    if (decimal_marks_.empty() || separator_ == ',') decimal_marks_ = {separator_ == ';' ? ',' : '.'};
}

double CsvTable::number(const CsvCell& cell) const {
    std::string text = with_plain_signs(cell.text);
    if (const char mark = mark_in(text);
        mark != '\0' && may_be_thousands(text) && !decimal_marks_.contains(mark))
        throw InvalidInput(cell.where, fmt::format("'{}' may be thousands or decimals; save the table "
                                                   "without grouped digits, and with '{}' for decimals",
                                                   cell.text, *decimal_marks_.begin()));
    if (text.starts_with('+')) text.erase(0, 1);
    if (separator_ != ',') std::ranges::replace(text, ',', '.');
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size() && std::isfinite(value)) return value;
    throw InvalidInput(cell.where, fmt::format("expected a plain number, but found '{}'{}", cell.text,
                                               hint_for_number(text)));
}

std::string CsvTable::text_at(std::size_t row, std::size_t column) const {
    std::string text = column < rows_[row].size() ? rows_[row][column].text : "";
    if (mark_in(text) == ',' && decimal_marks_.contains(',')) std::ranges::replace(text, ',', '.');
    return text;
}

bool CsvTable::has(std::string_view column) const {
    return std::ranges::any_of(header_,
                               [&](const CsvCell& cell) { return same_but_for_case(cell.text, column); });
}

std::size_t CsvTable::place_in_header(std::string_view column) const {
    const std::vector<std::string> names = texts_of(header_);
    const std::vector<std::size_t> places = places_of_name(column, names);
    if (places.size() == 1) return places.front();
    throw InvalidInput(header_place(), places.empty() ? unknown_name("column", column, names)
                                                      : fmt::format("two columns are named '{}'", column));
}

std::vector<double> CsvTable::numbers(std::string_view column, std::optional<double> if_empty) const {
    std::vector<double> values;
    for (const CsvCell& cell : cells(column))
        values.push_back(cell.text.empty() && if_empty ? *if_empty : number(cell));
    return values;
}

std::vector<CsvCell> CsvTable::cells(std::string_view column) const {
    const std::size_t place = place_in_header(column);
    std::vector<CsvCell> values;
    for (const CsvRow& row : rows_) {
        const auto is_extra = [&](const CsvCell& cell) {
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
