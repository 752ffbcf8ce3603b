#include <meristem/viewer/detail/status_line.h>

#include <osgText/Font>

#include <filesystem>

namespace meristem::detail {
namespace {

constexpr float inset = 12;
constexpr float status_baseline = 29;

// Null, for OpenSceneGraph's plain built-in font, if the system has none of these.
osg::ref_ptr<osgText::Font> find_font() {
    for (const char* folder : {"truetype/dejavu", "dejavu", "dejavu-sans-fonts", "TTF"}) {
        const std::filesystem::path file =
            std::filesystem::path("/usr/share/fonts") / folder / "DejaVuSans.ttf";
        std::error_code error;
        if (std::filesystem::exists(file, error)) return osgText::readRefFontFile(file.string());
    }
    return nullptr;
}

osg::ref_ptr<osgText::Text> make_text(unsigned size, float baseline, float brightness) {
    osg::ref_ptr<osgText::Text> text = new osgText::Text;
    text->setDataVariance(osg::Object::DYNAMIC);
    text->setFont(find_font());
    text->setFontResolution(size, size);
    text->setCharacterSize(static_cast<float>(size));
    text->setPosition({inset, baseline, 0});
    text->setAlignment(osgText::Text::LEFT_BOTTOM_BASE_LINE);
    text->setColor({brightness, brightness, brightness, 1});
    return text;
}

}  // namespace

StatusLine::StatusLine(const std::string& reminder) : status_(make_text(16, status_baseline, 1)) {
    camera_->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera_->setRenderOrder(osg::Camera::POST_RENDER);
    camera_->setClearMask(0);
    camera_->setAllowEventFocus(false);
    camera_->setCullingActive(false);
    osg::StateSet* state = camera_->getOrCreateStateSet();
    state->setMode(GL_LIGHTING, osg::StateAttribute::OFF);
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    state->setMode(GL_BLEND, osg::StateAttribute::ON);

    const osg::ref_ptr<osg::Geometry> bar = new osg::Geometry;
    const osg::ref_ptr<osg::Vec4Array> tint = new osg::Vec4Array;
    tint->push_back({0.08F, 0.11F, 0.08F, 0.75F});
    bar->setUseDisplayList(false);
    bar->setCullingActive(false);
    bar->setVertexArray(corners_);
    bar->setColorArray(tint, osg::Array::BIND_OVERALL);
    bar->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLE_STRIP, 0, 4));
    const osg::ref_ptr<osgText::Text> controls = make_text(13, 9, 0.8F);
    controls->setText(reminder);
    camera_->addChild(bar);
    camera_->addChild(status_);
    camera_->addChild(controls);
}

void StatusLine::update(const std::string& status, const osg::Viewport& window) {
    const auto width = static_cast<float>(window.width());
    camera_->setProjectionMatrixAsOrtho2D(0, window.width(), 0, window.height());
    status_->setMaximumWidth(width - 2 * inset);
    status_->setText(status, osgText::String::ENCODING_UTF8);
    const float top =
        status_baseline + 21 + 16 * static_cast<float>(std::max(status_->getLineCount(), 1U) - 1);
    corners_->asVector() = {{0, 0, 0}, {width, 0, 0}, {0, top, 0}, {width, top, 0}};
    corners_->dirty();
}

}  // namespace meristem::detail
