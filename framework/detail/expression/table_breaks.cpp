#include <meristem/framework/detail/expression/table_breaks.h>

#include <algorithm>

namespace meristem::detail {

TableBreaks::TableBreaks(const Terms& terms, std::span<const Term> formulas) {
    for (const Term term : terms.needed_for(formulas)) {
        if (terms.is_table_of_time(term)) tables_.push_back(terms[term].table);
    }
}

TickPart TableBreaks::shorten(TickPart stretch, const Clock& clock) const {
    const double dt = clock.duration(1);
    for (const auto& table : tables_) {
        const double time = table->next_row(clock.duration(stretch.start));
        if (time == HUGE_VAL) continue;
        const double slack = table->slack_at(time) / dt;
        // A row that rounding puts just short of the end is at the end.
        if (time / dt < stretch.end - slack / 2) stretch.end = std::max(time / dt, stretch.start + slack / 2);
        stretch.last_inside = std::min(stretch.last_inside, std::max(time / dt - 2 * slack, stretch.start));
    }
    return stretch;
}

}  // namespace meristem::detail
