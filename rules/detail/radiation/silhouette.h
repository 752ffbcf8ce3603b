#pragma once

#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/sketch.h>

#include <array>
#include <span>

namespace meristem::detail::radiation {

[[nodiscard]] inline bool is_patch(const Part& part) {
    return part.form == Form::blade || part.form == Form::petal;
}

[[nodiscard]] inline bool is_flat(const Part& part) {
    return is_patch(part) || part.form == Form::facet;
}

/// Three axes at right angles: a rotation, in the form that is quickest to apply.
struct Axes {
    std::array<Vec3, 3> ways{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    [[nodiscard]] static Axes of(const Rotation& q) {
        return {
            {{{1 - 2 * (q.y * q.y + q.z * q.z), 2 * (q.x * q.y + q.w * q.z), 2 * (q.x * q.z - q.w * q.y)},
              q.heading(),
              {2 * (q.x * q.z + q.w * q.y), 2 * (q.y * q.z - q.w * q.x), 1 - 2 * (q.x * q.x + q.y * q.y)}}}};
    }
    Vec3 operator*(const Vec3& local) const {
        return ways[0] * local.x + ways[1] * local.y + ways[2] * local.z;
    }
    Axes operator*(const Axes& local) const {
        return {{*this * local.ways[0], *this * local.ways[1], *this * local.ways[2]}};
    }
};

/// A symmetric matrix.
struct Symmetric {
    Vec3 diagonal;
    Vec3 off;  ///< yz, zx and xy.

    /// Adds the product of the vector with itself.
    void add(const Vec3& way, double weight) {
        const Vec3 scaled = way * weight;
        diagonal = diagonal + Vec3{scaled.x * way.x, scaled.y * way.y, scaled.z * way.z};
        off = off + Vec3{scaled.y * way.z, scaled.z * way.x, scaled.x * way.y};
    }
};

/// The area that something turns to each direction, as that of an ellipsoid. That is exact for a flat leaf at
/// any angle, for the side of a cylinder, and for leaves that face all ways alike.
struct Silhouette {
    Axes axes{};
    std::array<double, 3> areas{};  ///< As seen along those.
    double mean = 0.0;  ///< Over all directions: half of a leaf's area, or a quarter of a solid's.

    /// Of several things that do not hide one another.
    [[nodiscard]] static Silhouette of_all(std::span<const Silhouette> parts);
    /// Of a part that is no patch, in its own frame.
    [[nodiscard]] static Silhouette of_solid(const Part& part);

    /// Scales the areas so that their ellipsoid has the right mean.
    void fit_to_mean();
};

/// What light needs to know of a blade or petal whose length is 1.
struct PatchForm {
    /// Patches of nearly one form share it. The result lasts until the thread's next call.
    [[nodiscard]] static const PatchForm& of(const Part& part);
    explicit PatchForm(const Part& part);

    BladeSurface surface;
    Vec3 middle;
    Silhouette silhouette;  ///< For a radius of 1 too.
};

}  // namespace meristem::detail::radiation
