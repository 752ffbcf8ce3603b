#pragma once

#include <meristem/viewer/detail/plant_drawable.h>
#include <meristem/viewer/detail/undergrowth.h>

namespace meristem::detail {

/// Fallen branches and stones under the trees round the eye. They are scenery, and no plant has shed them.
class Debris {
public:
    [[nodiscard]] PlantDrawable& figure() { return figure_; }
    void show(const Undergrowth::Site& site, const osg::Vec3& eye);
    void forget();

private:
    PlantDrawable figure_;
    std::optional<osg::Vec3> square_;  ///< The one that the eye was in, and the length of a metre.
};

}  // namespace meristem::detail
