#include <meristem/framework/output_file.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/film/ffmpeg.h>
#include <meristem/viewer/detail/film/survey.h>
#include <meristem/viewer/detail/offscreen.h>
#include <meristem/viewer/detail/png.h>
#include <meristem/viewer/film.h>

#include <fmt/format.h>

#include <numbers>

namespace meristem {
namespace {

// A scene's run, drawn at moments that only go forward.
class Shooting {
public:
    Shooting(const Scene& scene, const FilmSettings& settings, const ImageSize& size)
        : scene_(scene),
          settings_(settings),
          screen_(size.width, size.height),
          world_(scene.create_world()),
          picture_(settings.colour_by.value_or(scene.colour_by())) {
        lighting_.check();
        if (settings.camera) settings.camera->check();
        detail::prepare_colouring(world_, picture_.colour_by());
        picture_.add_all(world_);
        survey_ = std::make_unique<detail::SceneExtent>(
            scene, settings.camera ? settings.camera : scene.camera(), [this] { return goes_on(0); });
    }

    [[nodiscard]] bool goes_on(double share) const { return !settings_.goes_on || settings_.goes_on(share); }
    [[nodiscard]] double span() const {
        return static_cast<double>(scene_.last_tick() - scene_.first_tick());
    }
    [[nodiscard]] const World& world() const { return world_; }
    [[nodiscard]] detail::FramebufferRenderer& renderer() { return screen_.renderer(); }

    /// So many ticks into the run, which need not be whole.
    void grow_to(double ticks, double share_done) {
        const double goal = static_cast<double>(scene_.first_tick()) + ticks;
        while (static_cast<double>(world_.ticks()) < goal && goes_on(share_done)) {
            world_.tick();
            picture_.apply(detail::describe_changes(world_, picture_.colour_by()));
        }
        const double early = std::max(static_cast<double>(world_.ticks()) - goal, 0.0);
        picture_.set_progress(static_cast<float>(1 - early));
        time_ = world_.time() - early * scene_.settings().dt;
    }

    osg::ref_ptr<osg::Image> draw(double seconds, std::optional<double> turned) {
        detail::FrameSettings frame{.seconds = static_cast<float>(seconds),
                                    .quality = settings_.quality,
                                    .full_detail = settings_.full_detail};
        frame.follow(lighting_, time_, world_.sun());
        const ImageSize size = renderer().size();
        renderer().prepare(picture_,
                           survey_->viewpoint(static_cast<double>(size.width) / size.height, turned), frame);
        renderer().draw();
        return renderer().read_pixels();
    }

private:
    const Scene& scene_;
    const FilmSettings& settings_;
    Lighting lighting_ = settings_.lighting.value_or(scene_.lighting());
    detail::Offscreen screen_;
    World world_;
    detail::WorldSceneGraph picture_;
    std::unique_ptr<detail::SceneExtent> survey_;
    double time_ = 0.0;
};

}  // namespace

void check_film(const FilmSettings& settings) {
    check_size(settings.size);
    if (!(settings.frames_a_second >= 1 && settings.frames_a_second <= 240))
        throw InvalidInput("a film has from 1 to 240 frames a second");
    if (!(settings.seconds > 0 && settings.seconds <= 36'000))
        throw InvalidInput("a film lasts more than 0 seconds, and at most 36000");
    if (!std::isfinite(settings.turns)) throw InvalidInput("the camera's turns must be finite");
    std::ignore = detail::Ffmpeg::find();
}

void save_film(const Scene& scene, const std::filesystem::path& path, const FilmSettings& settings) {
    using Format = detail::Ffmpeg::Format;
    const std::string extension = extension_of(path);
    if (extension != ".mp4" && extension != ".gif") throw InvalidInput("a film is an .mp4 or a .gif");
    check_film(settings);
    check_writable(path);
    Shooting shooting(scene, settings, settings.size);
    const Provenance provenance = Provenance::of(scene, shooting.world());
    const Format format = extension == ".gif" ? Format::gif : Format::mp4;
    const double rate = format == Format::gif
                            ? std::min(settings.frames_a_second, 1 / detail::Ffmpeg::shortest_gif_frame)
                            : settings.frames_a_second;
    const auto frames = std::max<std::int64_t>(std::llround(settings.seconds * rate), 1);
    // A GIF counts in hundredths of a second, and its last frame makes up the length.
    const double last_begins = std::round(100 * static_cast<double>(frames - 1) / rate) / 100;
    detail::Ffmpeg ffmpeg(
        {format, settings.size, rate, settings.seconds - last_begins, scene.settings().threads}, provenance);
    const std::int64_t growing = frames * 5 / 6;
    for (std::int64_t frame = 0; frame < frames; ++frame) {
        const double share = static_cast<double>(frame) / static_cast<double>(frames);
        if (frame > 0 && !shooting.goes_on(share)) break;
        shooting.grow_to(frame >= growing
                             ? shooting.span()
                             : shooting.span() * static_cast<double>(frame) / static_cast<double>(growing),
                         share);
        const auto turned =
            settings.turns != 0 ? std::optional(2 * std::numbers::pi * settings.turns * share) : std::nullopt;
        const osg::ref_ptr<osg::Image> image = shooting.draw(share * settings.seconds, turned);
        ffmpeg.add_frame({image->data(), image->getTotalSizeInBytes()});
    }
    write_file(path, [&](std::ostream& out) { ffmpeg.finish(out); });
}

void write_stages(const Scene& scene, int count, std::ostream& out, const FilmSettings& settings) {
    check_size(settings.size);
    if (count < 1 || count > settings.size.width)
        throw InvalidInput("there must be at least one stage, and a pixel for each");
    if (count > scene.last_tick() - scene.first_tick() + 1)
        throw InvalidInput(
            fmt::format("the run has only {} ticks to show", scene.last_tick() - scene.first_tick() + 1));
    const int width = settings.size.width;
    const osg::ref_ptr<osg::Image> strip = new osg::Image;
    strip->allocateImage(width, settings.size.height, 1, GL_RGB, GL_UNSIGNED_BYTE);
    Shooting shooting(scene, settings, {(width + count - 1) / count, settings.size.height});
    for (int stage = 1; stage <= count; ++stage) {
        shooting.grow_to(std::ceil((shooting.span() + 1) * stage / count) - 1,
                         static_cast<double>(stage - 1) / count);
        const World& world = shooting.world();
        const std::optional<Calendar>& calendar = scene.settings().calendar;
        shooting.renderer().set_caption(calendar ? calendar->text_at(world.time())
                                        : scene.settings().dt == 1 && !scene.settings().until
                                            ? fmt::format("tick {}", world.ticks())
                                            : fmt::format("time {:.4g}", world.time()));
        const osg::ref_ptr<osg::Image> image = shooting.draw(0, std::nullopt);
        const auto left = static_cast<unsigned>(width * (stage - 1) / count);
        const auto columns = static_cast<std::size_t>(width * stage / count) - left;
        for (unsigned row = 0; row < static_cast<unsigned>(strip->t()); ++row) {
            std::copy_n(image->data(0, row), 3 * columns, strip->data(left, row));
            if (stage > 1) std::fill_n(strip->data(left, row), 3, 255);
        }
    }
    detail::write_png(*strip, Provenance::of(scene, shooting.world()), out);
}

}  // namespace meristem
