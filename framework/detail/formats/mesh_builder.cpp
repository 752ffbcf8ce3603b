#include <meristem/framework/detail/base/patch_surface.h>
#include <meristem/framework/detail/formats/mesh_builder.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/maths.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

double share_of(std::size_t number, std::size_t count) {
    return static_cast<double>(number) / static_cast<double>(count - 1);
}

// The error of a chord falls with the square of the number of them.
std::size_t divisions(double size, double tolerance, double factor, double least, double most) {
    return static_cast<std::size_t>(
        std::fmax(std::fmin(std::ceil(factor * std::sqrt(size / tolerance)), most), least));
}

MeshVertex vertex(const Vec3& at, const Vec3& normal, double u, double v, const Colour& colour) {
    const auto floats = [](const Vec3& value) {
        return std::array{static_cast<float>(value.x), static_cast<float>(value.y),
                          static_cast<float>(value.z)};
    };
    const auto byte = [](double channel) {
        return static_cast<std::uint8_t>(std::lround(255 * std::fmin(std::fmax(channel, 0), 1)));
    };
    const Vec3 facing = norm(normal) > 0 && std::isfinite(norm(normal)) ? unit(normal) : Vec3{0, 1, 0};
    const MeshVertex result{floats(at),
                            floats(facing),
                            {static_cast<float>(u), static_cast<float>(v)},
                            {byte(colour.red), byte(colour.green), byte(colour.blue)}};
    if (!std::isfinite(result.position[0] + result.position[1] + result.position[2]))
        throw InvalidInput("a plant is too large for a mesh's numbers");
    return result;
}

// Douglas and Peucker's simplification, over places, radii and colours.
std::vector<Joint> simplified(const std::vector<Joint>& joints, double tolerance) {
    std::vector<Joint> kept{joints.front()};
    std::vector<std::size_t> ends{joints.size() - 1};
    for (std::size_t first = 0; !ends.empty();) {
        const Joint& from = joints[first];
        const Joint& to = joints[ends.back()];
        const Vec3 span = to.at - from.at;
        std::pair worst{tolerance, first};
        for (std::size_t i = first + 1; i < ends.back(); ++i) {
            const double share =
                std::fmin(std::fmax(dot(joints[i].at - from.at, span) / dot(span, span), 0), 1);
            const Colour tint = mix(from.colour, to.colour, share);
            const double recoloured = std::abs(tint.red - joints[i].colour.red) +
                                      std::abs(tint.green - joints[i].colour.green) +
                                      std::abs(tint.blue - joints[i].colour.blue);
            const double error = distance(joints[i].at, from.at + span * share) +
                                 std::abs(joints[i].radius - std::lerp(from.radius, to.radius, share)) +
                                 4 * recoloured * joints[i].radius;
            if (error > worst.first) worst = {error, i};
        }
        if (worst.second != first) {
            // Never near an end, or a long, winding axis would take quadratic time.
            const std::size_t margin = (ends.back() - first) / 64;
            ends.push_back(std::clamp(worst.second, first + margin, ends.back() - margin));
            continue;
        }
        kept.push_back(to);
        first = ends.back();
        ends.pop_back();
    }
    return kept;
}

struct Ring {
    Joint joint;
    Rotation frame;
    Vec3 bend{};  ///< The way in which it is stretched, to mitre a corner.
    double v = 0.0;
    double rise = 0;  ///< Of its normals, along the axis: 1 at the point that closes the end.
};

// Each frame is the last one turned as little as can be, so that the surface does not twist.
std::vector<Ring> rings_along(const std::vector<Joint>& joints, bool has_caps) {
    std::vector<Ring> rings;
    Rotation frame;
    double v = 0;
    for (std::size_t i = 0; i < joints.size(); ++i) {
        const Vec3 in = i > 0 ? unit(joints[i].at - joints[i - 1].at) : Vec3{};
        const Vec3 out = i + 1 < joints.size() ? unit(joints[i + 1].at - joints[i].at) : Vec3{};
        if (norm(in + out) > 0) frame = frame.turned_towards(in + out);
        if (i > 0)
            v += std::fmin(distance(joints[i].at, joints[i - 1].at) /
                               (std::numbers::pi * (joints[i].radius + joints[i - 1].radius)),
                           1000);
        const double stretch = i > 0 && i + 1 < joints.size() ? std::fmin(2 / norm(in + out), 1.5) - 1 : 0;
        rings.push_back({joints[i], frame, unit(out - in) * std::sqrt(std::fmax(stretch, 0)), v});
    }
    if (!has_caps) return rings;
    const auto cap = [](Ring ring, double height, double radius, double rise) {
        ring.joint.at = ring.joint.at + ring.frame.heading() * (height * ring.joint.radius);
        ring.joint.radius *= radius;
        ring.v += height / full_turn;
        ring.rise = rise;
        return ring;
    };
    const Ring last = rings.back();
    rings.insert(rings.begin(), cap(rings.front(), 0, 0, -1));
    rings.insert(rings.end(), {cap(last, 0.7, 0.7, 0.7), cap(last, 1, 0, 1)});
    return rings;
}

