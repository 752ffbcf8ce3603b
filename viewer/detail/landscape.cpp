#include <meristem/framework/errors.h>
#include <meristem/viewer/detail/framing.h>
#include <meristem/viewer/detail/landscape.h>
#include <meristem/viewer/detail/shaders.h>

#include <cmath>

namespace meristem::detail {
namespace {

constexpr unsigned short points_a_side = 97;

}  // namespace

Landscape::Landscape() {
    const osg::ref_ptr<osg::DrawElementsUShort> triangles = new osg::DrawElementsUShort(GL_TRIANGLES);
    for (unsigned point = 0; point < points_a_side * (points_a_side - 1U); ++point) {
        if (point % points_a_side == 0) continue;
        for (const unsigned corner : {point - 1, point, point + points_a_side, point - 1,
                                      point + points_a_side, point + points_a_side - 1})
            triangles->addElement(corner);
    }
    geometry_->addPrimitiveSet(triangles);
    geometry_->setUseDisplayList(false);
    geometry_->setCullingActive(false);
    geometry_->setNodeMask(0);
    geometry_->getOrCreateStateSet()->setAttribute(landscape_program());
}

void Landscape::show(const Terrain& terrain, const osg::BoundingBox& plants) {
    geometry_->setNodeMask(terrain.is_level() ? 0U : ~0U);
    const bool is_covered =
        (plants.center() - fine_part_.center()).length() + plants.radius() <= fine_part_.radius();
    if (terrain.is_level() || (is_covered && plants.radius() > fine_part_.radius() / 3)) return;
    fine_part_ = {plants.center(), 1.15F * plants.radius()};

    const auto offset = [this](int number) {
        const double share = 2.0 * number / (points_a_side - 1) - 1;
        return fine_part_.radius() * (1.2 * share + reach * std::pow(share, 13));
    };
    const double step = fine_part_.radius() / points_a_side;
    const osg::ref_ptr<osg::Vec3Array> points = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec3Array> normals = new osg::Vec3Array;
    for (int point = 0; point < points_a_side * points_a_side; ++point) {
        const double x = fine_part_.center().x() + offset(point % points_a_side);
        const double z = fine_part_.center().z() + offset(point / points_a_side);
        const double y = height_or(terrain, x, z, plants.yMin());
        points->push_back(osg::Vec3d(x, y, z));
        normals->push_back(
            osg::Vec3d(y - height_or(terrain, x + step, z, y), step, y - height_or(terrain, x, z + step, y)));
        normals->back().normalize();
    }
    geometry_->setVertexArray(points);
    geometry_->setNormalArray(normals, osg::Array::BIND_PER_VERTEX);
}

}  // namespace meristem::detail
