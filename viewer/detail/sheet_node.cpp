#include <meristem/viewer/detail/sheet_node.h>
#include <meristem/viewer/detail/world_part.h>

namespace meristem::detail {
namespace {

constexpr std::size_t vertices_in_chunk = std::size_t{3} * 8192;

// Short runs at first, since a small surface is framed by few of them.
bool starts_extent(std::size_t vertex) {
    return vertex % (vertex < 30'000 ? 30 : 1500) == 0;
}

}  // namespace

SheetNode::SheetNode() {
    node_->getOrCreateStateSet()->addUniform(drift_uniform_);
    node_->getOrCreateStateSet()->setDataVariance(osg::Object::DYNAMIC);
}

void SheetNode::add_chunk() {
    const Chunk& chunk = chunks_.emplace_back();
    const osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setUseVertexBufferObjects(true);
    geometry->setDataVariance(osg::Object::DYNAMIC);
    geometry->setCullingActive(false);
    geometry->setComputeBoundingBoxCallback(new osg::Drawable::ComputeBoundingBoxCallback);
    // At their full size, since a buffer lays out its arrays once.
    chunk.places->resize(vertices_in_chunk);
    chunk.colours->resize(vertices_in_chunk);
    geometry->setVertexArray(chunk.places);
    geometry->setColorArray(chunk.colours, osg::Array::BIND_PER_VERTEX);
    geometry->addPrimitiveSet(chunk.triangles);
    node_->addChild(geometry);
}

void SheetNode::add(const SheetVertex& vertex) {
    const std::size_t place = count_ % vertices_in_chunk;
    if (place == 0) add_chunk();
    if (starts_extent(count_++)) extents_.emplace_back();
    Chunk& chunk = chunks_.back();
    (*chunk.places)[place] = {vertex.x, vertex.y, vertex.z, vertex.time};
    (*chunk.colours)[place] = values_ ? osg::Vec3(vertex.value, WorldPart::by_value, 0)
                                      : osg::Vec3(vertex.red, vertex.green, vertex.blue) / 255;
    chunk.triangles->setCount(static_cast<int>(place + 1));
    chunk.places->dirty();
    chunk.colours->dirty();
    Extent& extent = extents_.back();
    extent.box.expandBy(vertex.x, vertex.y, vertex.z);
    extent.times = {std::min(extent.times.x(), vertex.time), std::max(extent.times.y(), vertex.time)};
}

void SheetNode::apply(const SheetUpdate& update) {
    is_shown_ = true;
    drift_ = update.drift;
    now_ = update.now;
    values_ = update.values;
    drift_uniform_->set(osg::Vec4(drift_, now_));
    while (count_ >= update.first && count_ < update.first + update.vertices.size())
        add(update.vertices[count_ - update.first]);
}

void SheetNode::for_each_extreme(const std::function<void(const osg::Vec3&)>& visit) const {
    for (const Extent& extent : extents_) {
        for (unsigned corner = 0; corner < 8; ++corner) {
            for (const float time : {extent.times.x(), extent.times.y()})
                visit(extent.box.corner(corner) + drift_ * (time - now_));
        }
    }
}

}  // namespace meristem::detail
