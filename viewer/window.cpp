#include <meristem/viewer/detail/orbit_camera.h>
#include <meristem/viewer/detail/playback.h>
#include <meristem/viewer/detail/stage.h>
#include <meristem/viewer/detail/status_line.h>
#include <meristem/viewer/window.h>

#include <osgViewer/Viewer>

#include <chrono>
#include <cstdlib>
#include <thread>

namespace meristem {
namespace {

using detail::OrbitCamera;
using detail::Playback;
using Event = osgGA::GUIEventAdapter;
using Clock = std::chrono::steady_clock;

constexpr const char* reminder =
    "Space play/pause    Right step    R restart    + - speed    Drag orbit    Right-drag pan    Wheel zoom  "
    "  "
    "F frame    C colour by attribute    N natural    Esc quit";
constexpr auto shortest_frame = std::chrono::microseconds(16'667);
constexpr auto longest_rest = std::chrono::milliseconds(500);
constexpr double longest_step_seconds = 0.25;

class Keys final : public osgGA::GUIEventHandler {
public:
    Keys(Playback& playback, OrbitCamera& camera) : playback_(playback), camera_(camera) {}

    /// Whether the user has done anything since the last call.
    bool take_activity() { return std::exchange(active_, false); }

    bool handle(const Event& event, osgGA::GUIActionAdapter& view) override {
        active_ = active_ || (event.getEventType() != Event::FRAME && event.getEventType() != Event::MOVE);
        if (event.getEventType() != Event::KEYDOWN) return false;
        switch (event.getKey()) {
            case Event::KEY_Space: playback_.toggle(); break;
            case Event::KEY_Right:
            case '.': playback_.step(); break;
            case 'r':
            case 'R': playback_.restart(); break;
            case Event::KEY_KP_Add:
            case '+':
            case '=': playback_.scale_speed(2); break;
            case Event::KEY_KP_Subtract:
            case '-': playback_.scale_speed(0.5); break;
            case 'f':
            case 'F': camera_.resume_framing(); break;
            case 'c': playback_.cycle_colouring(1); break;
            case 'C': playback_.cycle_colouring(-1); break;
            case 'n':
            case 'N': playback_.colour_naturally(); break;
            case 'q':
            case 'Q': dynamic_cast<osgViewer::Viewer&>(view).setDone(true); break;
            default: return false;
        }
        return true;
    }

private:
    Playback& playback_;
    OrbitCamera& camera_;
    bool active_ = true;
};

osg::ref_ptr<osgViewer::GraphicsWindow> open_window(const ImageSize& size) {
    const char* display = std::getenv("DISPLAY");
    if (display == nullptr || *display == '\0') {
        throw std::runtime_error(
            "cannot open a window: there is no display; 'meristem render' draws without one");
    }
    const osg::ref_ptr<osg::GraphicsContext::Traits> traits = new osg::GraphicsContext::Traits;
    traits->readDISPLAY();
    traits->setUndefinedScreenDetailsToDefaultScreen();
    traits->width = size.width;
    traits->height = size.height;
    traits->windowName = "Meristem";
    traits->windowDecoration = true;
    traits->doubleBuffer = true;
    // A failed attempt is no news to the user, and the message below says more than OpenSceneGraph's.
    const osg::NotifySeverity verbosity = osg::getNotifyLevel();
    osg::setNotifyLevel(osg::FATAL);
    osg::ref_ptr<osg::GraphicsContext> context;
    for (const unsigned samples : {4U, 0U}) {
        traits->samples = samples;
        traits->sampleBuffers = samples > 0 ? 1 : 0;
        if (!context) context = osg::GraphicsContext::createGraphicsContext(traits);
    }
    osg::setNotifyLevel(verbosity);
    if (auto* window = dynamic_cast<osgViewer::GraphicsWindow*>(context.get())) return window;
    throw std::runtime_error(std::string("cannot open an OpenGL window on display ") + display +
                             "; 'meristem render' draws without one");
}

}  // namespace

Tick view(const Scene& scene, const WindowSettings& settings) {
    check_size(settings.size);
    Playback playback(scene, !settings.paused, settings.colour_by);
    const osg::ref_ptr<osgViewer::GraphicsWindow> window = open_window(settings.size);
    detail::Stage stage;
    detail::StatusLine status_line(reminder);
    const osg::ref_ptr<osg::Group> root = new osg::Group;
    root->addChild(stage.node());
    root->addChild(status_line.node());
    const osg::ref_ptr<OrbitCamera> orbit = new OrbitCamera;
    const osg::ref_ptr<Keys> keys = new Keys(playback, *orbit);

    osgViewer::Viewer viewer;
    viewer.setUseConfigureAffinity(false);  // It would pin this thread and its children to one core.
    viewer.setThreadingModel(osgViewer::Viewer::SingleThreaded);
    osg::Camera& camera = *viewer.getCamera();
    camera.setGraphicsContext(window);
    camera.setViewport(0, 0, settings.size.width, settings.size.height);
    camera.setDrawBuffer(GL_BACK);
    camera.setReadBuffer(GL_BACK);
    viewer.setSceneData(root);
    viewer.setCameraManipulator(orbit, false);
    orbit->stand_upright();
    if (const std::optional<Camera>& given = scene.camera()) orbit->stand_at(detail::viewpoint_of(*given));
    viewer.addEventHandler(keys);
    viewer.realize();
    viewer.frame();

    std::string status;
    Clock::time_point previous = Clock::now();
    Clock::time_point last_drawn = previous;
    while (!viewer.done()) {
        std::this_thread::sleep_until(previous + shortest_frame);
        const Clock::time_point now = Clock::now();
        const double seconds = std::min(
            std::chrono::duration<double>(now - std::exchange(previous, now)).count(), longest_step_seconds);
        viewer.advance();
        viewer.eventTraversal();
        if (viewer.done() || (settings.should_close && settings.should_close())) break;

        const bool grew = playback.advance(seconds);
        const bool followed = orbit->follow(playback.picture(), camera.getViewport()->aspectRatio(), seconds);
        const bool has_news = std::exchange(status, playback.status()) != status;
        if (!keys->take_activity() && !grew && !followed && !has_news && now - last_drawn < longest_rest)
            continue;

        status_line.update(scene.title() + "  |  " + status, *camera.getViewport());
        viewer.updateTraversal();
        stage.show(playback.picture(), orbit->viewpoint(), camera, settings.full_detail);
        viewer.renderingTraversals();
        if (has_news) window->setWindowName("Meristem: " + scene.title() + "  |  " + status);
        last_drawn = now;
    }
    if (playback.failure()) std::rethrow_exception(playback.failure());
    return std::max(playback.tick(), scene.first_tick());
}

}  // namespace meristem
