#include <meristem/viewer/detail/world_part.h>

#include <osg/Vec2d>
#include <osg/Vec4d>

#include <algorithm>

namespace meristem::detail {

WorldPart::WorldPart(const Part& part)
    : base(to_float(part.base)),
      length(static_cast<float>(part.length)),
      orientation(osg::Vec4d(part.orientation.x, part.orientation.y, part.orientation.z, part.orientation.w)),
      colour(osg::Vec3d(part.colour.red, part.colour.green, part.colour.blue)),
      form(part.form),
      style(static_cast<Style>(part.form)) {
    const auto share = [](double value) { return std::clamp(value, 0.0, 1.0); };
    if (!is_patch()) {
        shape = osg::Vec3d(part.radius, part.taper,
                           part.surface.least_pixels > 0 ? -part.surface.least_pixels
                                                         : std::max(part.surface.most_widening, 0.0));
        surface = osg::Vec2d(share(part.surface.furrows), share(part.surface.bands));
        return;
    }
    const auto& [first, reference, shoulder, last] = part.patch.widths;
    shape = osg::Vec3d(part.radius * reference, osg::DegreesToRadians(part.patch.bow),
                       osg::DegreesToRadians(part.droop));
    outline = osg::Vec4d(first / reference, shoulder / reference, last / reference, part.patch.cup);
    if (part.surface.lobes > 0) surface = osg::Vec2d(part.surface.lobes, share(part.surface.lobe_depth));
}

WorldPart WorldPart::undressed() const {
    WorldPart plain = *this;
    plain.material = MaterialId::plain;
    if (style == Style::foot) plain.style = Style::bough;
    if (style != Style::card) return plain;
    plain.style = Style::blade;
    plain.shape = {4 * shape.x() * outline.x() / 1.8F, 0, shape.z()};
    plain.outline = {0, 0.8F, 0, 0};
    return plain;
}

osg::Vec3 DrawnPart::centre(float along) const {
    const float early = along * (1 - along) * (1 - along);
    const float late = along * along * (1 - along);
    const osg::Vec4& slopes = piece.outline;
    return piece.base +
           piece.rotate({slopes[0] * early - slopes[2] * late, along, slopes[1] * early - slopes[3] * late}) *
               piece.length;
}

osg::Vec3 DrawnPart::tangent(float along) const {
    const float early = (1 - along) * (1 - 3 * along);
    const float late = along * (3 * along - 2);
    const osg::Vec4& slopes = piece.outline;
    const osg::Vec3 way =
        piece.rotate({slopes[0] * early + slopes[2] * late, 1, slopes[1] * early + slopes[3] * late});
    return way / way.length();
}

}  // namespace meristem::detail
