#include <meristem/viewer/detail/framebuffer_renderer.h>

#include <osgViewer/Viewer>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace meristem::detail {
namespace {

std::string gl_text(GLenum name) {
    const GLubyte* text = glGetString(name);
    return text != nullptr ? reinterpret_cast<const char*>(text) : "";
}

}  // namespace

class FramebufferRenderer::Buffer {
public:
    Buffer(const ImageSize& size, GLint samples) {
        glGenFramebuffers(1, &name);
        glBindFramebuffer(GL_FRAMEBUFFER, name);
        glGenRenderbuffers(2, parts_.data());
        const auto attach = [&](GLuint part, GLenum attachment, GLenum format) {
            glBindRenderbuffer(GL_RENDERBUFFER, part);
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size.width, size.height);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, part);
        };
        attach(parts_[0], GL_COLOR_ATTACHMENT0, GL_RGB8);
        attach(parts_[1], GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
        if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
            throw std::runtime_error("OpenGL has no room for a picture of this size");
    }
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;
    ~Buffer() {
        glDeleteFramebuffers(1, &name);
        glDeleteRenderbuffers(2, parts_.data());
    }

    void copy_to(GLuint other, const ImageSize& size, int left, int bottom) const {
        glBindFramebuffer(GL_READ_FRAMEBUFFER, name);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, other);
        glBlitFramebuffer(0, 0, size.width, size.height, left, bottom, left + size.width,
                          bottom + size.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_FRAMEBUFFER, other);
    }

    GLuint name = 0;

private:
    std::array<GLuint, 2> parts_{};
};

FramebufferRenderer::FramebufferRenderer(const ImageSize& size) : viewer_(new osgViewer::Viewer) {
    const std::string version = gl_text(GL_VERSION);
    if (std::strtol(version.c_str(), nullptr, 10) < 3)
        throw std::runtime_error("OpenGL 3 is needed, but this is version " + version.substr(0, 3));
    viewer_->setUseConfigureAffinity(false);  // It would pin this thread and its children to one core.
    viewer_->setUpViewerAsEmbeddedInWindow(0, 0, size.width, size.height);
    viewer_->setSceneData(composer_.node());
    viewer_->realize();
    resize(size);
}

FramebufferRenderer::~FramebufferRenderer() = default;

void FramebufferRenderer::resize(const ImageSize& size) {
    if (frame_ && size.width == size_.width && size.height == size_.height) return;
    size_ = size;
    GLint most_samples = 0;
    glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
    samples_ = std::make_unique<Buffer>(size, std::min(most_samples, 4));
    frame_ = std::make_unique<Buffer>(size, 0);
    viewer_->getCamera()->setViewport(0, 0, size.width, size.height);
}

PlantsDrawn FramebufferRenderer::prepare(WorldSceneGraph& picture, const Viewpoint& viewpoint,
                                         const FrameSettings& settings) {
    const PlantsDrawn drawn = composer_.show(picture, viewpoint, *viewer_->getCamera(), settings);
    is_smooth_ = picture.needs_multisampling();
    return drawn;
}

void FramebufferRenderer::draw() {
    const GLuint target = (is_smooth_ ? samples_ : frame_)->name;
    viewer_->getCamera()->getGraphicsContext()->setDefaultFboId(target);
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    viewer_->frame();
    glDisable(GL_SCISSOR_TEST);
    viewer_->getCamera()->getGraphicsContext()->getState()->haveAppliedMode(GL_SCISSOR_TEST);
    if (is_smooth_) samples_->copy_to(frame_->name, size_, 0, 0);
    glFinish();
}

void FramebufferRenderer::copy_to_window(int left, int bottom) const {
    frame_->copy_to(0, size_, left, bottom);
    osg::State& state = *viewer_->getCamera()->getGraphicsContext()->getState();
    state.disableAllVertexArrays();
    state.unbindVertexBufferObject();
    state.unbindElementBufferObject();
}

osg::ref_ptr<osg::Image> FramebufferRenderer::read_pixels() const {
    glBindFramebuffer(GL_READ_FRAMEBUFFER, frame_->name);
    osg::ref_ptr<osg::Image> image = new osg::Image;
    image->readPixels(0, 0, size_.width, size_.height, GL_RGB, GL_UNSIGNED_BYTE);
    return image;
}

bool is_software_opengl() {
    const std::string renderer = gl_text(GL_RENDERER);
    return std::ranges::any_of(std::array{"llvmpipe", "softpipe", "Software", "SWR", "SwiftShader"},
                               [&](const char* name) { return renderer.find(name) != std::string::npos; });
}

}  // namespace meristem::detail
