#pragma once

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/framing.h>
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
using InstanceData = std::array<osg::Vec4, 7>;

/// Which of the chunks a frame draws, and how finely.
struct ChunkChoice {
    Detail best = Detail::fine;
    bool goes_by_size = true;  ///< Otherwise all get the best but tubes that can curve, whose best is costly.
    bool culls = true;
};

/// One figure's pieces of one style and material, drawn by hardware instancing from chunks of limited size. A
/// write makes only its own chunk upload again. Each instance keeps its previous state too, for the shader to
/// blend from.
class Instances {
public:
    static constexpr std::size_t chunk_size = 1024;

    Instances(Style style, MaterialId material) : style_(style), material_(material) {}

    /// What a node above all instances has to have.
    static void set_up(osg::StateSet& state);
    [[nodiscard]] static InstanceData data_of(const DrawnPart& part);

    [[nodiscard]] osg::Group* node() const { return node_; }
    [[nodiscard]] Style style() const { return style_; }
    [[nodiscard]] MaterialId material() const { return material_; }

    /// It has nothing to blend from until it is changed.
    InstanceId add(const InstanceData& data);
    /// Writes what differs, if anything does.
    void change(InstanceId id, const InstanceData& data, float stamp);
    void remove(InstanceId id);
    [[nodiscard]] InstanceData operator[](InstanceId id) const;

    /// Before a frame. True if any chunk has another mesh than it had.
    bool choose_meshes(const Lens& lens, const ChunkChoice& choice);

    /// Every piece shown, in no particular order.
    [[nodiscard]] std::vector<InstanceData> contents() const;

private:
    // clang-format off
    enum Lane : std::size_t {
        place, orientation, shape, outline, colour, surface, joint,
        old_place, old_orientation, old_shape, old_outline, old_colour,
        lane_count
    };
    // clang-format on

    struct Chunk {
        osg::ref_ptr<osg::Geometry> geometry;
        std::array<osg::ref_ptr<osg::Vec4Array>, lane_count> lanes;
        std::size_t count = 0;
        std::optional<Detail> detail;
        bool is_measured = false;
        osg::BoundingBox bounds;
        float widest = 0;  ///< The greatest radius.
    };

    [[nodiscard]] const osg::Vec4& read(InstanceId id, Lane lane) const;
    void write(InstanceId id, Lane lane, const osg::Vec4& value);
    void add_chunk();
    InstanceId take_id();
    static void measure(Chunk& chunk);

    Style style_;
    MaterialId material_;
    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    std::vector<Chunk> chunks_;
    std::vector<InstanceId> free_;
    std::size_t used_ = 0;
};

}  // namespace meristem::detail
