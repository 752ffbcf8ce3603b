#include <meristem/framework/output_file.h>
#include <meristem/viewer/detail/framebuffer_renderer.h>
#include <meristem/viewer/detail/panels/desktop_window.h>
#include <meristem/viewer/detail/panels/gui.h>
#include <meristem/viewer/detail/panels/gui_input.h>
#include <meristem/viewer/detail/panels/panels.h>
#include <meristem/viewer/detail/png.h>
#include <meristem/viewer/detail/workbench/quality_governor.h>
#include <meristem/viewer/window.h>

#include <chrono>

namespace meristem {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr auto shortest_frame = std::chrono::microseconds(16'667);
constexpr Seconds longest_rest{0.5};
constexpr Seconds stillness{0.35};
constexpr double longest_step_seconds = 0.25;
constexpr double hours_a_second = 0.6;

// The picture is drawn only when it has changed, so the panels are quick however slow that is.
class Window {
public:
    Window(detail::Workbench& bench, const WindowSettings& settings)
        : bench_(bench),
          desktop_(settings.size, settings.scale),
          renderer_(desktop_.size()),
          governor_(detail::is_software_opengl()),
          panels_(
              bench,
              {.scale = desktop_.scale(), .quality = settings.quality, .full_detail = settings.full_detail}) {
        lay_out(0);  // For the heights of the bars.
        if (settings.starts_by_choosing) panels_.dialogs.start(detail::Dialogs::Kind::open);
    }

    /// False once the user has closed it.
    bool frame() {
        std::this_thread::sleep_until(previous_ + shortest_frame);
        const Clock::time_point now = Clock::now();
        const double seconds =
            std::min(Seconds(now - std::exchange(previous_, now)).count(), longest_step_seconds);
        const bool grew = bench_.advance(seconds);
        if (grew) panels_.note_new_picture();
        const bool has_events = take_events();
        if (panels_.dialogs.should_quit) return false;
        panels_.stride(seconds);
        lay_out(seconds);

        const bool is_redrawn = update_picture(grew, seconds);
        const bool has_news = std::exchange(summary_, bench_.summary()) != summary_ ||
                              std::exchange(was_busy_, bench_.is_busy());
        if (is_redrawn || has_events || has_news || now - last_shown_ > longest_rest)
            frames_to_show_ = has_events || has_news ? 3 : 1;
        if (frames_to_show_ > 0) show();
        if (const auto path = std::exchange(panels_.dialogs.screenshot, std::nullopt)) save_screenshot(*path);
        return true;
    }

private:
    /// All that decides the picture, apart from the plants.
    struct Shot {
        osg::Vec3d eye;
        osg::Vec3d target;
        std::pair<int, int> size;
        Lighting lighting;
        bool full_detail = false;
        bool with_leaves = true;
        std::optional<Vec3> sun{};
        double field_of_view = 0.0;

        friend bool operator==(const Shot&, const Shot&) = default;
    };

    void lay_out(double seconds) {
        gui_.begin_frame(desktop_.size(), seconds, panels_.preferences.scale);
        panels_.show();
        gui_.end_frame();
    }

    void take_key(const detail::KeyStroke& stroke) {
        stroke.is_down ? panels_.press(stroke) : panels_.release(stroke);
        detail::give_key_to_gui(stroke);
        lay_out(0);
    }

    bool take_events() {
        using Event = osgGA::GUIEventAdapter;
        const osgGA::EventQueue::Events events = desktop_.take_events();
        for (const auto& next : events) {
            const Event* event = next->asGUIEventAdapter();
            if (event == nullptr) continue;
            const Event::EventType type = event->getEventType();
            if (type == Event::CLOSE_WINDOW) panels_.quit();
            if (type == Event::QUIT_APPLICATION) panels_.dialogs.should_quit = true;
            // The pointer has to have arrived, and a new dialog to have opened, before either is acted on.
            if (type == Event::PUSH || type == Event::RELEASE || type == Event::KEYDOWN) lay_out(0);
            if (type == Event::KEYDOWN || type == Event::KEYUP) take_key(desktop_.keyboard().read(*event));
            if (detail::give_pointer_to_gui(*event)) lay_out(0);
        }
        return !events.empty();
    }

    bool update_picture(bool grew, double seconds) {
        detail::Preferences& preferences = panels_.preferences;
        const ImageSize& size = panels_.area().size;
        if (preferences.lets_day_pass)
            bench_.lighting.hour = std::fmod(bench_.lighting.hour + hours_a_second * seconds, 24);
        const bool is_reshaped = shot_.size != std::pair(size.width, size.height);
        is_following_ =
            (grew || is_following_ || is_reshaped || bench_.orbit.take_resumption()) &&
            bench_.orbit.follow(bench_.picture(), static_cast<double>(size.width) / size.height, seconds);
        const detail::Viewpoint& viewpoint = bench_.orbit.viewpoint();
        const Shot shot{viewpoint.eye(),     viewpoint.target,        {size.width, size.height},
                        bench_.lighting,     preferences.full_detail, preferences.with_leaves,
                        bench_.status().sun, viewpoint.field_of_view};
        const bool moves = std::exchange(shot_, shot) != shot || grew || bench_.lighting.wind > 0;
        const bool has_new_marks = panels_.take_new_marks();
        if (moves) last_moved_ = Clock::now();
        const bool is_still =
            (Clock::now() - last_moved_ > stillness && !bench_.is_playing()) || panels_.dialogs.screenshot;
        const Quality quality =
            preferences.quality.value_or(is_still ? governor_.for_still() : governor_.for_motion());
        if (!moves && !has_new_marks &&
            (quality == preferences.quality_in_use || (!is_still && !preferences.quality)))
            return false;

        const Clock::time_point start = Clock::now();
        wind_seconds_ = std::fmod(wind_seconds_ + seconds, 3600);
        detail::FrameSettings settings{.seconds = static_cast<float>(wind_seconds_),
                                       .quality = quality,
                                       .full_detail = preferences.full_detail,
                                       .with_leaves = preferences.with_leaves};
        settings.follow(bench_.lighting, bench_.status().time, bench_.status().sun);
        renderer_.resize(size);
        renderer_.prepare(bench_.picture(), viewpoint, settings);
        renderer_.draw();
        governor_.note_frame(quality, Seconds(Clock::now() - start).count());
        preferences.quality_in_use = quality;
        if (moves) last_moved_ = Clock::now();
        return true;
    }

    void show() {
        --frames_to_show_;
        last_shown_ = Clock::now();
        const detail::ViewArea& area = panels_.area();
        renderer_.copy_to_window(0, desktop_.size().height - area.top - area.size.height);
        detail::Gui::draw();
        desktop_.swap();
        desktop_.set_title("Meristem: " + bench_.title() + "  |  " + summary_);
    }

    void save_screenshot(const std::filesystem::path& path) {
        const detail::LabStatus& status = bench_.status();
        try {
            const Scene& scene = *status.version;
            check_writable(path, scene.files());
            write_file(path, [&](std::ostream& out) {
                detail::write_png(*renderer_.read_pixels(), Provenance::of(scene, status.tick, status.time),
                                  out);
            });
            bench_.notify({"Wrote " + path.string()});
        } catch (const std::runtime_error& error) {
            bench_.notify({error.what(), true});
        }
    }

    detail::Workbench& bench_;
    detail::DesktopWindow desktop_;
    detail::FramebufferRenderer renderer_;
    detail::Gui gui_;
    detail::QualityGovernor governor_;
    detail::Panels panels_;
    Shot shot_;
    std::string summary_;
    bool was_busy_ = false;
    bool is_following_ = false;
    int frames_to_show_ = 0;
    double wind_seconds_ = 0.0;
    Clock::time_point previous_ = Clock::now();
    Clock::time_point last_shown_;
    Clock::time_point last_moved_;
};

std::unique_ptr<Window> open_window(detail::Workbench& bench, const WindowSettings& settings) {
    try {
        return std::make_unique<Window>(bench, settings);
    } catch (const std::runtime_error& error) {
        throw std::runtime_error(std::string("cannot open a window: ") + error.what() +
                                 "; 'meristem render' draws without one");
    }
}

}  // namespace

Tick view(const Scene& scene, const WindowSettings& settings) {
    if (settings.size.width != 0 || settings.size.height != 0) check_size(settings.size);
    if (settings.scale && !(*settings.scale >= 0.5 && *settings.scale <= 4))
        throw InvalidInput("the panels' scale must be from 0.5 to 4");
    detail::Workbench bench(scene, settings);
    {
        const std::unique_ptr<Window> window = open_window(bench, settings);
        while (window->frame() && !(settings.should_close && settings.should_close())) {
        }
    }
    bench.finish_saving();
    if (bench.has_unsaved_work()) bench.notify({"What you did in the window was not saved."});
    if (bench.status().failure) std::rethrow_exception(bench.status().failure);
    if (settings.on_close) settings.on_close(bench.replay());
    return bench.present();
}

}  // namespace meristem
