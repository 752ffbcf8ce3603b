#include <meristem/framework/detail/base/dates.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/scene/time_columns.h>

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <span>

namespace meristem::detail {
namespace {

/// Nothing for an empty cell.
using Moments = std::vector<std::optional<Moment>>;

std::optional<DayOrder> stated_day_order(const Node& owner) {
    const Node* order = owner.find("dates");
    if (order == nullptr) return std::nullopt;
    std::string name = order->text("day-first or month-first");
    std::ranges::replace(name, '_', '-');
    if (name == "day-first") return DayOrder::day_first;
    if (name == "month-first") return DayOrder::month_first;
    if (name == "year-first") return DayOrder::year_first;
    order->fail(unknown_name("order of dates", order->scalar, {"day-first", "month-first", "year-first"}));
}

class DateColumn {
public:
    DateColumn(std::vector<CsvCell> cells, bool may_be_empty)
        : cells_(std::move(cells)), goes_by_time_(!may_be_empty) {
        for (const CsvCell& cell : cells_) {
            std::optional<WrittenDate>& date = dates_.emplace_back(read_written_date(cell.text));
            if (!date) date = read_packed_date(cell.text);
            if (!date && !(may_be_empty && cell.text.empty()))
                throw InvalidInput(
                    cell.where,
                    fmt::format("expected a date, as in the other rows, but found '{}'", cell.text));
        }
    }

    [[nodiscard]] Moments moments(const Node& owner) const {
        const std::optional<DayOrder> stated = stated_day_order(owner);
        const DayOrder order = stated ? *stated : evident_order(owner);
        if (const auto row = first_impossible(order)) {
            const char* const reading = order == DayOrder::day_first     ? "day"
                                        : order == DayOrder::month_first ? "month"
                                                                         : "year";
            throw InvalidInput(
                cells_[*row].where,
                fmt::format("there is no such day as {}{}", cells_[*row].text,
                            dates_[*row]->order ? "" : fmt::format(", with the {} first", reading)));
        }
        return read(order);
    }

private:
    // Where a file's offsets from UTC change with the season, all its rows go by the first one's.
    [[nodiscard]] Moments read(DayOrder order) const {
        Moments all;
        std::optional<std::chrono::seconds> usual;
        for (const std::optional<WrittenDate>& date : dates_) {
            std::optional<Moment>& moment =
                all.emplace_back(date ? date->moment(date->order.value_or(order)) : std::nullopt);
            if (!moment || !date->offset) continue;
            usual = usual.value_or(*date->offset);
            *moment += *usual - *date->offset;
        }
        return all;
    }

    [[nodiscard]] std::optional<std::size_t> first_impossible(DayOrder order) const {
        const Moments all = read(order);
        for (std::size_t row = 0; row < all.size(); ++row) {
            if (dates_[row] && !all[row]) return row;
        }
        return std::nullopt;
    }

    // A number above 12 settles it, and so do rows that run in order of time by one reading alone.
    [[nodiscard]] DayOrder evident_order(const Node& owner) const {
        const auto against_days = first_impossible(DayOrder::day_first);
        const auto against_months = first_impossible(DayOrder::month_first);
        if (against_days || against_months)
            return against_days.value_or(SIZE_MAX) >= against_months.value_or(SIZE_MAX)
                       ? DayOrder::day_first
                       : DayOrder::month_first;
        const Moments days_first = read(DayOrder::day_first);
        const Moments months_first = read(DayOrder::month_first);
        const auto doubtful = std::ranges::mismatch(days_first, months_first).in1;
        if (doubtful == days_first.end()) return DayOrder::day_first;
        if (goes_by_time_ && std::ranges::is_sorted(days_first) != std::ranges::is_sorted(months_first))
            return std::ranges::is_sorted(days_first) ? DayOrder::day_first : DayOrder::month_first;
        const CsvCell& cell = cells_[static_cast<std::size_t>(doubtful - days_first.begin())];
        throw InvalidInput(
            cell.where, fmt::format("'{}' may have the day or the month first, and no other row settles it; "
                                    "add 'dates: day-first' or 'dates: month-first' at {}:{}",
                                    cell.text, owner.where.file, owner.where.line));
    }

