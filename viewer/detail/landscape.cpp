#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/landscape.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

// They face up.
osg::ref_ptr<osg::DrawElementsUShort> triangles_of_grid(unsigned side) {
    osg::ref_ptr<osg::DrawElementsUShort> triangles = new osg::DrawElementsUShort(GL_TRIANGLES);
    for (unsigned point = 0; point < side * (side - 1); ++point) {
        if (point % side == 0) continue;
        for (const unsigned corner :
             {point - 1, point + side, point, point - 1, point + side - 1, point + side})
            triangles->addElement(corner);
    }
    return triangles;
}

}  // namespace

osg::ref_ptr<osg::Geometry> make_loose_geometry() {
    osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setCullingActive(false);
    geometry->setDataVariance(osg::Object::DYNAMIC);
    return geometry;
}

Landscape::Landscape() : geometry_(make_loose_geometry()) {}

bool Landscape::show(const Terrain& terrain, const osg::BoundingBox& plants) {
    const osg::BoundingSphere wanted = in_steps_round(plants);
    if (std::exchange(is_level_, terrain.is_level()) == terrain.is_level() && wanted == fine_part_)
        return false;
    fine_part_ = wanted;

    const unsigned side = is_level_ ? 7 : 97;
    offsets_.clear();
    for (unsigned number = 0; number < side; ++number) {
        const double share = 2.0 * number / (side - 1) - 1;
        offsets_.push_back(static_cast<float>(fine_part_.radius() *
                                              (1.2 * share + reach * std::pow(share, is_level_ ? 7 : 19))));
    }
    const double step = fine_part_.radius() / 97;
    points_ = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec3Array> normals = new osg::Vec3Array;
    for (unsigned point = 0; point < side * side; ++point) {
        const double x = fine_part_.center().x() + offsets_[point % side];
        const double z = fine_part_.center().z() + offsets_[point / side];
        const double y = height_or(terrain, x, z, plants.yMin());
        points_->push_back(osg::Vec3d(x, y, z));
        normals->push_back(
            osg::Vec3d(y - height_or(terrain, x + step, z, y), step, y - height_or(terrain, x, z + step, y)));
        normals->back().normalize();
    }
    geometry_->setVertexArray(points_);
    geometry_->setNormalArray(normals, osg::Array::BIND_PER_VERTEX);
    geometry_->setPrimitiveSetList({triangles_of_grid(side)});
    return true;
}

float Landscape::height(float x, float z) const {
    if (is_level_) return 0;
    const auto cell_at = [this](float offset) {
        const auto above = std::upper_bound(offsets_.begin() + 1, offsets_.end() - 1, offset);
        return std::pair(static_cast<std::size_t>(above - offsets_.begin() - 1),
                         std::clamp((offset - above[-1]) / (above[0] - above[-1]), 0.0F, 1.0F));
    };
    const auto [column, across] = cell_at(x - fine_part_.center().x());
    const auto [row, along] = cell_at(z - fine_part_.center().z());
    const osg::Vec3* const near = &(*points_)[row * offsets_.size() + column];
    const osg::Vec3* const far = near + offsets_.size();
    const float third = (across > along ? near[1] : far[0]).y();
    return near[0].y() + std::max(across, along) * (third - near[0].y()) +
           std::min(across, along) * (far[1].y() - third);
}

}  // namespace meristem::detail
