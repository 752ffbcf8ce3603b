#pragma once

#include <meristem/viewer/detail/plant_drawable.h>

#include <osg/Group>

#include <map>

namespace meristem::detail {

/// The figures that a frame draws as geometry, grouped by the shaders that their pieces need.
class PartGroups {
public:
    PartGroups();

    [[nodiscard]] osg::Group* node() const { return node_; }
    /// The same, for the shadow map.
    [[nodiscard]] osg::Group* depth_node() const { return depth_node_; }

    void clear();
    /// True if any of its chunks has another mesh than it had.
    bool add(PlantDrawable& figure, const Lens& lens, const ChunkChoice& choice, bool with_leaves);

private:
    osg::Group& group_for(Style style, bool has_bark);

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    osg::ref_ptr<osg::Group> depth_node_ = new osg::Group;
    std::map<std::pair<Style, bool>, osg::ref_ptr<osg::Group>> groups_;
    shading::TextureStore textures_;
};

}  // namespace meristem::detail
