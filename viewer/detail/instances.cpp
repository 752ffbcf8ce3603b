#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/viewer/detail/instances.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/VertexAttribDivisor>

#include <algorithm>
#include <bit>

namespace meristem::detail {
Instances::Instances(Form form, Detail detail) : form_(form), detail_(detail) {}

void Instances::set_up(osg::StateSet& state) {
    for (unsigned lane = 0; lane < lane_count; ++lane)
        state.setAttribute(new osg::VertexAttribDivisor(first_instance_attribute + lane, 1));
}

const osg::Vec4& Instances::read(InstanceId id, Lane lane) const {
    return (*chunks_[index_of(id) / chunk_size].lanes[lane])[index_of(id) % chunk_size];
}

void Instances::write(InstanceId id, Lane lane, const osg::Vec4& value) {
    osg::Vec4Array& array = *chunks_[index_of(id) / chunk_size].lanes[lane];
    array[index_of(id) % chunk_size] = value;
    array.dirty();
}

void Instances::attach_mesh(Chunk& chunk, std::size_t count) const {
    // Its own, because an array can be in one geometry's buffer only.
    const Mesh mesh = make_mesh(form_, detail_);
    chunk.geometry->setVertexArray(mesh.vertices);
    chunk.geometry->removePrimitiveSet(0, chunk.geometry->getNumPrimitiveSets());
    chunk.geometry->addPrimitiveSet(
        new osg::DrawElementsUShort(GL_TRIANGLES, static_cast<unsigned>(mesh.triangles.size()),
                                    mesh.triangles.data(), static_cast<int>(count)));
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
    attach_mesh(chunk, 1);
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
    const std::size_t count = used_ % chunk_size + 1;
    chunks_.back().geometry->getPrimitiveSet(0)->setNumInstances(static_cast<int>(count));
    // Arrays double, so that a seedling's are small.
    for (const auto& lane : chunks_.back().lanes) lane->resize(std::bit_ceil(count));
    return static_cast<InstanceId>(used_++);
}

InstanceId Instances::add(const WorldPart& piece, const osg::Vec3& from, float stamp) {
    const InstanceId id = take_id();
    write(id, place, {from, 0});
    write(id, orientation, piece.orientation);
    write(id, shape, {0, piece.shape.y(), piece.shape.z(), stamp});
    write(id, outline, piece.outline);
    write(id, colour, {piece.colour, stamp});
    write(id, old_colour, {piece.colour, stamp});
    move(id, piece, stamp);
    return id;
}

void Instances::move(InstanceId id, const WorldPart& piece, float stamp) {
    // A quaternion and its negative are one rotation; blending has to take the short way.
    const osg::Vec4 before = read(id, orientation);
    write(id, old_place, read(id, place));
    write(id, old_orientation, before * piece.orientation < 0 ? -before : before);
    write(id, old_shape, read(id, shape));
    write(id, old_outline, read(id, outline));
    write(id, outline, piece.outline);
    write(id, place, {piece.base, piece.length});
    write(id, orientation, piece.orientation);
    write(id, shape, {piece.shape, stamp});
    write(id, surface, {piece.surface.x(), piece.surface.y(), piece.foot, 0});
    recolour(id, piece.colour, stamp);
}

void Instances::recolour(InstanceId id, const osg::Vec3& new_colour, float stamp) {
    const osg::Vec4 before = read(id, colour);
    if (osg::Vec4(new_colour, before.w()) == before) return;
    write(id, old_colour, before);
    write(id, colour, {new_colour, stamp});
}

void Instances::remove(InstanceId id) {
    for (const Lane lane : {place, shape, old_place, old_shape}) write(id, lane, {});
    free_.push_back(id);
}

void Instances::set_detail(Detail detail) {
    if (std::exchange(detail_, detail) == detail) return;
    for (std::size_t i = 0; i < chunks_.size(); ++i)
        attach_mesh(chunks_[i], std::min(chunk_size, used_ - i * chunk_size));
}

std::vector<InstanceData> Instances::contents() const {
    std::vector<InstanceData> shown;
    for (std::size_t i = 0; i < used_; ++i) {
        const auto id = static_cast<InstanceId>(i);
        if (read(id, place).w() == 0) continue;
        InstanceData& data =
            shown.emplace_back(InstanceData{read(id, place), read(id, orientation), read(id, shape),
                                            read(id, outline), read(id, colour), read(id, surface)});
        data[shape].w() = data[colour].w() = 0;
    }
    return shown;
}

}  // namespace meristem::detail
