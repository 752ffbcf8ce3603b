// The module that draws.

#include <meristem/viewer/contact_sheet.h>
#include <meristem/viewer/film.h>
#include <meristem/viewer/window.h>

#include "../graphics.h"
#include "../interruption.h"
#include "../launch.h"
#include "../run.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

namespace meristem::cli {
namespace {

Lighting lighting_for(const Arguments& arguments, const Scene& scene) {
    Lighting lighting = scene.lighting();
    lighting.hour = arguments.hour.value_or(lighting.hour);
    lighting.wind = arguments.wind.value_or(lighting.wind);
    lighting.setting.figure = lighting.setting.figure || arguments.figure;
    if (arguments.cutaway) lighting.setting.cutaway = true;
    lighting.check();
    return lighting;
}

std::optional<Camera> camera_for(const Arguments& arguments, const Scene& scene) {
    std::optional<Camera> camera = scene.camera();
    if (!camera && arguments.eye.empty()) {
        if (arguments.target.empty() && !arguments.field_of_view) return camera;
        throw InvalidInput("--target and --field-of-view need --eye, or a camera in the scene's 'view'");
    }
    const auto point = [&](const std::vector<double>& place) -> Vec3 {
        if (place.size() == 3) return {place[0], place[1], place[2]};
        const double ground = scene.settings().terrain.height(place[0], place[1]);
        return {place[0], ground + appearance::eye_level * scene.lighting().setting.metre, place[1]};
    };
    if (!camera) camera = Camera{.eye = {}, .target = point({0, 0})};
    if (!arguments.eye.empty()) camera->eye = point(arguments.eye);
    if (!arguments.target.empty()) camera->target = point(arguments.target);
    if (arguments.eye.size() == 2) camera->field_of_view = appearance::walkers_field_of_view;
    camera->field_of_view = arguments.field_of_view.value_or(camera->field_of_view);
    camera->check();
    return camera;
}

FilmSettings film_settings(const Arguments& arguments, const Scene& scene) {
    FilmSettings film{.size = arguments.size.value_or(ImageSize{}),
                      .turns = arguments.turns.value_or(0),
                      .colour_by = arguments.colour_by,
                      .lighting = lighting_for(arguments, scene),
                      .quality = arguments.quality.value_or(Quality::high),
                      .full_detail = arguments.full_detail,
                      .camera = camera_for(arguments, scene)};
    film.frames_a_second = arguments.fps.value_or(film.frames_a_second);
    film.seconds = arguments.seconds.value_or(film.seconds);
    if (std::ranges::any_of(arguments.outputs, is_film)) check_film(film);
    return film;
}

// The last frame follows from the one before it, as it would in the viewer.
FrameCost draw_last_tick(Run& run, const Scene& scene, const FilmSettings& settings, std::ostream& png) {
    Renderer renderer(settings.size);
    renderer.look_from(settings.camera);
    renderer.set_full_detail(settings.full_detail);
    renderer.set_quality(settings.quality);
    renderer.set_lighting(settings.lighting.value_or(scene.lighting()));
    renderer.colour_by(run.world(), settings.colour_by.value_or(scene.colour_by()));
    run.grow_to(scene.last_tick() - 1);
    FrameCost frame = renderer.draw(run.world());
    const Tick drawn = run.world().ticks();
    run.grow_to(scene.last_tick());
    if (run.world().ticks() > drawn) frame = renderer.draw_changes(run.world());
    renderer.write_png(Provenance::of(scene, run.world()), png);
    return frame;
}

Result render(const Arguments& arguments, const Scene& scene) {
    const FilmSettings settings = film_settings(arguments, scene);
    Run run(arguments, scene, scene.last_tick());
    std::ostringstream last_tick;
    last_tick.exceptions(std::ios::badbit);  // Or a lack of memory would cut it short in silence.
    const FrameCost frame = draw_last_tick(run, scene, settings, last_tick);
    const auto shoot = [&](const auto& write) {
        ProgressBar progress(scene.last_tick());
        FilmSettings watched = settings;
        watched.goes_on = [&](double share) {
            progress.update_drawing(share);
            return !is_interrupted();
        };
        write(watched);
    };
    const auto write_png = [&](std::ostream& out) {
        if (!arguments.stages) return void(out << last_tick.str());
        shoot([&](FilmSettings strip) {
            if (!arguments.size) strip.size = {std::min(*arguments.stages, 25) * 320, 420};
            write_stages(scene, *arguments.stages, out, strip);
        });
    };
    const auto save = [&](const std::filesystem::path& path) {
        shoot([&](const FilmSettings& film) { save_film(scene, path, film); });
    };
    Result result = run.finish({write_png, save}, frame);
    result.is_complete = result.is_complete && !is_interrupted();
    return result;
}

// The window's world may be in the middle of a tick; runs are exact, so growing it again gives the one shown.
Result view(const Arguments& arguments, const Scene& scene) {
    catch_interruption();
    WindowSettings settings{.size = arguments.size.value_or(WindowSettings{}.size),
                            .paused = arguments.paused,
                            .colour_by = arguments.colour_by.value_or(scene.colour_by()),
                            .full_detail = arguments.full_detail,
                            .should_close = is_interrupted,
                            .lighting = lighting_for(arguments, scene),
                            .quality = arguments.quality,
                            .scale = arguments.scale,
                            .starts_by_choosing = arguments.scene.empty(),
                            .camera = camera_for(arguments, scene)};
    if (arguments.history_mib)
        settings.history_bytes = std::min(*arguments.history_mib, std::size_t{1} << 30U) << 20U;
    std::optional<Scene> shown;
    if (arguments.json || arguments.word || arguments.drawn_word || arguments.series ||
        !arguments.outputs.empty())
        settings.on_close = [&](const Scene& replay) { shown = replay; };
    const Tick tick = meristem::view(scene, settings);
    const bool was_interrupted = is_interrupted();
    forget_interruption();
    Result result = shown ? run(arguments, *shown, tick) : Result{};
    result.is_complete = result.is_complete && !was_interrupted;
    return result;
}

Result show(const Arguments& arguments, const Scene& scene) {
    // Mesa's software OpenGL has threads of its own, one for each core unless it is told. With 0 it draws on
    // ours.
    if (const int threads = std::min(arguments.options.threads, usual_threads(nullptr)); threads > 0)
        setenv("LP_NUM_THREADS", std::to_string(threads == 1 ? 0 : threads).c_str(), 0);
    return arguments.command == Command::view ? view(arguments, scene) : render(arguments, scene);
}

Graphics::Portraits portraits(const ImageSize& size) {
    return [portraitist = std::make_shared<Portraitist>(size)](const Scene& scene, World& world,
                                                               const std::string& caption) {
        return portraitist->draw(scene, world, caption);
    };
}

}  // namespace

extern "C" const Graphics meristem_graphics{show, portraits, check_contact_sheet, write_contact_sheet};

}  // namespace meristem::cli
