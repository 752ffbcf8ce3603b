// A growing world as one node in an OpenSceneGraph application. Given a file, it saves its last frame and
// ends.

#include <meristem/framework/scene.h>
#include <meristem/rules/builtins.h>
#include <meristem/viewer/world_node.h>

#include <osg/MatrixTransform>
#include <osg/ShapeDrawable>
#include <osgDB/WriteFile>
#include <osgViewer/Viewer>

#include <iostream>

using namespace meristem;

namespace {

struct Screenshot final : osg::Camera::DrawCallback {
    void operator()(osg::RenderInfo& info) const override {
        const osg::Viewport& view = *info.getCurrentCamera()->getViewport();
        image->readPixels(0, 0, static_cast<int>(view.width()), static_cast<int>(view.height()), GL_RGB,
                          GL_UNSIGNED_BYTE);
    }

    osg::ref_ptr<osg::Image> image = new osg::Image;
};

}  // namespace

int main(int count, char** arguments) try {
    const Scene scene = Scene::load("apple", builtin_registry());
    World world = scene.create_world();
    const osg::ref_ptr<WorldNode> plants = new WorldNode(world);
    // Meristem has +y up, and OpenSceneGraph +z.
    const osg::ref_ptr<osg::MatrixTransform> upright =
        new osg::MatrixTransform(osg::Matrix::rotate(osg::PI_2, osg::X_AXIS));
    upright->addChild(plants);

    const osg::ref_ptr<osg::Group> root = new osg::Group;
    root->addChild(upright);
    root->addChild(new osg::ShapeDrawable(new osg::Cylinder({0, 0, -0.25}, 1.2F, 0.5F)));
    osgViewer::Viewer viewer;
    viewer.setUseConfigureAffinity(false);  // Or the world's threads would all share one core.
    viewer.setThreadingModel(osgViewer::Viewer::SingleThreaded);
    viewer.setUpViewInWindow(50, 50, 640, 480);
    viewer.setSceneData(root);
    viewer.getCamera()->setViewMatrixAsLookAt({0, -13, 3}, {0, 0, 2.2}, osg::Z_AXIS);
    const osg::ref_ptr<Screenshot> screenshot = new Screenshot;
    if (count > 1) viewer.getCamera()->setFinalDrawCallback(screenshot);

    const int frames_in_tick = count > 1 ? 1 : 20;
    for (int frame = 0; !viewer.done(); ++frame) {
        if (frame < frames_in_tick * scene.last_tick()) {
            if (frame % frames_in_tick == 0) {
                world.tick();
                plants->follow(world);
            }
            plants->set_progress(static_cast<float>(frame % frames_in_tick + 1) /
                                 static_cast<float>(frames_in_tick));
        } else if (count > 1) {
            return osgDB::writeImageFile(*screenshot->image, arguments[1]) ? 0 : 1;
        }
        viewer.frame();
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
