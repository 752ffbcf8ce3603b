#include <meristem/viewer/detail/panels/desktop_window.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace meristem::detail {

DesktopWindow::DesktopWindow(const ImageSize& size) {
    const char* display = std::getenv("DISPLAY");
    if (display == nullptr || *display == '\0') throw std::runtime_error("there is no display");
    const osg::ref_ptr<osg::GraphicsContext::Traits> traits = new osg::GraphicsContext::Traits;
    traits->readDISPLAY();
    traits->setUndefinedScreenDetailsToDefaultScreen();
    traits->width = size.width;
    traits->height = size.height;
    traits->windowName = "Meristem";
    traits->windowDecoration = true;
    traits->doubleBuffer = true;
    // The message below says more than OpenSceneGraph's.
    const osg::NotifySeverity verbosity = osg::getNotifyLevel();
    osg::setNotifyLevel(osg::FATAL);
    const osg::ref_ptr<osg::GraphicsContext> context = osg::GraphicsContext::createGraphicsContext(traits);
    window_ = dynamic_cast<osgViewer::GraphicsWindow*>(context.get());
    const bool is_usable = window_ != nullptr && window_->realize() && window_->makeCurrent();
    osg::setNotifyLevel(verbosity);
    if (!is_usable)
        throw std::runtime_error(std::string("display ") + display + " is out of reach, or has no OpenGL");
}

DesktopWindow::~DesktopWindow() {
    window_->releaseContext();
    window_->close();
}

float DesktopWindow::usual_scale() const {
    unsigned width = 0;
    unsigned height = 0;
    osg::GraphicsContext::getWindowingSystemInterface()->getScreenResolution(*window_->getTraits(), width,
                                                                             height);
    return std::min(width, height) >= 1800 ? 2 : 1;
}

ImageSize DesktopWindow::size() const {
    return {std::max(window_->getTraits()->width, 1), std::max(window_->getTraits()->height, 1)};
}

osgGA::EventQueue::Events DesktopWindow::take_events() {
    osgGA::EventQueue::Events events;
    window_->checkEvents();
    window_->getEventQueue()->takeEvents(events);
    return events;
}

void DesktopWindow::set_title(const std::string& title) {
    if (std::exchange(title_, title) != title) window_->setWindowName(title);
}

}  // namespace meristem::detail
