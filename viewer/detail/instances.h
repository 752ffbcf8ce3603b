#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/meshes.h>
#include <meristem/viewer/detail/world_part.h>

#include <osg/Geometry>
#include <osg/Group>

#include <array>
#include <cstdint>
#include <vector>

namespace meristem::detail {

enum class InstanceId : std::uint32_t {};

/// One piece as the graphics card holds it, less its history.
using InstanceData = std::array<osg::Vec4, 6>;

/// One figure's pieces of one form, drawn by hardware instancing from chunks of limited size. A write makes
/// only its own chunk upload again. Each instance keeps its previous state too, for the shader to blend from.
class Instances {
public:
    static constexpr std::size_t chunk_size = 1024;

    Instances(Form form, Detail detail);

    /// What a node above all instances has to have.
    static void set_up(osg::StateSet& state);

    [[nodiscard]] osg::Group* node() const { return node_; }

    /// The piece grows from nothing at `from`.
    InstanceId add(const WorldPart& piece, const osg::Vec3& from, float stamp);
    void move(InstanceId id, const WorldPart& piece, float stamp);
    void recolour(InstanceId id, const osg::Vec3& colour, float stamp);
    void remove(InstanceId id);
    void set_detail(Detail detail);

    /// Every piece shown, in no particular order.
    [[nodiscard]] std::vector<InstanceData> contents() const;

private:
    // clang-format off
    enum Lane : std::size_t {
        place, orientation, shape, outline, colour, surface,
        old_place, old_orientation, old_shape, old_outline, old_colour,
        lane_count
    };
    // clang-format on

    struct Chunk {
        osg::ref_ptr<osg::Geometry> geometry;
        std::array<osg::ref_ptr<osg::Vec4Array>, lane_count> lanes;
    };

    [[nodiscard]] const osg::Vec4& read(InstanceId id, Lane lane) const;
    void write(InstanceId id, Lane lane, const osg::Vec4& value);
    void add_chunk();
    InstanceId take_id();
    void attach_mesh(Chunk& chunk, std::size_t count) const;

    Form form_;
    Detail detail_;
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    std::vector<Chunk> chunks_;
    std::vector<InstanceId> free_;
    std::size_t used_ = 0;
};

}  // namespace meristem::detail
