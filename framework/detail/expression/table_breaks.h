#pragma once

#include <meristem/framework/batch.h>
#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/expression/terms.h>

#include <memory>
#include <span>
#include <vector>

namespace meristem::detail {

/// The rows of the tables that some formulas read. A formula may jump or bend at each, so whatever follows it
/// through time has to stop there: samples would miss a row.
class TableBreaks {
public:
    TableBreaks() = default;
    /// Of the tables that these terms read at the clock's present position.
    TableBreaks(const Terms& terms, std::span<const Term> formulas);

    [[nodiscard]] bool empty() const { return tables_.empty(); }
    /// Ends the stretch at the first row after its start, if that comes sooner.
    [[nodiscard]] TickPart shorten(TickPart stretch, const Clock& clock) const;

private:
    std::vector<std::shared_ptr<const Curve>> tables_;
};

}  // namespace meristem::detail
