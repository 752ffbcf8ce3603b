#pragma once

#include <meristem/viewer/detail/world_part.h>

#include <osg/BoundingBox>

#include <algorithm>
#include <cmath>
#include <vector>

namespace meristem::detail {

/// From the world to texels: each of `across`, `upward` and `depth` is a plane, as seen from `origin`.
struct Projection {
    osg::Vec3 origin;
    osg::Vec3 across;
    osg::Vec3 upward;
    osg::Vec3 depth;
    bool is_perspective = false;  ///< Then the other two are divided by the depth.

    /// The texel's place, and the depth.
    [[nodiscard]] osg::Vec3 operator()(const osg::Vec3& point) const {
        const osg::Vec3 apart = point - origin;
        const float away = apart * depth;
        const float scale = is_perspective ? 1 / away : 1;
        return {apart * across * scale, apart * upward * scale, away};
    }
    [[nodiscard]] osg::BoundingBox operator()(const osg::BoundingBox& box) const {
        osg::BoundingBox area;
        for (unsigned corner = 0; corner < 8 && box.valid(); ++corner)
            area.expandBy((*this)(box.corner(corner)));
        return area;
    }

    friend bool operator==(const Projection&, const Projection&) = default;
};

/// A patch or a card, on the chord of its arch.
struct FlatPiece {
    explicit FlatPiece(const WorldPart& piece);

    osg::Vec3 middle;
    osg::Vec3 side;     ///< To the edge of the rectangle round it.
    osg::Vec3 along;    ///< To its end.
    float ellipse = 1;  ///< The share of those that an ellipse of its true area reaches.
};

/// The corners of a facet's, a box's or a cylinder's triangles.
[[nodiscard]] std::vector<std::array<osg::Vec3, 3>> triangles_of(const WorldPart& piece);

/// Finds the points of a grid that pieces cover, for pieces that are small beside their distance. For those
/// it is many times quicker than software OpenGL, needs no context, and is safe on any thread.
///
/// Each function calls `cover(column, row, depth)` with something more about the place.
struct Raster {
    Projection projection{};
    osg::Vec2 corner{};        ///< In the projection's texels.
    float samples_a_side = 1;  ///< Of a texel.
    int columns = 0;
    int rows = 0;

    /// Samples lie at whole numbers.
    [[nodiscard]] osg::Vec3 place_of(const osg::Vec3& point) const {
        const osg::Vec3 texel = projection(point);
        return {(texel.x() - corner.x()) * samples_a_side - 0.5F,
                (texel.y() - corner.y()) * samples_a_side - 0.5F, texel.z()};
    }
    /// Samples for each unit of length, at that depth.
    [[nodiscard]] float scale_at(float depth) const {
        return samples_a_side * texels_per_unit / (projection.is_perspective ? depth : 1);
    }

    /// Adds the place across and along it, each from -1 to 1. It is its ellipse, unless it is to be masked.
    template <class Cover>
    void flat(const FlatPiece& piece, bool is_masked, Cover cover) const {
        const float share = is_masked ? 1 : piece.ellipse;
        const osg::Vec3 centre = place_of(piece.middle);
        const osg::Vec3 a = place_of(piece.middle + piece.side * share) - centre;
        const osg::Vec3 b = place_of(piece.middle + piece.along * share) - centre;
        const osg::Vec2 reach(std::abs(a.x()) + std::abs(b.x()), std::abs(a.y()) + std::abs(b.y()));
        const float inverse = 1 / (a.x() * b.y() - a.y() * b.x());
        for_each_sample(level(centre) - reach, level(centre) + reach,
                        [&](int column, int row, const osg::Vec2& at) {
                            const osg::Vec2 offset = at - level(centre);
                            const osg::Vec2 on((offset.x() * b.y() - offset.y() * b.x()) * inverse,
                                               (offset.y() * a.x() - offset.x() * a.y()) * inverse);
                            if (is_masked ? std::abs(on.x()) < 1 && std::abs(on.y()) < 1 : on.length2() < 1)
                                cover(column, row, centre.z() + a.z() * on.x() + b.z() * on.y(), on);
                        });
    }

