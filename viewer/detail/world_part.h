#pragma once

#include <meristem/framework/sketch.h>

#include <osg/BoundingSphere>
#include <osg/Quat>
#include <osg/Vec2>
#include <osg/Vec3>
#include <osg/Vec4>

#include <array>
#include <cstdint>

namespace meristem::detail {

/// Which meshes and shaders draw a piece. The first are the forms.
enum class Style : std::uint8_t {
    rod,
    blade,
    ovoid,
    petal,
    box,
    facet,
    cylinder,
    twig,
    branch,
    bough,  ///< Tubes that can curve, from thin to thick.
    foot,   ///< A trunk where it flares.
    card,   ///< A blade that a mask cuts out.
};

[[nodiscard]] inline bool can_curve(Style style) {
    return style >= Style::twig && style <= Style::foot;
}

/// A place in the list of its plant or update. The first has no textures.
enum class MaterialId : std::uint8_t { plain };

[[nodiscard]] inline osg::Vec3 to_float(const Vec3& point) {
    return osg::Vec3d(point.x, point.y, point.z);
}

/// A Part in world space, in single precision, and in the terms of the shaders.
struct WorldPart {
    /// A green that marks the red as an attribute's value, so that a change of range rewrites nothing.
    static constexpr float by_value = -1;

    WorldPart() = default;
    explicit WorldPart(const Part& part);

    /// Without textures. A card becomes a blade of about its size.
    [[nodiscard]] WorldPart undressed() const;

    [[nodiscard]] bool is_shown() const { return length > 0; }
    [[nodiscard]] bool is_patch() const { return form == Form::blade || form == Form::petal; }
    /// Whether it stays geometry on a near plant whose crown is painted.
    [[nodiscard]] bool is_stout() const { return style == Style::bough || style == Style::foot; }
    [[nodiscard]] bool has_flat_faces() const {
        return form == Form::box || form == Form::cylinder || form == Form::facet;
    }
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
        if (style == Style::card) return 2 * length * shape.x() * outline.x();
        return length * shape.x() * (is_patch() || form == Form::facet ? 1.0F : 2.0F);
    }

    osg::Vec3 base;
    float length = 0;
    osg::Vec4 orientation;
    /// Radius, taper, and most widening or minus the least pixels. For a patch: its reference width, bow and
    /// droop, in radians. For a card: half its width, its fold and its droop.
    osg::Vec3 shape;
    /// A patch's other widths over that one, and its cup. A tube's slopes along x and z at its base and tip.
    /// A card's cover, and -1 if it is mirrored or else 1. An ovoid's cavity.
    osg::Vec4 outline;
    osg::Vec3 colour;
    osg::Vec2 surface;    ///< Furrows and bands, or lobes and their depth.
    float foot = 1e30F;   ///< The height from which the wind bends it.
    float borne_at = -1;  ///< The share of its limb's curve that it follows, if any.
    Form form = Form::tube;
    Style style = Style::rod;
    MaterialId material = MaterialId::plain;
    bool is_dead = false;

    friend bool operator==(const WorldPart&, const WorldPart&) = default;
};

/// A piece as it is drawn among its neighbours.
struct DrawnPart {
    enum class Start : std::uint8_t { closed, joined, sunk };
    enum class End : std::uint8_t { round, joined, sawn, broken };

    WorldPart piece;
    float from_host =
        0;             ///< Of its base, from where its axis leaves the wood that bears it; negative inside.
    float collar = 0;  ///< How much wider the axis is there.
    Start start = Start::closed;
    End end = End::round;

    /// @name Of a tube, at a share of its length, as tube.vert has them
    /// @{
    [[nodiscard]] osg::Vec3 centre(float along) const;
    [[nodiscard]] osg::Vec3 tangent(float along) const;
    /// @}
};

}  // namespace meristem::detail
