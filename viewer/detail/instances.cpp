#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/instances.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/VertexAttribDivisor>

#include <algorithm>
#include <bit>

namespace meristem::detail {
namespace {

constexpr float no_stamp = -1;

}  // namespace

void Instances::set_up(osg::StateSet& state) {
    for (unsigned lane = 0; lane < lane_count; ++lane)
        state.setAttribute(new osg::VertexAttribDivisor(first_instance_attribute + lane, 1));
}

const osg::Vec4& Instances::read(InstanceId id, Lane lane) const {
    return (*chunks_[index_of(id) / chunk_size].lanes[lane])[index_of(id) % chunk_size];
}

void Instances::write(InstanceId id, Lane lane, const osg::Vec4& value) {
    Chunk& chunk = chunks_[index_of(id) / chunk_size];
    (*chunk.lanes[lane])[index_of(id) % chunk_size] = value;
    chunk.lanes[lane]->dirty();
    chunk.is_measured = chunk.is_measured && lane != place;
}

// Chunks are made only for an instance, since a count of 0 would draw one.
void Instances::add_chunk() {
    Chunk& chunk = chunks_.emplace_back();
    chunk.geometry = new osg::Geometry;
    chunk.geometry->setUseDisplayList(false);
    chunk.geometry->setUseVertexBufferObjects(true);
    chunk.geometry->setDataVariance(osg::Object::DYNAMIC);
    // OpenSceneGraph's bounds know nothing of instances.
    chunk.geometry->setCullingActive(false);
    chunk.geometry->setComputeBoundingBoxCallback(new osg::Drawable::ComputeBoundingBoxCallback);
    const osg::ref_ptr<osg::VertexBufferObject> buffer = new osg::VertexBufferObject;
    buffer->setUsage(GL_DYNAMIC_DRAW_ARB);
    for (unsigned lane = 0; lane < lane_count; ++lane) {
        chunk.lanes[lane] = new osg::Vec4Array;
        chunk.lanes[lane]->setVertexBufferObject(buffer);
        chunk.geometry->setVertexAttribArray(first_instance_attribute + lane, chunk.lanes[lane],
                                             osg::Array::BIND_PER_VERTEX);
    }
    node_->addChild(chunk.geometry);
}

InstanceId Instances::take_id() {
    if (!free_.empty()) {
        const InstanceId id = free_.back();
        free_.pop_back();
        return id;
    }
    if (used_ % chunk_size == 0) add_chunk();
    const std::size_t count = ++chunks_.back().count;
    // Arrays double, so that a seedling's are small.
    for (const auto& lane : chunks_.back().lanes) lane->resize(std::bit_ceil(count));
    return static_cast<InstanceId>(used_++);
}

InstanceData Instances::data_of(const DrawnPart& part) {
    const WorldPart& piece = part.piece;
    return {{{piece.base, piece.length},
             piece.orientation,
             {piece.shape, 0},
             piece.outline,
             {piece.colour, 0},
             {piece.surface.x(), piece.surface.y(), piece.foot, piece.is_dead ? 1.0F : 0.0F},
             {part.from_host, part.collar, static_cast<float>(part.end), static_cast<float>(part.start)}}};
}

InstanceData Instances::operator[](InstanceId id) const {
    InstanceData data;
    for (std::size_t lane = 0; lane < data.size(); ++lane) data[lane] = read(id, static_cast<Lane>(lane));
    data[shape].w() = data[colour].w() = 0;
    return data;
}

InstanceId Instances::add(const InstanceData& data) {
    const InstanceId id = take_id();
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
        osg::Vec4 value = data[lane % data.size()];
        if (lane == shape || lane == colour) value.w() = no_stamp;
        write(id, static_cast<Lane>(lane), value);
    }
    return id;
}

void Instances::change(InstanceId id, const InstanceData& data, float stamp) {
    const InstanceData before = (*this)[id];
    const auto stamped = [&](Lane lane) { return data[lane] + osg::Vec4(0, 0, 0, stamp); };
    if (data[colour] != before[colour]) {
        write(id, old_colour, before[colour]);
        write(id, colour, stamped(colour));
    }
    for (const Lane lane : {surface, joint}) {
        if (data[lane] != before[lane]) write(id, lane, data[lane]);
    }
    if (std::equal(data.begin(), data.begin() + colour, before.begin())) return;
    // A quaternion and its negative are one rotation; blending has to take the short way.
    write(id, old_orientation,
          before[orientation] * (before[orientation] * data[orientation] < 0 ? -1.0F : 1.0F));
    write(id, old_place, before[place]);
    write(id, old_shape, before[shape]);
    write(id, old_outline, before[outline]);
    for (const Lane lane : {place, orientation, outline}) write(id, lane, data[lane]);
    write(id, shape, stamped(shape));
}

void Instances::remove(InstanceId id) {
    for (const Lane lane : {place, shape, old_place, old_shape}) write(id, lane, {});
    free_.push_back(id);
}

void Instances::measure(Chunk& chunk) {
    chunk.bounds.init();
    chunk.widest = 0;
    for (std::size_t i = 0; i < chunk.count; ++i) {
        const osg::Vec4& at = (*chunk.lanes[place])[i];
        if (at.w() == 0) continue;
        const float radius = (*chunk.lanes[shape])[i].x();
        // With room for buttresses.
        chunk.bounds.expandBy(osg::BoundingSphere({at.x(), at.y(), at.z()}, at.w() + 3 * radius));
        chunk.widest = std::max(chunk.widest, radius);
    }
    chunk.is_measured = true;
}

bool Instances::choose_meshes(const Lens& lens, const ChunkChoice& choice) {
    bool has_changed = false;
    for (Chunk& chunk : chunks_) {
        if (!chunk.is_measured) measure(chunk);
        const bool is_drawn = chunk.bounds.valid() && (!choice.culls || lens.sees(chunk.bounds));
        chunk.geometry->setNodeMask(is_drawn ? ~0U : 0U);
        if (!is_drawn) continue;
        const Detail needed = detail_for(style_, chunk.widest / lens.pixel_at(chunk.bounds));
        const Detail best = style_ == Style::bough || style_ == Style::foot ? Detail::fine : choice.best;
        const Detail detail = choice.goes_by_size || can_curve(style_) ? std::max(needed, best) : best;
        if (std::exchange(chunk.detail, detail) != detail) {
            // Its own, because an array can be in one geometry's buffer only.
            const Mesh mesh = make_mesh(style_, detail);
            chunk.geometry->setVertexArray(mesh.vertices);
            chunk.geometry->removePrimitiveSet(0, chunk.geometry->getNumPrimitiveSets());
            chunk.geometry->addPrimitiveSet(new osg::DrawElementsUShort(
                GL_TRIANGLES, static_cast<unsigned>(mesh.triangles.size()), mesh.triangles.data()));
            has_changed = true;
        }
        chunk.geometry->getPrimitiveSet(0)->setNumInstances(static_cast<int>(chunk.count));
    }
    return has_changed;
}

std::vector<InstanceData> Instances::contents() const {
    std::vector<InstanceData> shown;
    for (std::size_t i = 0; i < used_; ++i) {
        const auto id = static_cast<InstanceId>(i);
        if (read(id, place).w() != 0) shown.push_back((*this)[id]);
    }
    return shown;
}

}  // namespace meristem::detail
