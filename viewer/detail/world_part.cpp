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
      form(part.form) {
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
    if (form == Form::blade && part.surface.lobes > 0)
        surface = osg::Vec2d(part.surface.lobes, share(part.surface.lobe_depth));
}

}  // namespace meristem::detail
