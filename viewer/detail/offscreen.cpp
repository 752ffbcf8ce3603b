#include <meristem/viewer/detail/offscreen.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <osgViewer/Viewer>

#include <array>
#include <stdexcept>

namespace meristem::detail {

class Offscreen::Context {
public:
    Context(int width, int height) {
        display_ = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
        if (eglInitialize(display_, nullptr, nullptr) == EGL_FALSE) {
            display_ = eglGetDisplay(nullptr);
            require(eglInitialize(display_, nullptr, nullptr) == EGL_TRUE);
        }
        require(eglBindAPI(EGL_OPENGL_API) == EGL_TRUE);
        EGLConfig config = find_config();
        require(config != nullptr);
        const std::array<EGLint, 5> size{EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
        surface_ = eglCreatePbufferSurface(display_, config, size.data());
        context_ = eglCreateContext(display_, config, nullptr, nullptr);
        require(surface_ != nullptr && context_ != nullptr &&
                eglMakeCurrent(display_, surface_, surface_, context_) == EGL_TRUE);
        add_multisampling(width, height);
    }

    /// Averages the samples into the surface, which is then what pixels are read from.
    void resolve(int width, int height) const {
        glBindFramebuffer(GL_READ_FRAMEBUFFER, samples_);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, samples_);
        glFinish();
    }

    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;

    ~Context() {
        eglMakeCurrent(display_, nullptr, nullptr, nullptr);
        eglDestroyContext(display_, context_);
        eglDestroySurface(display_, surface_);
    }

private:
    static void require(bool succeeded) {
        if (succeeded) return;
        throw std::runtime_error(
            "cannot draw: OpenGL is not available through EGL; on Debian, install libegl-mesa0 and "
            "libgl1-mesa-dri");
    }

    // Mesa's software driver offers it for framebuffer objects, but not for EGL surfaces.
    void add_multisampling(int width, int height) {
        GLint most_samples = 0;
        glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
        glGenFramebuffers(1, &samples_);
        glBindFramebuffer(GL_FRAMEBUFFER, samples_);
        const auto attach = [&](GLenum attachment, GLenum format) {
            GLuint buffer = 0;
            glGenRenderbuffers(1, &buffer);
            glBindRenderbuffer(GL_RENDERBUFFER, buffer);
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, std::min(most_samples, 4), format, width,
                                             height);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
        };
        attach(GL_COLOR_ATTACHMENT0, GL_RGB8);
        attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24);
        require(glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE);
    }

    [[nodiscard]] EGLConfig find_config() const {
        // clang-format off
        const std::array<EGLint, 11> wanted{
            EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
            EGL_RED_SIZE, 8, EGL_GREEN_SIZE, 8, EGL_BLUE_SIZE, 8, EGL_NONE};
        // clang-format on
        EGLConfig config = nullptr;
        EGLint count = 0;
        eglChooseConfig(display_, wanted.data(), &config, 1, &count);
        return count > 0 ? config : nullptr;
    }

    EGLDisplay display_ = nullptr;
    EGLSurface surface_ = nullptr;
    EGLContext context_ = nullptr;
    GLuint samples_ = 0;
};

Offscreen::Offscreen(int width, int height)
    : width_(width),
      height_(height),
      context_(std::make_unique<Context>(width, height)),
      viewer_(new osgViewer::Viewer) {
    viewer_->setUseConfigureAffinity(false);
    viewer_->setUpViewerAsEmbeddedInWindow(0, 0, width, height);
    viewer_->setSceneData(stage_.node());
    viewer_->realize();
}

Offscreen::~Offscreen() = default;

PlantsDrawn Offscreen::prepare(Picture& picture, const std::optional<Camera>& camera, bool full_detail) {
    const double aspect = static_cast<double>(width_) / height_;
    const Viewpoint viewpoint =
        camera ? viewpoint_of(*camera)
               : picture.framing(usual_direction(picture.bounds(), picture.terrain()), aspect);
    return stage_.show(picture, viewpoint, *viewer_->getCamera(), full_detail);
}

void Offscreen::draw() {
    viewer_->frame();
    context_->resolve(width_, height_);
}

osg::ref_ptr<osg::Image> Offscreen::read_pixels() const {
    osg::ref_ptr<osg::Image> image = new osg::Image;
    image->readPixels(0, 0, width_, height_, GL_RGB, GL_UNSIGNED_BYTE);
    return image;
}

}  // namespace meristem::detail
