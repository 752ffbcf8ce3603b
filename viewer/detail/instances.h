#pragma once

#include <meristem/framework/sketch.h>
#include <meristem/viewer/detail/meshes.h>

#include <osg/BoundingBox>
#include <osg/Geometry>
#include <osg/Group>

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace meristem::detail {

enum class InstanceId : std::uint32_t {};

/// One part as the graphics card holds it, less its history.
using InstanceData = std::array<osg::Vec4, 5>;

/// All parts of one form, drawn by hardware instancing from chunks of fixed size. A write makes only its
/// own chunk upload again. Each instance keeps its previous state too, for the shader to blend from.
class Instances {
public:
    static constexpr std::size_t chunk_size = 1024;

    explicit Instances(Form form);

    [[nodiscard]] osg::Group* node() const { return node_; }
    [[nodiscard]] std::size_t size() const { return used_ - free_.size(); }

    /// The part grows from nothing at `from`.
    InstanceId add(const Part& part, const Vec3& from, float stamp);
    void move(InstanceId id, const Part& part, float stamp);
    void recolour(InstanceId id, const Colour& colour, float stamp);
    void remove(InstanceId id);
    void set_detail(Detail detail);

    /// Calls `visit` with a sphere around each end of the part, or of every part.
    template <class Visit>
    void for_each_end(InstanceId id, Visit visit) const {
        const osg::Vec4& at = read(id, place);
        if (at.w() == 0) return;
        const osg::Vec3 base(at.x(), at.y(), at.z());
        visit(osg::BoundingSphere(base, read(id, shape).x()));
        visit(osg::BoundingSphere(base + osg::Quat(read(id, orientation)) * osg::Vec3(0, at.w(), 0),
                                  read(id, shape).x()));
    }
    template <class Visit>
    void for_each_end(Visit visit) const {
        for (std::size_t i = 0; i < used_; ++i) for_each_end(static_cast<InstanceId>(i), visit);
    }

    /// Every part shown, in no particular order.
    [[nodiscard]] std::vector<InstanceData> contents() const;

private:
    // clang-format off
    enum Lane : std::size_t {
        place, orientation, shape, outline, colour,
        old_place, old_orientation, old_shape, old_outline, old_colour, lane_count
    };
    // clang-format on

    struct Chunk {
        osg::ref_ptr<osg::Geometry> geometry;
        std::array<osg::ref_ptr<osg::Vec4Array>, lane_count> lanes;
    };

    [[nodiscard]] const osg::Vec4& read(InstanceId id, Lane lane) const;
    void write(InstanceId id, Lane lane, const osg::Vec4& value);
    void add_chunk();
    void attach_mesh(Chunk& chunk, std::size_t count) const;

    Form form_;
    Detail detail_ = Detail::fine;
    Mesh mesh_;
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    std::vector<Chunk> chunks_;
    std::vector<InstanceId> free_;
    std::size_t used_ = 0;
};

}  // namespace meristem::detail
