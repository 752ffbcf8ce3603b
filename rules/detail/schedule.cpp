#include <meristem/rules/detail/schedule.h>

#include <fmt/format.h>

namespace meristem::detail {

void read_schedule(const RuleSettings& settings, std::vector<double>& times, double& every) {
    if (settings.has("times")) times = settings.numbers("times");
    if (!settings.has("every")) return;
    every = settings.number("every");
    if (every <= 0) settings.reject("every", "every must be a positive time");
    if (times.empty()) times = {every};
}

// The margin keeps rounding from picking the tick.
std::string schedule_of(const std::vector<double>& times, double every) {
    std::string text = times.empty() ? "true" : "false";
    for (const double time : times) {
        const std::string late = fmt::format("(time - ({}) + 1e-9 * dt)", time);
        const std::string since_last = every > 0 ? fmt::format("{} % {}", late, every) : late;
        text += fmt::format(" or {} >= 0 and ({} < dt or tick == 1)", late, since_last);
    }
    return text;
}

}  // namespace meristem::detail
