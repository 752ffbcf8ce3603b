#pragma once

#include <meristem/framework/sketch.h>

#include <osg/BoundingSphere>
#include <osg/Quat>
#include <osg/Vec2>
#include <osg/Vec3>
#include <osg/Vec4>

#include <array>

namespace meristem::detail {

inline constexpr std::array all_forms{Form::tube, Form::blade, Form::ovoid,   Form::petal,
                                      Form::box,  Form::facet, Form::cylinder};

[[nodiscard]] inline osg::Vec3 to_float(const Vec3& point) {
    return osg::Vec3d(point.x, point.y, point.z);
}

/// A Part in world space, in single precision, and in the terms of the shaders.
struct WorldPart {
    /// A green that marks the red as an attribute's value, so that a change of range rewrites nothing.
    static constexpr float by_value = -1;

    WorldPart() = default;
    explicit WorldPart(const Part& part);

    [[nodiscard]] bool is_shown() const { return length > 0; }
    [[nodiscard]] bool is_patch() const { return form == Form::blade || form == Form::petal; }
    [[nodiscard]] bool has_flat_ends() const { return form == Form::box || form == Form::cylinder; }
    [[nodiscard]] osg::Vec3 rotate(const osg::Vec3& local) const {
        const osg::Vec3 axis(orientation.x(), orientation.y(), orientation.z());
        return local + (axis ^ ((axis ^ local) + local * orientation.w())) * 2;
    }
    [[nodiscard]] osg::Vec3 tip() const { return base + rotate({0, length, 0}); }
    /// Of a facet.
    [[nodiscard]] osg::Vec3 third_corner() const { return base + rotate({shape.x(), shape.y() * length, 0}); }
    [[nodiscard]] std::array<osg::BoundingSphere, 2> ends() const {
        return {{{base, shape.x()}, {tip(), shape.x()}}};
    }
    /// Roughly, as seen from its broad side.
    [[nodiscard]] float area() const {
        return length * shape.x() * (is_patch() || form == Form::facet ? 1.0F : 2.0F);
    }

    osg::Vec3 base;
    float length = 0;
    osg::Vec4 orientation;
    /// Radius, taper, and most widening or minus the least pixels; or a patch's reference width, bow and
    /// droop, in radians.
    osg::Vec3 shape;
    osg::Vec4 outline;  ///< A patch's other widths over that one, and its cup.
    osg::Vec3 colour;
    osg::Vec2 surface;   ///< Furrows and bands, or lobes and their depth.
    float foot = 1e30F;  ///< The height from which the wind bends it.
    Form form = Form::tube;
};

}  // namespace meristem::detail
