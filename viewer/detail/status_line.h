#pragma once

#include <osg/Camera>
#include <osg/Geometry>
#include <osgText/Text>

#include <string>

namespace meristem::detail {

/// A bar along the bottom of the window: the state of the run above a reminder of the controls.
class StatusLine {
public:
    explicit StatusLine(const std::string& reminder);

    [[nodiscard]] osg::Node* node() const { return camera_; }
    void update(const std::string& status, const osg::Viewport& window);

private:
    osg::ref_ptr<osg::Camera> camera_ = new osg::Camera;
    osg::ref_ptr<osg::Vec3Array> corners_ = new osg::Vec3Array(4);
    osg::ref_ptr<osgText::Text> status_;
};

}  // namespace meristem::detail
