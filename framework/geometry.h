#pragma once

namespace meristem {

/// A point or direction; +y is up. Plain numbers, so that the layout never depends on compiler flags.
struct Vec3 {
    double x = 0.0;
    double y = 0.0;
    double z = 0.0;

    friend bool operator==(const Vec3&, const Vec3&) = default;
    friend Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Vec3 operator*(const Vec3& a, double scale) { return {a.x * scale, a.y * scale, a.z * scale}; }
};

[[nodiscard]] inline double dot(const Vec3& a, const Vec3& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
[[nodiscard]] inline Vec3 cross(const Vec3& a, const Vec3& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
[[nodiscard]] double norm(const Vec3& a);
/// Of length 1, or zero for zero.
[[nodiscard]] Vec3 unit(const Vec3& a);
[[nodiscard]] double distance(const Vec3& a, const Vec3& b);

/// Four turns in degrees, taken in this order.
struct Angles {
    double roll = 0.0;   ///< To the left, about the heading before any turn.
    double turn = 0.0;   ///< To the left, about the up axis.
    double pitch = 0.0;  ///< Down, about the left axis.
    double twist = 0.0;  ///< To the left, about the new heading.

    friend bool operator==(const Angles&, const Angles&) = default;
};

/// A unit quaternion that carries the starting frame (heading +y, left -x, up +z) to another.
struct Rotation {
    double x = 0.0;
    double y = 0.0;
    double z = 0.0;
    double w = 1.0;

    [[nodiscard]] static Rotation from(const Angles& angles);

    [[nodiscard]] Vec3 heading() const {
        return {2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x)};
    }
    [[nodiscard]] Vec3 left() const { return *this * Vec3{-1, 0, 0}; }
    [[nodiscard]] Vec3 up() const { return *this * Vec3{0, 0, 1}; }

    [[nodiscard]] Rotation inverse() const { return {-x, -y, -z, w}; }
    /// After the smallest turn that makes it head that way.
    [[nodiscard]] Rotation turned_towards(const Vec3& direction) const;
    /// The angles that give this rotation, starting with that roll.
    [[nodiscard]] Angles angles(double roll = 0) const;

    /// This rotation followed by `local`, which is taken in the rotated frame.
    Rotation operator*(const Rotation& local) const;
    Vec3 operator*(const Vec3& local) const;
    friend bool operator==(const Rotation&, const Rotation&) = default;
};

}  // namespace meristem
