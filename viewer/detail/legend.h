#pragma once

#include <meristem/viewer/detail/overlay.h>
#include <meristem/viewer/detail/world_scene_graph.h>

namespace meristem::detail {

/// The colour scale in the top left corner, with the attribute's name and range, and a caption at the bottom.
class Legend {
public:
    Legend();

    [[nodiscard]] osg::Node* node() const { return camera_; }
    void set_caption(const std::string& caption);
    /// The scale is hidden while the picture has its natural colours.
    void update(const WorldSceneGraph& picture, const osg::Viewport& window);

private:
    osg::ref_ptr<osg::Camera> camera_ = make_overlay();
    osg::ref_ptr<osg::Group> scale_ = new osg::Group;
    osg::ref_ptr<osgText::Text> caption_ = make_text(15, 0.12F);
    osg::ref_ptr<osgText::Text> size_ = make_text(14, 1);  ///< Of the scale figure.
    osg::ref_ptr<osgText::Text> name_ = make_text(15);
    osg::ref_ptr<osgText::Text> low_ = make_text(13);
    osg::ref_ptr<osgText::Text> high_ = make_text(13);
};

}  // namespace meristem::detail
