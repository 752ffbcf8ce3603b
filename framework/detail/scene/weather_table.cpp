#include <meristem/framework/detail/base/counted.h>
#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/numerals.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/detail/scene/time_columns.h>
#include <meristem/framework/detail/scene/weather_table.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// As -999, -99.9 and 9999 are.
bool is_all_nines(double value) {
    return (value <= -99 || value >= 999) &&
           fmt::format("{}", std::abs(value)).find_first_not_of("9.") == std::string::npos;
}

class WeatherReader {
public:
    WeatherReader(const Entry& condition, const ParameterLookup& parameters)
        : name_(condition.name()),
          node_(*condition.value),
          parameters_(parameters),
          calendar_(parameters.surroundings->calendar),
          column_(node_.find("column") != nullptr ? node_.find("column")->text("a column's name") : name_),
          file_(parameters.files->fetch(node_.require("file", "a condition"), SceneStore::Use::table)),
          csv_(file_.text(), file_.name, headers()),
          cells_(csv_.cells(column_)) {}

    TableRows read(const RunSpan& run) {
        read_rising_times();
        if (const Node* interpolate = node_.find("interpolate"))
            rows_.interpolates = number(*interpolate, parameters_) != 0;
        read_values();
        warn_of_unstated_mark();
        add_absent_rows();
        fill_gaps();
        if (const Node* repeat = node_.find("repeat")) {
            rows_.period = number(*repeat, parameters_);
            const double covered = rows_.times.back() - rows_.times.front();
            if (rows_.period <= 0 || rows_.period < covered)
                repeat->fail(fmt::format(
                    "repeat is the length of a cycle, so it must be positive and at least {}", covered));
        } else {
            warn_if_outside(run);
        }
        return std::move(rows_);
    }

private:
    [[nodiscard]] std::vector<CsvTable::Names> time_columns() const {
        const Node* stated = node_.find("time");
        if (stated == nullptr) {
            std::vector<CsvTable::Names> usual = usual_time_columns();
            // Without a calendar, the others are of use only for saying that it needs one.
            if (!calendar_) usual.insert(usual.begin(), {"time"});
            return usual;
        }
        CsvTable::Names names;
        for (const Node* name : stated->one_or_more()) names.push_back(name->text("a column's name"));
        if (names.empty()) stated->fail("expected at least one column's name");
        return {names};
    }

    // A preamble may name a date too, so a row that also has the values' column comes first.
    [[nodiscard]] std::vector<CsvTable::Names> headers() const {
        std::vector<CsvTable::Names> all = time_columns();
        for (CsvTable::Names& names : all) names.push_back(column_);
        for (const CsvTable::Names& names : time_columns()) all.push_back({names.front()});
        return all;
    }

    void read_rising_times() {
        const std::vector<CsvTable::Names> choices = time_columns();
        const auto found = std::ranges::find_if(choices, [&](const CsvTable::Names& names) {
            return std::ranges::all_of(names, [&](const std::string& name) { return csv_.has(name); });
        });
        TableTimes read =
            read_times(csv_, found != choices.end() ? *found : choices.back(), node_, calendar_);
        has_dates_ = read.are_dates;
        rows_.times = std::move(read.times);
        const bool is_newest_first = has_dates_ && rows_.times.front() > rows_.times.back();
        for (std::size_t row = 1; row < rows_.times.size(); ++row) {
            const double step = rows_.times[row] - rows_.times[row - 1];
            if (is_newest_first ? step < 0 : step > 0) continue;
            throw InvalidInput(csv_.place_of(row),
                               fmt::format("times must {} from row to row, but {} follows {}",
                                           is_newest_first ? "rise, or else fall," : "rise",
                                           text_of(rows_.times[row]), text_of(rows_.times[row - 1])));
        }
        if (!is_newest_first) return;
        std::ranges::reverse(rows_.times);
        std::ranges::reverse(cells_);
    }

    void read_values() {
        const std::vector<const Node*> marks = node_.items("missing");
        for (const CsvCell& cell : cells_) {
            const auto is_same_text = [&](const Node* mark) {
                return same_but_for_case(mark->text("the mark of a missing value"), cell.text);
            };
            double value = marks_gap(cell) || std::ranges::any_of(marks, is_same_text) ? not_a_number
                                                                                       : csv_.number(cell);
            if (std::ranges::any_of(marks,
                                    [&](const Node* mark) { return plain_number(mark->scalar) == value; }))
                value = not_a_number;
            rows_.values.push_back(value);
        }
    }

    void warn_of_unstated_mark() const {
        const std::vector<double>& values = rows_.values;
        Interval usual{0, 0};
        for (const double value : values) {
            if (!std::isnan(value) && !is_all_nines(value)) usual = united(usual, Interval::point(value));
        }
        const auto mark = std::ranges::find_if(values, [&](double value) {
            return (value < 2 * usual.low || value > 3 * usual.high) && is_all_nines(value);
        });
        if (mark == values.end()) return;
        warn(cells_[static_cast<std::size_t>(mark - values.begin())].where,
             fmt::format(
                 "{0} is read as a measurement, but looks like the mark of a missing one; if it is, add "
                 "'missing: {0}' to condition '{1}'",
                 *mark, name_));
    }

