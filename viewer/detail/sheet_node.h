#pragma once

#include <meristem/framework/extrusion.h>

#include <osg/BoundingBox>
#include <osg/Geometry>
#include <osg/Group>

#include <functional>
#include <optional>
#include <string>

namespace meristem::detail {

/// What a picture needs to follow an extrusion.
struct SheetUpdate {
    std::size_t first = 0;  ///< The place of the first of these among all its vertices.
    std::vector<SheetVertex> vertices{};
    osg::Vec3 drift{};
    float now = 0;
    /// Nothing unless the picture is coloured by the attribute that was recorded.
    std::optional<osg::Vec2> values{};
};

/// An extrusion's surface, in chunks. A tick uploads only the last; the shader moves the past along the time
/// axis.
class SheetNode {
public:
    SheetNode();

    [[nodiscard]] osg::Group* node() const { return node_; }
    [[nodiscard]] bool is_shown() const { return is_shown_; }
    [[nodiscard]] std::size_t vertex_count() const { return count_; }
    [[nodiscard]] const std::optional<osg::Vec2>& values() const { return values_; }

    void apply(const SheetUpdate& update);
    /// Points whose hull holds the surface.
    void for_each_extreme(const std::function<void(const osg::Vec3&)>& visit) const;

private:
    struct Chunk {
        osg::ref_ptr<osg::Vec4Array> places = new osg::Vec4Array;
        osg::ref_ptr<osg::Vec3Array> colours = new osg::Vec3Array;
        osg::ref_ptr<osg::DrawArrays> triangles = new osg::DrawArrays(GL_TRIANGLES, 0, 0);
    };
    /// Of a run of vertices.
    struct Extent {
        osg::BoundingBox box;
        osg::Vec2 times{HUGE_VALF, -HUGE_VALF};
    };

    void add_chunk();
    void add(const SheetVertex& vertex);

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    osg::ref_ptr<osg::Uniform> drift_uniform_ = new osg::Uniform("drift", osg::Vec4());
    std::vector<Chunk> chunks_;
    std::vector<Extent> extents_;
    std::size_t count_ = 0;
    osg::Vec3 drift_;
    float now_ = 0;
    std::optional<osg::Vec2> values_;
    bool is_shown_ = false;
};

}  // namespace meristem::detail
