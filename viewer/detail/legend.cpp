#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/legend.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// In pixels, from the top left corner.
constexpr float bar_left = 22;
constexpr float bar_right = 202;

}  // namespace

Legend::Legend() {
    Panel panel;
    panel.place({bar_left - 10, -84}, {bar_right + 10, -12});
    const osg::ref_ptr<osg::Vec3Array> corners = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec4Array> colours = new osg::Vec4Array;
    for (std::size_t stop = 0; stop < colour_scale.size(); ++stop) {
        const auto& [red, green, blue] = colour_scale[stop];
        for (const float y : {-56.0F, -40.0F}) {
            corners->push_back(
                {std::lerp(bar_left, bar_right, static_cast<float>(stop) / (colour_scale.size() - 1)), y, 0});
            colours->push_back(osg::Vec4d(red, green, blue, 1));
        }
    }
    name_->setPosition({bar_left, -32, 0});
    low_->setPosition({bar_left, -74, 0});
    high_->setPosition({bar_right, -74, 0});
    high_->setAlignment(osgText::Text::RIGHT_BOTTOM_BASE_LINE);
    scale_->addChild(panel.node());
    scale_->addChild(make_strip(corners, colours));
    for (const auto& text : {name_, low_, high_}) scale_->addChild(text);
    caption_->setAlignment(osgText::Text::CENTER_BOTTOM_BASE_LINE);
    camera_->addChild(scale_);
    camera_->addChild(caption_);
    size_->setAlignment(osgText::Text::RIGHT_BOTTOM_BASE_LINE);
    size_->setBackdropType(osgText::Text::OUTLINE);
    camera_->addChild(size_);
}

void Legend::set_caption(const std::string& caption) {
    caption_->setText(caption, osgText::String::ENCODING_UTF8);
}

void Legend::update(const WorldSceneGraph& picture, const osg::Viewport& window) {
    scale_->setNodeMask(picture.colour_by().empty() ? 0U : ~0U);
    caption_->setMaximumWidth(static_cast<float>(window.width()));
    caption_->setPosition(osg::Vec3d(std::round(window.width() / 2), 10 - window.height(), 0));
    size_->setText(picture.scale_label());
    size_->setPosition(osg::Vec3d(window.width() - 12, 12 - window.height(), 0));
    camera_->setProjectionMatrixAsOrtho2D(0, window.width(), -window.height(), 0);
    name_->setText(picture.colour_by(), osgText::String::ENCODING_UTF8);
    if (picture.colour_by() == what_changed) {
        low_->setText("not in this tick");
        high_->setText("in it");
        return;
    }
    const auto range = picture.value_range();
    low_->setText(range ? fmt::format("{:.4g}", range->first) : "no limb has it");
    high_->setText(range ? fmt::format("{:.4g}", range->second) : "");
}

}  // namespace meristem::detail
