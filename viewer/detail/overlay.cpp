#include <meristem/viewer/detail/overlay.h>

#include <osgText/Font>

#include <filesystem>

namespace meristem::detail {

std::optional<std::filesystem::path> find_font() {
    for (const char* folder : {"truetype/dejavu", "dejavu", "dejavu-sans-fonts", "TTF"}) {
        std::filesystem::path file = std::filesystem::path("/usr/share/fonts") / folder / "DejaVuSans.ttf";
        std::error_code error;
        if (std::filesystem::exists(file, error)) return file;
    }
    return std::nullopt;
}

osg::ref_ptr<osg::Camera> make_overlay() {
    osg::ref_ptr<osg::Camera> camera = new osg::Camera;
    camera->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera->setRenderOrder(osg::Camera::POST_RENDER);
    camera->setClearMask(0);
    camera->setAllowEventFocus(false);
    camera->setCullingActive(false);
    osg::StateSet* state = camera->getOrCreateStateSet();
    state->setMode(GL_LIGHTING, osg::StateAttribute::OFF);
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    state->setMode(GL_BLEND, osg::StateAttribute::ON);
    return camera;
}

osg::ref_ptr<osgText::Text> make_text(unsigned size, float brightness) {
    osg::ref_ptr<osgText::Text> text = new osgText::Text;
    text->setDataVariance(osg::Object::DYNAMIC);
    if (const auto font = find_font()) text->setFont(osgText::readRefFontFile(font->string()));
    text->setFontResolution(size, size);
    text->setCharacterSize(static_cast<float>(size));
    text->setAlignment(osgText::Text::LEFT_BOTTOM_BASE_LINE);
    text->setColor({brightness, brightness, brightness, 1});
    return text;
}

osg::ref_ptr<osg::Geometry> make_strip(osg::Vec3Array* corners, osg::Vec4Array* colours) {
    osg::ref_ptr<osg::Geometry> strip = new osg::Geometry;
    strip->setUseDisplayList(false);
    strip->setCullingActive(false);
    strip->setVertexArray(corners);
    strip->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    strip->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLE_STRIP, 0, static_cast<GLsizei>(corners->size())));
    return strip;
}

Panel::Panel() {
    const osg::ref_ptr<osg::Vec4Array> tint = new osg::Vec4Array;
    tint->resize(corners_->size(), {0.08F, 0.11F, 0.08F, 0.75F});
    geometry_ = make_strip(corners_, tint);
}

void Panel::place(const osg::Vec2& low, const osg::Vec2& high) {
    corners_->asVector() = {{low, 0}, {high.x(), low.y(), 0}, {low.x(), high.y(), 0}, {high, 0}};
    corners_->dirty();
}

}  // namespace meristem::detail
