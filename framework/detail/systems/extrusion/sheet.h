#pragma once

#include <meristem/framework/extrusion.h>
#include <meristem/framework/geometry.h>

#include <cmath>
#include <cstdint>
#include <vector>

// What an extrusion has recorded. These are part of the snapshot format.
namespace meristem::detail {

/// A segment of the last section, from 1.
enum class SegmentId : std::uint32_t { none };

/// One plant's last section, and what has become of it.
struct Trail {
    std::vector<SheetVertex> ends;  ///< Two for each segment.
    /// For each slot: the segment whose successor its limb is part of.
    std::vector<SegmentId> founders;

    template <class Archive>
    void fields(Archive& archive) {
        archive(ends, founders);
    }
};

struct ExtrusionRecord {
    std::vector<SheetVertex> vertices;  ///< Three for each triangle.
    std::vector<Trail> trails;
    Rotation frame;  ///< Of the last section, on a curve.
    /// Of all the sections, in their plane.
    Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    double least_value = HUGE_VAL;
    double most_value = -HUGE_VAL;

    template <class Archive>
    void fields(Archive& archive) {
        archive(vertices, trails, frame, low, high, least_value, most_value);
    }
};

}  // namespace meristem::detail
