#include <meristem/viewer/detail/status_line.h>

namespace meristem::detail {
namespace {

constexpr float inset = 12;
constexpr float status_baseline = 29;

}  // namespace

StatusLine::StatusLine(const std::string& reminder) {
    const osg::ref_ptr<osgText::Text> controls = make_text(13, 0.8F);
    controls->setPosition({inset, 9, 0});
    controls->setText(reminder);
    status_->setPosition({inset, status_baseline, 0});
    camera_->addChild(bar_.node());
    camera_->addChild(status_);
    camera_->addChild(controls);
}

void StatusLine::update(const std::string& status, const osg::Viewport& window) {
    const auto width = static_cast<float>(window.width());
    camera_->setProjectionMatrixAsOrtho2D(0, window.width(), 0, window.height());
    status_->setMaximumWidth(width - 2 * inset);
    status_->setText(status, osgText::String::ENCODING_UTF8);
    bar_.place({0, 0}, {width, status_baseline + 21 +
                                   16 * static_cast<float>(std::max(status_->getLineCount(), 1U) - 1)});
}

}  // namespace meristem::detail