    // A station that logs daily or more often may leave a gap's rows out. The first and last stand for them
    // all.
    void add_absent_rows() {
        const std::vector<double> times = rows_.times;
        if (!has_dates_ || times.size() < 4) return;
        std::vector<double> steps;
        for (std::size_t row = 1; row < times.size(); ++row) steps.push_back(times[row] - times[row - 1]);
        std::ranges::sort(steps);
        const double usual = steps.front();
        if (usual > 1.01 * length_of_day() || steps[(steps.size() - 1) * 3 / 4] > 1.01 * usual) return;
        const std::vector<double> values = std::exchange(rows_.values, {});
        const std::vector<CsvCell> cells = std::exchange(cells_, {});
        rows_.times.clear();
        const auto add = [&](double time, double value, std::size_t row) {
            rows_.times.push_back(time);
            rows_.values.push_back(value);
            cells_.push_back(cells[row]);
        };
        for (std::size_t row = 0; row < times.size(); ++row) {
            const auto absent = row > 0 ? std::lround((times[row] - times[row - 1]) / usual) - 1 : 0;
            if (absent > 0) add(times[row - 1] + usual, not_a_number, row);
            if (absent > 1) add(times[row] - usual, not_a_number, row);
            if (absent > 2) unlisted_gaps_ += static_cast<std::size_t>(absent - 2);
            add(times[row], values[row], row);
        }
    }

    [[nodiscard]] double length_of_day() const {
        return has_dates_ ? calendar_->time_of(calendar_->start() + std::chrono::days(1)) : 0;
    }

    void fill_gaps() {
        const Node* fill = node_.find("fill");
        const std::string method = fill != nullptr      ? fill->text("linear, previous or a number")
                                   : rows_.interpolates ? "linear"
                                                        : "previous";
        const bool is_fixed = method != "linear" && method != "previous";
        if (is_fixed && is_identifier(method) && !parameters_.find(method, fill->where))
            fill->fail(fmt::format("expected linear, previous or a number, but found '{}'", method));
        const double fixed = is_fixed ? number(*fill, parameters_) : 0;

        TableRows known{{}, {}, method == "linear"};
        std::vector<std::size_t> gaps;
        for (std::size_t row = 0; row < rows_.values.size(); ++row) {
            if (std::isnan(rows_.values[row])) {
                gaps.push_back(row);
            } else {
                known.times.push_back(rows_.times[row]);
                known.values.push_back(rows_.values[row]);
            }
        }
        if (gaps.empty()) return;
        if (known.times.empty())
            throw InvalidInput(csv_.heading(column_).where,
                               fmt::format("column '{}' has no values at all", column_));
        const TimeTable others(std::move(known));
        for (const std::size_t row : gaps) rows_.values[row] = is_fixed ? fixed : others.at(rows_.times[row]);
        const std::string how = is_fixed ? fmt::format("with {}", fixed)
                                : method == "linear"
                                    ? "by linear interpolation between the values on either side"
                                    : "with the previous value";
        warn(cells_[gaps.front()].where,
             fmt::format(
                 "column '{}' has {} from here on, filled {}{}", column_,
                 counted(gaps.size() + unlisted_gaps_, "gap"), how,
                 fill != nullptr ? "" : "; the condition's 'fill' can be linear, previous or a number"));
    }

    // A row stands for the time up to the next, so the last one reaches a little further.
    void warn_if_outside(const RunSpan& run) const {
        const std::vector<double>& times = rows_.times;
        const double spacing = times.size() > 1 ? times.back() - times[times.size() - 2] : 0;
        const double day = length_of_day();
        const double first = times.front() - (has_dates_ ? (spacing < 0.9 * day ? spacing : 0) : run.dt);
        const double last = times.back() + (rows_.interpolates ? std::min(spacing, day) : spacing);
        const double slack = 1e-9 * std::max(run.end, 1.0);
        if (first <= slack && last >= run.end - slack) return;
        node_.warn(fmt::format(
            "the run goes from {} to {}, but the table of '{}' only from {} to {}; outside it, its first "
            "or last value holds, unless you give it a 'repeat'",
            text_of(0), text_of(run.end), name_, text_of(times.front()), text_of(times.back())));
    }

    [[nodiscard]] std::string text_of(double time) const {
        return has_dates_ ? calendar_->text_at(time) : fmt::format("{}", time);
    }

    const std::string& name_;
    const Node& node_;
    const ParameterLookup& parameters_;
    const std::optional<Calendar>& calendar_;
    std::string column_;
    const StoredFile& file_;
    CsvTable csv_;
    std::vector<CsvCell> cells_;  ///< Of the values, in order of time.
    TableRows rows_;
    bool has_dates_ = false;
    std::size_t unlisted_gaps_ = 0;
};

}  // namespace

std::shared_ptr<const TimeTable> read_weather_table(const Entry& condition, const ParameterLookup& parameters,
                                                    const RunSpan& run) {
    return std::make_shared<const TimeTable>(WeatherReader(condition, parameters).read(run));
}

}  // namespace meristem::detail
