#pragma once

#include <meristem/framework/calendar.h>
#include <meristem/framework/detail/base/csv_reader.h>
#include <meristem/framework/detail/base/node.h>

#include <optional>
#include <vector>

// Times in a table: plain numbers, dates, or dates that are spread over several columns.
namespace meristem::detail {

struct TableTimes {
    std::vector<double> times;  ///< NaN for an empty cell, where those are allowed.
    bool are_dates = false;
};

/// The columns by which tables commonly give their times, the fullest first.
[[nodiscard]] std::vector<CsvTable::Names> usual_time_columns();

/// `owner` is the entry of the scene that names the table, whose key `dates` may settle the order of day and
/// month. Throws InvalidInput.
[[nodiscard]] TableTimes read_times(const CsvTable& table, const CsvTable::Names& columns, const Node& owner,
                                    const std::optional<Calendar>& calendar, bool may_be_empty = false);

}  // namespace meristem::detail
