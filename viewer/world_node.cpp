#include <meristem/viewer/detail/world_scene_graph.h>
#include <meristem/viewer/world_node.h>

#include <osgUtil/CullVisitor>

namespace meristem {

struct WorldNode::State {
    // Instances have no bounds, so this one drawable stands for them when the near and far planes are set.
    void update_bounds() const {
        bounds->setInitialBound(picture.bounds());
        bounds->dirtyBound();
    }

    detail::WorldSceneGraph picture{"", detail::WorldSceneGraph::Scenery::none};
    osg::ref_ptr<osg::Drawable> bounds = new osg::Geometry;
};

WorldNode::WorldNode(const World& world) : state_(std::make_unique<State>()) {
    state_->picture.add_all(world);
    state_->update_bounds();
    addChild(state_->picture.node());
    addChild(state_->bounds);
}

WorldNode::~WorldNode() = default;

void WorldNode::follow(const World& world) {
    state_->picture.drop_unlisted(world);
    state_->picture.apply(detail::describe_changes(world));
    state_->update_bounds();
}

void WorldNode::set_progress(float progress) {
    state_->picture.set_progress(progress);
}

void WorldNode::traverse(osg::NodeVisitor& visitor) {
    if (osgUtil::CullVisitor* const cull = visitor.asCullVisitor();
        cull != nullptr && cull->getViewport() != nullptr) {
        const osg::Matrix& projection = *cull->getProjectionMatrix();
        osg::Vec3d backward = -cull->getLookVectorLocal();
        backward.normalize();
        // The camera may be rolled, so the lens takes in the whole circle around its view.
        const double slope = std::hypot((1 + std::abs(projection(2, 0))) / projection(0, 0),
                                        (1 + std::abs(projection(2, 1))) / projection(1, 1));
        const double rows = cull->getViewport()->height() * slope * std::abs(projection(1, 1));
        state_->picture.prepare({{osg::Vec3d(cull->getEyeLocal()) - backward, backward, 1}, 1, rows, slope},
                                {.haze = 0});
    }
    osg::Group::traverse(visitor);
}

}  // namespace meristem
