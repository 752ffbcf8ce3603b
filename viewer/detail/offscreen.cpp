#include <meristem/viewer/detail/offscreen.h>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <stdexcept>

namespace meristem::detail {

class Offscreen::Context {
public:
    Context() {
        display_ = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
        if (eglInitialize(display_, nullptr, nullptr) == EGL_FALSE) {
            display_ = eglGetDisplay(nullptr);
            require(eglInitialize(display_, nullptr, nullptr) == EGL_TRUE);
        }
        require(eglBindAPI(EGL_OPENGL_API) == EGL_TRUE);
        EGLConfig config = find_config();
        require(config != nullptr);
        const std::array<EGLint, 5> size{EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
        surface_ = eglCreatePbufferSurface(display_, config, size.data());
        context_ = eglCreateContext(display_, config, nullptr, nullptr);
        require(surface_ != nullptr && context_ != nullptr &&
                eglMakeCurrent(display_, surface_, surface_, context_) == EGL_TRUE);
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
};

Offscreen::Offscreen(int width, int height)
    : context_(std::make_unique<Context>()), renderer_({width, height}) {}

Offscreen::~Offscreen() = default;

PlantsDrawn Offscreen::prepare(WorldSceneGraph& picture, const std::optional<Camera>& camera,
                               const FrameSettings& settings) {
    const double aspect = static_cast<double>(renderer_.size().width) / renderer_.size().height;
    const Viewpoint viewpoint =
        camera ? viewpoint_of(*camera) : picture.framing(picture.usual_direction(), aspect);
    return renderer_.prepare(picture, viewpoint, settings);
}

}  // namespace meristem::detail
