#include <meristem/framework/detail/base/warning_collector.h>
#include <meristem/framework/warning.h>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace meristem {
namespace {

thread_local detail::WarningCollector* innermost_collector = nullptr;

}  // namespace

std::string Warning::text() const {
    if (!is_note || where.line == 0)
        return InvalidInput(where, (is_note ? "note: " : "warning: ") + cause).what();
    return fmt::format("{}:{}: note: {}", where.file, where.line, cause);
}

void warn(const Location& where, const std::string& cause) {
    if (innermost_collector != nullptr) innermost_collector->add({where, cause});
}

void note(const Location& where, const std::string& cause) {
    if (innermost_collector != nullptr) innermost_collector->add({where, cause, true});
}

namespace detail {

WarningCollector::WarningCollector() : outer_(std::exchange(innermost_collector, this)) {}

WarningCollector::~WarningCollector() {
    innermost_collector = outer_;
}

void WarningCollector::add(const Warning& warning) {
    if (seen_.insert(warning.text()).second) warnings_.push_back(warning);
}

void refuse_warnings(const std::vector<Warning>& warnings) {
    const auto first = std::ranges::find(warnings, false, &Warning::is_note);
    if (first == warnings.end()) return;
    const auto count = std::ranges::count(warnings, false, &Warning::is_note);
    throw InvalidInput(first->where,
                       count == 1 ? first->cause + " (a warning, which a strict run refuses)"
                                  : fmt::format("{} (the first of {} warnings, which a strict run refuses)",
                                                first->cause, count));
}

}  // namespace detail
}  // namespace meristem
