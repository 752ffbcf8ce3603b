#include <meristem/framework/detail/base/batch_maths.h>
#include <meristem/framework/detail/base/rotation_product.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/maths.h>

#include <Eigen/Geometry>

#include <cmath>
#include <numbers>

namespace meristem {
namespace {

Eigen::Quaterniond to_eigen(const Rotation& rotation) {
    return {rotation.w, rotation.x, rotation.y, rotation.z};
}

Rotation from_eigen(const Eigen::Quaterniond& rotation) {
    return {rotation.x(), rotation.y(), rotation.z(), rotation.w()};
}

Rotation about_axis(const Vec3& axis, const maths::SineAndCosine& of_half) {
    const auto [sine, cosine] = of_half;
    return {sine * axis.x, sine * axis.y, sine * axis.z, cosine};
}

struct Turn {
    double degrees = 0.0;
    Vec3 axis;
};

[[gnu::always_inline]] inline Rotation after_both(Rotation rotation, const Turn& first, const Turn& second) {
    constexpr double radians = std::numbers::pi / 180;
    if (first.degrees == 0 && second.degrees == 0) return rotation;
    const auto halves = detail::sin_cos_of_both(first.degrees * radians / 2, second.degrees * radians / 2);
    if (first.degrees != 0) rotation = detail::product_of(rotation, about_axis(first.axis, halves[0]));
    if (second.degrees != 0) rotation = detail::product_of(rotation, about_axis(second.axis, halves[1]));
    return rotation;
}

constexpr Vec3 x_axis{1, 0, 0};
constexpr Vec3 y_axis{0, 1, 0};
constexpr Vec3 z_axis{0, 0, 1};

}  // namespace

double norm(const Vec3& a) {
    return std::hypot(a.x, a.y, a.z);
}

Vec3 unit(const Vec3& a) {
    const double length = norm(a);
    return length > 0 ? Vec3{a.x / length, a.y / length, a.z / length} : Vec3{};
}

double distance(const Vec3& a, const Vec3& b) {
    return norm(a - b);
}

Rotation Rotation::turned_towards(const Vec3& direction) const {
    const Vec3 normal = cross(heading(), direction);
    const double size = norm(normal);
    const double angle = maths::atan2(size, dot(heading(), direction));
    const Vec3 axis =
        size > 1e-12 * norm(direction) ? Vec3{normal.x / size, normal.y / size, normal.z / size} : up();
    return from_eigen(to_eigen(about_axis(axis, maths::sin_cos(angle / 2)) * *this).normalized());
}

// Turn and pitch set the heading; whatever remains is about that, so it is the twist.
Angles Rotation::angles(double roll) const {
    constexpr double degrees = 180 / std::numbers::pi;
    const Rotation rolled = from({.roll = roll});
    const Vec3 way = (rolled.inverse() * *this).heading();
    const auto [turn, pitch] = detail::atan2_of_both({-way.x, -way.z}, {way.y, maths::hypot(way.x, way.y)});
    Angles result{roll, turn * degrees, pitch * degrees};
    const Vec3 side =
        (after_both(rolled, {result.turn, z_axis}, {-result.pitch, x_axis}).inverse() * *this).left();
    result.twist = maths::atan2(-side.z, -side.x) * degrees;
    return result;
}

Rotation Rotation::from(const Angles& angles) {
    return after_both(after_both({}, {-angles.roll, y_axis}, {angles.turn, z_axis}), {-angles.pitch, x_axis},
                      {-angles.twist, y_axis});
}

Rotation Rotation::operator*(const Rotation& local) const {
    return detail::product_of(*this, local);
}

Vec3 Rotation::operator*(const Vec3& local) const {
    const Eigen::Vector3d result = to_eigen(*this) * Eigen::Vector3d(local.x, local.y, local.z);
    return {result.x(), result.y(), result.z()};
}

}  // namespace meristem