Vec3 patch_point(const Part& part, double across, double along) {
    const auto [w0, w1, w2, w3] = part.patch.widths;
    const double radius = part.radius;
    return patch_surface::patch_point(across, along, part.length, w0 * radius, w1 * radius, w2 * radius,
                                      w3 * radius, part.patch.bow * full_turn / 360,
                                      part.droop * full_turn / 360, part.patch.cup);
}

}  // namespace

// Seen from outside, columns run to the right and rows upwards.
template <class VertexAt>
void MeshBuilder::add_grid(const Grid& grid, VertexAt vertex_at) {
    triangle_count_ += (grid.columns - 1) *
                       (2 * (grid.rows - 1) - (grid.starts_in_point ? 1 : 0) - (grid.ends_in_point ? 1 : 0));
    if (mesh_ == nullptr) return;
    Triangles& triangles = (*mesh_)[grid.material];
    if (triangles.vertices.size() + grid.rows * grid.columns >= std::numeric_limits<std::uint32_t>::max())
        throw InvalidInput("the mesh has too many vertices; give it a budget of triangles");
    const auto columns = static_cast<std::uint32_t>(grid.columns);
    for (std::size_t row = 0; row < grid.rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            const auto here = static_cast<std::uint32_t>(triangles.vertices.size());
            triangles.vertices.push_back(vertex_at(row, column));
            if (row == 0 || column == 0) continue;
            if (row > 1 || !grid.starts_in_point)
                triangles.corners.insert(triangles.corners.end(), {here - columns - 1, here - columns, here});
            if (row + 1 < grid.rows || !grid.ends_in_point)
                triangles.corners.insert(triangles.corners.end(), {here - columns - 1, here, here - 1});
        }
    }
}

void MeshBuilder::add(const Axis& axis, double tolerance) {
    const std::vector<Joint> joints = simplified(axis.joints, tolerance);
    const std::size_t sides =
        divisions(std::ranges::max(joints, {}, &Joint::radius).radius, tolerance, 4, 3, 16);
    const bool has_caps = sides > 4;
    const std::vector<Ring> rings = mesh_ != nullptr ? rings_along(joints, has_caps) : std::vector<Ring>{};
    // A polygon of this radius looks as wide as the circle, on average.
    const double widening = std::numbers::pi / (static_cast<double>(sides) *
                                                maths::sin(std::numbers::pi / static_cast<double>(sides)));
    add_grid({{Form::tube, axis.surface}, joints.size() + (has_caps ? 3 : 0), sides + 1, has_caps, has_caps},
             [&](std::size_t row, std::size_t column) {
                 const Ring& ring = rings[row];
                 const double angle = full_turn * share_of(column % sides, sides + 1);
                 const Vec3 outward = ring.frame * Vec3{maths::sin(angle), 0, maths::cos(angle)};
                 const Vec3 offset =
                     (outward + ring.bend * dot(outward, ring.bend)) * (ring.joint.radius * widening);
                 return vertex(
                     ring.joint.at + offset,
                     outward * std::sqrt(1 - ring.rise * ring.rise) + ring.frame.heading() * ring.rise,
                     share_of(column, sides + 1), ring.v, ring.joint.colour);
             });
}

void MeshBuilder::add(const Part& part, double tolerance) {
    if (part.form == Form::box) return add_box(part);
    if (part.form == Form::cylinder) return add_cylinder(part, tolerance);
    return part.form == Form::ovoid ? add_ovoid(part, tolerance) : add_patch(part, tolerance);
}

void MeshBuilder::add(const ExtrudedTriangle& triangle, double grid) {
    std::array<Vec3, 3> corners = triangle.corners;
    if (grid > 0) {
        for (Vec3& corner : corners)
            corner =
                Vec3{std::round(corner.x / grid), std::round(corner.y / grid), std::round(corner.z / grid)} *
                grid;
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) return;
    }
    ++triangle_count_;
    if (mesh_ == nullptr) return;
    Triangles& triangles = (*mesh_)[{Form::facet, {}}];
    for (std::size_t i = 0; i < corners.size(); ++i) {
        triangles.corners.push_back(static_cast<std::uint32_t>(triangles.vertices.size()));
        triangles.vertices.push_back(vertex(
            corners[i], cross(corners[1] - corners[0], corners[2] - corners[0]), 0, 0, triangle.colours[i]));
    }
}

