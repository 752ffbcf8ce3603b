#pragma once

#include <osg/Camera>
#include <osg/Geometry>
#include <osgText/Text>

#include <filesystem>
#include <optional>

namespace meristem::detail {

/// DejaVu Sans, if the system has it.
[[nodiscard]] std::optional<std::filesystem::path> find_font();

/// A camera that draws over the picture, in pixels from the bottom left.
[[nodiscard]] osg::ref_ptr<osg::Camera> make_overlay();
/// Pale text, for a dark panel.
[[nodiscard]] osg::ref_ptr<osgText::Text> make_text(unsigned size, float brightness = 1);

/// A dark, translucent rectangle.
class Panel {
public:
    Panel();

    [[nodiscard]] osg::Node* node() const { return geometry_; }
    void place(const osg::Vec2& low, const osg::Vec2& high);

private:
    osg::ref_ptr<osg::Geometry> geometry_;
    osg::ref_ptr<osg::Vec3Array> corners_ = new osg::Vec3Array(4);
};

/// A triangle strip with a colour for each corner.
[[nodiscard]] osg::ref_ptr<osg::Geometry> make_strip(osg::Vec3Array* corners, osg::Vec4Array* colours);

}  // namespace meristem::detail