    std::vector<CsvCell> cells_;
    std::vector<std::optional<WrittenDate>> dates_;
    bool goes_by_time_;  ///< As weather does, and a list of plants need not.
};

std::int64_t whole_cell(const CsvTable& table, const CsvCell& cell, const char* what, double least,
                        double most) {
    return at_place(cell.where, [&] { return whole_number(table.number(cell), what, least, most); });
}

// By the year, and either the day of the year or the month and its day.
Moments read_split_dates(const CsvTable& table, std::span<const std::string> columns) {
    namespace chrono = std::chrono;
    const std::vector<CsvCell> years = table.cells(columns.front());
    const std::vector<CsvCell> months = table.cells(columns[1]);
    const std::vector<CsvCell> days = table.cells(columns.back());
    Moments all;
    for (std::size_t row = 0; row < years.size(); ++row) {
        const chrono::year year(static_cast<int>(whole_cell(table, years[row], "a year", 1000, 9999)));
        const bool has_month = columns.size() == 3;
        const chrono::month month(
            has_month ? static_cast<unsigned>(whole_cell(table, months[row], "a month", 1, 12)) : 1);
        const unsigned last = has_month        ? static_cast<unsigned>((year / month / chrono::last).day())
                              : year.is_leap() ? 366
                                               : 365;
        const chrono::days day(
            whole_cell(table, days[row], has_month ? "a day of this month" : "a day of this year", 1, last));
        all.emplace_back(chrono::sys_days(year / month / 1) + day - chrono::days(1));
    }
    return all;
}

// As 13:30, as 13.5, or in a column that has any number above 24, as 1330.
void add_times_of_day(const CsvTable& table, const std::string& column, Moments& moments) {
    const std::vector<CsvCell> cells = table.cells(column);
    const auto has_colon = [](const CsvCell& cell) { return cell.text.find(':') != std::string::npos; };
    const bool has_minutes = std::ranges::any_of(
        cells, [&](const CsvCell& cell) { return !has_colon(cell) && table.number(cell) > 24; });
    for (std::size_t row = 0; row < cells.size(); ++row) {
        const CsvCell& cell = cells[row];
        double seconds = -1;
        if (!has_colon(cell)) {
            const double hours = table.number(cell);
            if (!has_minutes) seconds = 3600 * hours;
            if (has_minutes && std::fmod(hours, 100) < 60)
                seconds = 3600 * std::floor(hours / 100) + 60 * std::fmod(hours, 100);
        } else if (const auto written = read_written_date("2000-01-01 " + cell.text)) {
            seconds = static_cast<double>(written->time_of_day.count());
        }
        if (seconds < 0 || seconds > 86'400)
            throw InvalidInput(
                cell.where, fmt::format("expected a time of day, such as 13:30, but found '{}'", cell.text));
        moments[row] = moments[row].value() + std::chrono::seconds(std::lround(seconds));
    }
}

// Of three columns that start with the year, the second is the month unless its name or its numbers say that
// it is the day of the year.
bool starts_with_month(const CsvTable& table, const CsvTable::Names& columns) {
    if (columns.size() != 3) return columns.size() == 4;
    const auto starts_with = [](const std::string& name, std::string_view letter) {
        return same_but_for_case(name.substr(0, 1), letter);
    };
    if (starts_with(columns[1], "m")) return true;
    return !starts_with(columns[1], "d") && !starts_with(columns[2], "h") &&
           std::ranges::max(table.numbers(columns[1])) <= 12;
}

void warn_of_day_count(const CsvTable& table, const CsvCell& first, const std::string& column,
                       const Calendar& calendar) {
    if (same_but_for_case(column, "doy") || same_but_for_case(column, "day_of_year"))
        warn(first.where, fmt::format("'{0}' alone is read as the time since the run's start; for days of "
                                      "the year, write 'time: [year, {0}]'",
                                      column));
    // A spreadsheet counts days from 1900, and saves that count if the cell has lost its format. So many
    // hours are a likely time, though.
    const double value = table.number(first);
    if (value < 20'000 || value > 80'000) return;
    if (calendar.unit() == Calendar::Unit::hour && !same_but_for_case(column, "date")) return;
    warn(first.where,
         fmt::format("{} is read as a time since the run's start, but looks like a spreadsheet's "
                     "number for a date; if it is, format the column as dates and save it again",
                     first.text));
}

}  // namespace

std::vector<CsvTable::Names> usual_time_columns() {
    std::vector<CsvTable::Names> days{{"date"}, {"yyyymmdd"}, {"year", "month", "day"}, {"year", "mo", "dy"}};
    for (const char* day : {"doy", "day_of_year", "yday", "day"}) days.push_back({"year", day});
    std::vector<CsvTable::Names> all;
    for (const CsvTable::Names& columns : days) {
        for (const char* hour : {"time", "hour", "hr", "hh"}) all.emplace_back(columns).emplace_back(hour);
        all.push_back(columns);
    }
    all.insert(all.end(), {{"datetime"}, {"timestamp"}, {"time"}});
    return all;
}

TableTimes read_times(const CsvTable& table, const CsvTable::Names& columns, const Node& owner,
                      const std::optional<Calendar>& calendar, bool may_be_empty) {
    constexpr double empty = std::numeric_limits<double>::quiet_NaN();
    std::ignore = stated_day_order(owner);
    std::vector<CsvCell> cells = table.cells(columns.front());
    const auto first = std::ranges::find_if(cells, [](const CsvCell& cell) { return !cell.text.empty(); });
    const bool has_dates = first != cells.end() &&
                           (read_written_date(first->text) || (calendar && read_packed_date(first->text)));
    if (!has_dates && columns.size() == 1) {
        if (calendar && first != cells.end()) warn_of_day_count(table, *first, columns.front(), *calendar);
        return {table.numbers(columns.front(), may_be_empty ? std::optional(empty) : std::nullopt)};
    }
    if (!calendar)
        throw InvalidInput((has_dates ? *first : cells.front()).where,
                           "this table has dates, but the scene has no calendar; add one at its top, as in "
                           "'calendar: {start: 2024-04-01}'");

    const std::size_t for_day = has_dates ? 1 : starts_with_month(table, columns) ? 3 : 2;
    if (columns.size() > for_day + 1)
        owner.fail(
            "'time' takes a column of dates, or [year, day of the year], or [year, month, day]; each may "
            "have a time of day after it");
    Moments moments = has_dates ? DateColumn(std::move(cells), may_be_empty).moments(owner)
                                : read_split_dates(table, std::span(columns).first(for_day));
    if (columns.size() > for_day) add_times_of_day(table, columns.back(), moments);
    TableTimes result{{}, true};
    for (const std::optional<Moment>& moment : moments)
        result.times.push_back(moment ? calendar->time_of(*moment) : empty);
    return result;
}

}  // namespace meristem::detail
