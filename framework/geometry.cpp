#include <meristem/framework/geometry.h>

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

}  // namespace

double distance(const Vec3& a, const Vec3& b) {
    return std::hypot(a.x - b.x, a.y - b.y, a.z - b.z);
}

Rotation Rotation::from(const Angles& angles) {
    Eigen::Quaterniond result = Eigen::Quaterniond::Identity();
    const auto rotate = [&result](double degrees, const Eigen::Vector3d& axis) {
        if (degrees == 0.0) return;
        result *= Eigen::Quaterniond(Eigen::AngleAxisd(degrees * (std::numbers::pi / 180), axis));
    };
    rotate(-angles.roll, Eigen::Vector3d::UnitY());
    rotate(angles.turn, Eigen::Vector3d::UnitZ());
    rotate(-angles.pitch, Eigen::Vector3d::UnitX());
    rotate(-angles.twist, Eigen::Vector3d::UnitY());
    return from_eigen(result);
}

Rotation Rotation::operator*(const Rotation& local) const {
    return from_eigen(to_eigen(*this) * to_eigen(local));
}

Vec3 Rotation::operator*(const Vec3& local) const {
    const Eigen::Vector3d result = to_eigen(*this) * Eigen::Vector3d(local.x, local.y, local.z);
    return {result.x(), result.y(), result.z()};
}

}  // namespace meristem
