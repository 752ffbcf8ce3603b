#pragma once

#include <meristem/viewer/detail/workbench/lab_thread.h>

namespace meristem::detail {

/// A parameter as the user can turn it.
struct ParameterSlider {
    Parameter parameter;  ///< With the value that the planted species have, where they have their own.
    double low = 0.0;
    double high = 1.0;
    bool is_whole = false;
    bool is_overridden = false;
    bool differs_by_species = false;
    bool is_fixed_at_planting = false;  ///< Each plant has a value of its own.

    /// As befits the range.
    [[nodiscard]] double rounded(double value) const;
};

/// Where the scene states no range, it is about three times the value that the scene started with.
[[nodiscard]] std::vector<ParameterSlider> dials_of(const LabStatus& status,
                                                    const std::vector<ParameterSlider>& earlier);

}  // namespace meristem::detail