    template <class Cover>
    void triangle(const std::array<osg::Vec3, 3>& points, Cover cover) const {
        const osg::Vec3 first = place_of(points[0]);
        const osg::Vec3 a = place_of(points[1]) - first;
        const osg::Vec3 b = place_of(points[2]) - first;
        osg::BoundingBox box;
        for (const osg::Vec3& point : {first, first + a, first + b}) box.expandBy(point);
        const float inverse = 1 / (a.x() * b.y() - a.y() * b.x());
        for_each_sample(level(box._min), level(box._max), [&](int column, int row, const osg::Vec2& at) {
            const osg::Vec2 offset = at - level(first);
            const float u = (offset.x() * b.y() - offset.y() * b.x()) * inverse;
            const float v = (offset.y() * a.x() - offset.x() * a.y()) * inverse;
            if (u >= 0 && v >= 0 && u + v <= 1) cover(column, row, first.z() + a.z() * u + b.z() * v);
        });
    }

    /// A tube or an ovoid, as a round rod. Adds the share of its length, and the normal along the columns,
    /// along the rows and towards the eye. Thin ones are widened as the shaders do it, unless `widens` is
    /// false.
    template <class Cover>
    void rod(const WorldPart& piece, bool widens, Cover cover) const {
        const bool is_tube = piece.form == Form::tube;
        const osg::Vec3 heading = piece.rotate({0, 1, 0});
        const float inset = is_tube ? 0 : std::min(piece.shape.x(), piece.length / 2);
        const osg::Vec3 from = place_of(piece.base + heading * inset);
        const osg::Vec3 span = place_of(piece.base + heading * (piece.length - inset)) - from;
        const float scale = scale_at(from.z());
        const float thinnest =
            !widens || !is_tube
                ? 0
                : std::min(std::max(0.2F, -0.5F * piece.shape.z()) * samples_a_side,
                           piece.shape.z() > 0 ? piece.shape.z() * piece.shape.x() * scale : HUGE_VALF);
        const float low_radius = std::max(piece.shape.x() * scale, thinnest);
        const float high_radius =
            is_tube ? std::max(piece.shape.x() * piece.shape.y() * scale, thinnest) : low_radius;
        const float squared_span = std::max(level(span).length2(), 1e-12F);
        const osg::Vec2 to_share = level(span) / squared_span;
        const bool has_flat_foot = is_tube && std::abs(heading * projection.depth) < 0.6F;

        // In stretches, since the box around a long, slanting rod is mostly empty.
        const float margin = std::max(low_radius, high_radius);
        const float most_stretches = 4000;
        const int stretches =
            squared_span < 16
                ? 1
                : static_cast<int>(std::fmin(std::sqrt(squared_span) / (4 * margin + 4), most_stretches)) + 1;
        const osg::Vec2 step = level(span) / static_cast<float>(stretches);
        const osg::Vec2 reach(margin + std::abs(step.x()) / 2, margin + std::abs(step.y()) / 2);
        for (int stretch = 0; stretch < stretches; ++stretch) {
            const osg::Vec2 middle = level(from) + step * (static_cast<float>(stretch) + 0.5F);
            for_each_sample(middle - reach, middle + reach, [&](int column, int row, const osg::Vec2& at) {
                const float along = (at - level(from)) * to_share;
                if (along < 0 && has_flat_foot) return;
                const float share = std::clamp(along, 0.0F, 1.0F);
                const float radius = low_radius + (high_radius - low_radius) * share;
                const osg::Vec2 offset = at - level(from) - level(span) * share;
                if (offset.length2() >= radius * radius) return;
                const float bulge = std::sqrt(std::max(1 - offset.length2() / (radius * radius), 0.0F));
                cover(column, row, from.z() + span.z() * share - bulge * radius / scale, share,
                      osg::Vec3(offset / radius, bulge));
            });
        }
    }

    [[nodiscard]] static osg::Vec2 level(const osg::Vec3& point) { return {point.x(), point.y()}; }

    template <class Visit>
    void for_each_sample(const osg::Vec2& low, const osg::Vec2& high, Visit visit) const {
        // Written so that a NaN gives none.
        if (!(high.x() >= 0 && high.y() >= 0 && low.x() < static_cast<float>(columns) &&
              low.y() < static_cast<float>(rows)))
            return;
        const auto first = [](float place) { return static_cast<int>(std::max(place + 1, 0.0F)); };
        const auto last = [](float place, int count) {
            return static_cast<int>(std::min(place, static_cast<float>(count - 1)));
        };
        const int left = first(low.x());
        const int right = last(high.x(), columns);
        for (int row = first(low.y()), top = last(high.y(), rows); row <= top; ++row) {
            for (int column = left; column <= right; ++column)
                visit(column, row, osg::Vec2(static_cast<float>(column), static_cast<float>(row)));
        }
    }

    float texels_per_unit = projection.across.length();
};

}  // namespace meristem::detail
