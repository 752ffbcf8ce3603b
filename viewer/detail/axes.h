#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/scene_graph_update.h>

namespace meristem::detail {

/// One limb or insect in a picture.
struct PicturedLimb {
    Serial serial{};  ///< The default for a slot that is free.
    Slot parent{};
    std::uint32_t first = 0;  ///< Of its pieces.
    std::uint32_t count = 0;
    osg::Vec3 base{};
    osg::Vec3 tip{};
    std::optional<float> value{};

    /// @name For Axes. The default slot is none.
    /// @{
    Slot first_child{};
    Slot next_sibling{};
    Slot previous_sibling{};
    Slot heir{};  ///< The child that its axis runs on into.
    appearance::Notes::Shaft shaft{};
    bool curves = false;
    bool is_cut = false;
    /// @}
};

using PicturedLimbs = IdVector<Slot, PicturedLimb>;

/// Both keep the lists of children. A limb is in its parent's from `link` to `unlink`.
void link(PicturedLimbs& limbs, Slot slot, Slot parent);
void unlink(PicturedLimbs& limbs, Slot slot);

/// Joins a plant's shafts into smooth axes. What it gives for a limb depends on the few limbs next to it
/// alone, and not on how the picture came to hold them.
class Axes {
public:
    Axes(const PicturedLimbs& limbs, std::span<const WorldPart> pieces, const osg::Vec3& foot)
        : limbs_(limbs), pieces_(pieces), foot_(foot) {}

    [[nodiscard]] Slot choose_heir(Slot slot) const;
    /// Adds all whose shafts may be drawn otherwise once this limb, or its choice of heir, has changed.
    void add_neighbours(Slot slot, std::vector<Slot>& found) const;
    /// The limb must have one.
    [[nodiscard]] DrawnPart shaft(Slot slot) const;
    /// Takes a point on the straight limb's surface to the surface as drawn, and one above it likewise.
    [[nodiscard]] osg::Vec3 seated(const osg::Vec3& point, const DrawnPart& drawn, Slot slot,
                                   float flare) const;

private:
    struct Joint {
        osg::Vec3 centre;
        osg::Vec3 tangent;
        float radius = 0;
    };

    [[nodiscard]] const WorldPart& straight(Slot slot) const { return pieces_[limbs_[slot].first]; }
    [[nodiscard]] osg::Vec3 heading(Slot slot) const { return straight(slot).rotate({0, 1, 0}); }
    [[nodiscard]] float tip_radius(Slot slot) const {
        return straight(slot).shape.x() * straight(slot).shape.y();
    }
    [[nodiscard]] bool is_woody(Slot slot) const {
        return limbs_[slot].shaft == appearance::Notes::Shaft::wood;
    }
    /// The limb whose heir it is.
    [[nodiscard]] Slot forebear(Slot slot) const;
    /// The wood that the axis which starts with this limb comes out of.
    [[nodiscard]] Slot host(Slot slot) const;
    [[nodiscard]] Joint joint_above(Slot slot) const;
    [[nodiscard]] Joint free_base(Slot slot) const;
    [[nodiscard]] DrawnPart::End end_of(Slot slot) const;
    void add_collar(Slot slot, DrawnPart& drawn) const;

    const PicturedLimbs& limbs_;
    std::span<const WorldPart> pieces_;
    osg::Vec3 foot_;
};

}  // namespace meristem::detail
