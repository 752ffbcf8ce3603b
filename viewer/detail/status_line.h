#pragma once

#include <meristem/viewer/detail/overlay.h>

#include <string>

namespace meristem::detail {

/// A bar along the bottom of the window: the state of the run above a reminder of the controls.
class StatusLine {
public:
    explicit StatusLine(const std::string& reminder);

    [[nodiscard]] osg::Node* node() const { return camera_; }
    void update(const std::string& status, const osg::Viewport& window);

private:
    osg::ref_ptr<osg::Camera> camera_ = make_overlay();
    Panel bar_;
    osg::ref_ptr<osgText::Text> status_ = make_text(16);
};

}  // namespace meristem::detail
