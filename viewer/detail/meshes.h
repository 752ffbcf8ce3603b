#pragma once

#include <meristem/viewer/detail/world_part.h>

#include <osg/Array>
#include <osg/ref_ptr>

#include <vector>

namespace meristem::detail {

/// The first is for a few props, which can be large and plain enough to show every edge.
enum class Detail { smooth, fine, medium, coarse };

/// The triangles that all parts of one style share. A vertex is not a position but four numbers from which
/// the vertex shader works one out, for the part's own size and shape.
struct Mesh {
    osg::ref_ptr<osg::Vec4Array> vertices;
    std::vector<unsigned short> triangles;
};

[[nodiscard]] Mesh make_mesh(Style style, Detail detail);

/// What pieces need whose radius looks so many pixels long.
[[nodiscard]] Detail detail_for(Style style, double pixels);

}  // namespace meristem::detail
