#pragma once

#include <meristem/framework/warning.h>

#include <set>
#include <string>
#include <vector>

namespace meristem::detail {

/// While it lives, it takes the warnings of its thread. It passes none on to an outer one.
class WarningCollector {
public:
    WarningCollector();
    WarningCollector(const WarningCollector&) = delete;
    WarningCollector& operator=(const WarningCollector&) = delete;
    ~WarningCollector();

    void add(const Warning& warning);
    /// In the order in which they were first raised.
    [[nodiscard]] const std::vector<Warning>& warnings() const { return warnings_; }

private:
    WarningCollector* outer_;
    std::vector<Warning> warnings_;
    std::set<std::string> seen_;
};

/// Throws the first that is no note as InvalidInput, if there is one.
void refuse_warnings(const std::vector<Warning>& warnings);

}  // namespace meristem::detail