void MeshBuilder::add_patch(const Part& part, double tolerance) {
    const std::size_t rows = divisions(part.length, tolerance, 0.9, 3, 11);
    const std::size_t columns = 2 * divisions(part.radius, tolerance, 0.3, 1, 3) - 1;
    const Grid grid{{part.form, part.surface},
                    rows,
                    std::max<std::size_t>(columns, 2),
                    part.patch.widths[0] < 0.1,
                    part.patch.widths[3] < 0.1};
    // A diamond is narrower than the leaf that it stands for.
    const double widening = rows == 3 && grid.starts_in_point && grid.ends_in_point ? 1.3 : 1;
    add_grid(grid, [&](std::size_t row, std::size_t column) {
        const bool is_point = (row == 0 && grid.starts_in_point) || (row + 1 == rows && grid.ends_in_point);
        const double across = is_point ? 0 : 2 * share_of(column, grid.columns) - 1;
        const double inner = std::clamp(share_of(row, rows), 0.02, 0.96);
        const Vec3 here = patch_point(part, across, inner);
        const Vec3 normal = cross(unit(patch_point(part, across + 0.05, inner) - here),
                                  unit(patch_point(part, across, inner + 0.02) - here));
        return vertex(
            part.base + part.orientation * patch_point(part, across * widening, share_of(row, rows)),
            part.orientation * normal, (across + 1) / 2, share_of(row, rows), part.colour);
    });
}

void MeshBuilder::add_ovoid(const Part& part, double tolerance) {
    const std::size_t sides = divisions(std::max(part.radius, part.length / 2), tolerance, 3.5, 4, 48);
    const std::size_t rows = sides / 2 + 1;
    add_grid(
        {{part.form, part.surface}, rows, sides + 1, true, true}, [&](std::size_t row, std::size_t column) {
            const double elevation = std::numbers::pi * (share_of(row, rows) - 0.5);
            const double angle = full_turn * share_of(column % sides, sides + 1);
            const Vec3 way{maths::cos(elevation) * maths::sin(angle), maths::sin(elevation),
                           maths::cos(elevation) * maths::cos(angle)};
            const Vec3 local{way.x * part.radius, (1 + way.y) * part.length / 2,
                             way.z * part.radius * part.taper};
            const Vec3 normal{way.x * part.length, 2 * way.y * part.radius, way.z * part.length / part.taper};
            return vertex(part.base + part.orientation * local, part.orientation * normal,
                          share_of(column, sides + 1), share_of(row, rows), part.colour);
        });
}

// The ends have vertices of their own, which keeps the rims sharp.
void MeshBuilder::add_cylinder(const Part& part, double tolerance) {
    // In fours, so that it is as wide as it should be along both axes.
    const std::size_t sides = 4 * divisions(std::max(part.radius, part.length / 2), tolerance, 0.9, 1, 16);
    const double top_radius = part.radius * part.taper;
    // From one circle to another, each as its radius and height. The normal is given in the same way.
    using Pair = std::array<double, 2>;
    const auto add_band = [&](const Pair& from, const Pair& to, const Pair& normal) {
        add_grid({{part.form, part.surface}, 2, sides + 1, from[0] == 0, to[0] == 0},
                 [&](std::size_t row, std::size_t column) {
                     const double angle = full_turn * share_of(column % sides, sides + 1);
                     const auto turned = [&](const Pair& pair) {
                         return part.orientation *
                                Vec3{pair[0] * maths::sin(angle), pair[1], pair[0] * maths::cos(angle)};
                     };
                     return vertex(part.base + turned(row == 0 ? from : to), turned(normal),
                                   share_of(column, sides + 1), share_of(row, 2), part.colour);
                 });
    };
    add_band({0, 0}, {part.radius, 0}, {0, -1});
    add_band({part.radius, 0}, {top_radius, part.length}, {part.length, part.radius - top_radius});
    if (top_radius > 0) add_band({top_radius, part.length}, {0, part.length}, {0, 1});
}

void MeshBuilder::add_box(const Part& part) {
    constexpr std::array<Vec3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    for (std::size_t face = 0; face < 6; ++face) {
        const double sign = face < 3 ? 1 : -1;
        const Vec3 normal = axes[face % 3] * sign;
        add_grid({{part.form, part.surface}, 2, 2}, [&](std::size_t row, std::size_t column) {
            const Vec3 corner = normal + axes[(face + 1) % 3] * (column == 0 ? -sign : sign) +
                                axes[(face + 2) % 3] * (row == 0 ? -1 : 1);
            const Vec3 local{corner.x * part.radius, (corner.y + 1) * part.length / 2,
                             corner.z * part.radius * part.taper};
            return vertex(part.base + part.orientation * local, part.orientation * normal,
                          share_of(column, 2), share_of(row, 2), part.colour);
        });
    }
}

}  // namespace meristem::detail
