#include <meristem/framework/detail/id_vector.h>
#include <meristem/viewer/detail/instances.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/VertexAttribDivisor>

#include <algorithm>

namespace meristem::detail {
namespace {

osg::Vec4 vec4(double x, double y, double z, double w) {
    return {static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), static_cast<float>(w)};
}

osg::Vec4 place_of(const Vec3& base, double length) {
    return vec4(base.x, base.y, base.z, length);
}

osg::Vec4 orientation_of(const Part& part) {
    return vec4(part.orientation.x, part.orientation.y, part.orientation.z, part.orientation.w);
}

osg::Vec4 shape_of(const Part& part, double radius, float stamp) {
    if (part.form != Form::blade && part.form != Form::petal) return vec4(radius, part.taper, 0, stamp);
    return vec4(radius * part.patch.widths[1], osg::DegreesToRadians(part.patch.bow),
                osg::DegreesToRadians(part.droop), stamp);
}

osg::Vec4 outline_of(const Patch& patch) {
    const auto& [base, reference, shoulder, tip] = patch.widths;
    return vec4(base / reference, shoulder / reference, tip / reference, patch.cup);
}

osg::Vec4 colour_of(const Colour& colour, float stamp) {
    return vec4(colour.red, colour.green, colour.blue, stamp);
}

}  // namespace

Instances::Instances(Form form) : form_(form), mesh_(make_mesh(form, detail_)) {
    for (unsigned lane = 0; lane < lane_count; ++lane) {
        node_->getOrCreateStateSet()->setAttribute(
            new osg::VertexAttribDivisor(first_instance_attribute + lane, 1));
    }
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
    // A copy, because an array can be in one geometry's buffer only.
    chunk.geometry->setVertexArray(new osg::Vec4Array(*mesh_.vertices));
    chunk.geometry->removePrimitiveSet(0, chunk.geometry->getNumPrimitiveSets());
    chunk.geometry->addPrimitiveSet(
        new osg::DrawElementsUShort(GL_TRIANGLES, static_cast<unsigned>(mesh_.triangles.size()),
                                    mesh_.triangles.data(), static_cast<int>(count)));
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
        chunk.lanes[lane] = new osg::Vec4Array(chunk_size);
        chunk.lanes[lane]->setVertexBufferObject(buffer);
        chunk.geometry->setVertexAttribArray(first_instance_attribute + lane, chunk.lanes[lane],
                                             osg::Array::BIND_PER_VERTEX);
    }
    node_->addChild(chunk.geometry);
}

InstanceId Instances::add(const Part& part, const Vec3& from, float stamp) {
    auto id = static_cast<InstanceId>(used_);
    if (free_.empty()) {
        if (used_ % chunk_size == 0) add_chunk();
        chunks_.back().geometry->getPrimitiveSet(0)->setNumInstances(
            static_cast<int>(used_++ % chunk_size + 1));
    } else {
        id = free_.back();
        free_.pop_back();
    }
    write(id, place, place_of(from, 0));
    write(id, orientation, orientation_of(part));
    write(id, shape, shape_of(part, 0, stamp));
    write(id, outline, outline_of(part.patch));
    write(id, colour, colour_of(part.colour, stamp));
    write(id, old_colour, colour_of(part.colour, stamp));
    move(id, part, stamp);
    return id;
}

void Instances::move(InstanceId id, const Part& part, float stamp) {
    // A quaternion and its negative are one rotation; blending has to take the short way.
    const osg::Vec4 turned = orientation_of(part);
    const osg::Vec4 before = read(id, orientation);
    write(id, old_place, read(id, place));
    write(id, old_orientation, before * turned < 0 ? -before : before);
    write(id, old_shape, read(id, shape));
    write(id, old_outline, read(id, outline));
    write(id, outline, outline_of(part.patch));
    write(id, place, place_of(part.base, part.length));
    write(id, orientation, turned);
    write(id, shape, shape_of(part, part.radius, stamp));
    recolour(id, part.colour, stamp);
}

void Instances::recolour(InstanceId id, const Colour& new_colour, float stamp) {
    const osg::Vec4 before = read(id, colour);
    if (colour_of(new_colour, before.w()) == before) return;
    write(id, old_colour, before);
    write(id, colour, colour_of(new_colour, stamp));
}

void Instances::remove(InstanceId id) {
    for (const Lane lane : {place, shape, old_place, old_shape}) write(id, lane, {});
    free_.push_back(id);
}

void Instances::set_detail(Detail detail) {
    if (std::exchange(detail_, detail) == detail) return;
    mesh_ = make_mesh(form_, detail);
    for (std::size_t i = 0; i < chunks_.size(); ++i)
        attach_mesh(chunks_[i], std::min(chunk_size, used_ - i * chunk_size));
}

std::vector<InstanceData> Instances::contents() const {
    std::vector<InstanceData> shown;
    for (std::size_t i = 0; i < used_; ++i) {
        const auto id = static_cast<InstanceId>(i);
        if (read(id, place).w() == 0) continue;
        InstanceData& data = shown.emplace_back(InstanceData{
            read(id, place), read(id, orientation), read(id, shape), read(id, outline), read(id, colour)});
        data[shape].w() = data[colour].w() = 0;
    }
    return shown;
}

}  // namespace meristem::detail
