#include <meristem/framework/sketch.h>

#include <Eigen/Geometry>

namespace meristem {

Part facet(const Vec3& a, const Vec3& b, const Vec3& c, const Colour& colour) {
    // Along its longest side, so that the third corner lies beside that.
    std::array corners{a, b, c};
    for (int turn = 0;
         turn < 2 && distance(corners[0], corners[1]) <
                         std::max(distance(corners[1], corners[2]), distance(corners[2], corners[0]));
         ++turn)
        corners = {corners[1], corners[2], corners[0]};
    const double length = distance(corners[0], corners[1]);
    const Vec3 heading = unit(corners[1] - corners[0]);
    const double along = dot(corners[2] - corners[0], heading);
    const Vec3 aside = corners[2] - corners[0] - heading * along;
    if (!(norm(aside) > 1e-9 * length)) return {.form = Form::facet};
    const Vec3 right = unit(aside);
    const Vec3 up = cross(right, heading);
    Eigen::Matrix3d axes;
    axes << right.x, heading.x, up.x, right.y, heading.y, up.y, right.z, heading.z, up.z;
    const Eigen::Quaterniond turned = Eigen::Quaterniond(axes).normalized();
    return {.form = Form::facet,
            .base = corners[0],
            .orientation = {turned.x(), turned.y(), turned.z(), turned.w()},
            .length = length,
            .radius = norm(aside),
            .taper = along / length,
            .colour = colour};
}

}  // namespace meristem
