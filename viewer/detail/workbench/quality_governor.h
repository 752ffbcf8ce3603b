#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/render.h>

#include <algorithm>
#include <array>

namespace meristem::detail {

/// Picks the best quality that keeps a moving picture fluent. A still one gets the best that is allowed.
class QualityGovernor {
public:
    explicit QualityGovernor(bool is_software)
        : best_(is_software ? Quality::medium : Quality::high), slowest_(is_software ? 0.15 : 0.04) {}

    [[nodiscard]] Quality for_still() const { return best_; }
    [[nodiscard]] Quality for_motion() const {
        Quality quality = best_;
        // The lesser of two, since a first frame also compiles shaders.
        while (quality != Quality::low && std::ranges::min(seconds_[index_of(quality)]) > slowest_)
            quality = static_cast<Quality>(index_of(quality) - 1);
        return quality;
    }

    void note_frame(Quality quality, double seconds) {
        std::array<double, 2>& latest = seconds_[index_of(quality)];
        latest = {latest[1], seconds};
    }

private:
    Quality best_;
    double slowest_;
    std::array<std::array<double, 2>, 3> seconds_{};
};

}  // namespace meristem::detail
