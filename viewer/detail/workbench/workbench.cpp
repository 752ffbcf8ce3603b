#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/base/counted.h>
#include <meristem/viewer/detail/workbench/workbench.h>

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

namespace meristem::detail {
namespace {

constexpr double seconds_between_watching = 0.15;
// Each report that waits is a copy of its changes, so a large world runs only a little ahead.
constexpr double most_limbs_queued = 200'000;

double seconds_to_read(const std::string& text) {
    constexpr double letters_a_second = 10;
    return std::max(7.0, static_cast<double>(text.size()) / letters_a_second);
}

double usual_pace(const Scene& scene) {
    constexpr double run_seconds = 10;
    return std::clamp(static_cast<double>(scene.last_tick() - scene.first_tick()) / run_seconds, 1.5, 200.0);
}

std::vector<std::string> files_to_watch(const Scene& version) {
    return version.plain().is_on_disk() ? version.plain().files() : std::vector<std::string>{};
}

bool is_same_camera(const std::optional<Camera>& a, const std::optional<Camera>& b) {
    return a && b ? a->eye == b->eye && a->target == b->target && a->field_of_view == b->field_of_view
                  : !a && !b;
}

}  // namespace

Workbench::Workbench(const Scene& scene, const WindowSettings& settings)
    : lighting(settings.lighting.value_or(scene.lighting())),
      lab_(scene, {.bytes = settings.history_bytes}, settings.colour_by),
      colour_by_(settings.colour_by),
      is_playing_(!settings.paused) {
    lighting.check();
    status_.experiment = std::make_shared<const Experiment>(Experiment::of(scene));
    status_.version = status_.experiment->scene;
    status_.goal = status_.tick = scene.first_tick();
    status_.last_tick = scene.last_tick();
    ticks_a_second_ = usual_pace(*status_.version);
    status_.warnings = scene.warnings();
    if (settings.camera) settings.camera->check();
    orbit.reset(settings.camera ? settings.camera : scene.camera());
}

void Workbench::notify(Notice news) {
    std::cerr << news.text << '\n';
    notice = std::move(news);
    notice_age_ = 0;
}

// The user's own light, camera and colours stand until the scene's change.
void Workbench::follow_scene(const LabStatus& before) {
    const Scene& old = *before.version;
    const Scene& scene = *status_.version;
    const bool is_another = old.plain().file() != scene.plain().file();
    if (is_another || old.lighting() != scene.lighting()) lighting = scene.lighting();
    if (is_another || !is_same_camera(old.camera(), scene.camera())) orbit.reset(scene.camera());
    if ((is_another || old.colour_by() != scene.colour_by()) && colour_by_ != scene.colour_by())
        colour_by(scene.colour_by());
    if (!is_another) return;
    ticks_a_second_ = usual_pace(scene);
    dials_.clear();
    if (selection_) select(std::nullopt);
}

// Those of the first scene are for the program to print.
void Workbench::follow_warnings(const LabStatus& before) {
    for (const Warning& warning : status_.warnings) {
        if (std::ranges::find(before.warnings, warning.text(), &Warning::text) != before.warnings.end())
            continue;
        std::cerr << warning.text() << '\n';
        shows_warnings = true;
    }
}

void Workbench::take_in(LabReport report) {
    const LabStatus before = std::exchange(status_, std::move(report.status));
    if (report.picture) picture_.take_contents(std::move(*report.picture));
    if (report.changes) picture_.apply(*report.changes);
    if (status_.experiment->first_difference(*before.experiment) == 0) furthest_tick_ = 0;
    furthest_tick_ = std::max(furthest_tick_, status_.tick);
    if (before.experiment != status_.experiment) {
        plots_.forget_from(status_.experiment->first_difference(*before.experiment));
        if (notice && notice->is_error) notice.reset();
    }
    for (PlotSample& sample : report.samples) plots_.add(std::move(sample));
    if (report.notice) notify(*report.notice);
    if (before.version != status_.version) {
        follow_scene(before);
        follow_warnings(before);
    }
    if (before.version != status_.version || before.rules.size() != status_.rules.size() || dials_.empty())
        dials_ = dials_of(status_, dials_);
}

bool Workbench::advance(double seconds) {
    constexpr double slowest_blend = 4;
    bool has_changed = progress_ < 1;
    progress_ += seconds * (is_playing_ ? ticks_a_second_ : std::max(ticks_a_second_, slowest_blend));
    while (std::optional<LabReport> report = lab_.take(progress_ >= 1 || !is_playing_)) {
        has_changed = has_changed || report->picture || report->changes;
        if (report->picture) progress_ = 1;
        if (report->changes) progress_ = report->is_played && is_playing_ ? std::max(progress_ - 1, 0.0) : 0;
        take_in(std::move(*report));
    }
    progress_ = std::min(progress_, 1.0);
    picture_.set_progress(static_cast<float>(progress_));

    if (!is_busy() && (status_.failure || (!plays_on_ && status_.tick >= status_.last_tick)))
        is_playing_ = false;
    const double ahead = std::min(ticks_a_second_ * std::max(seconds, 0.05),
                                  most_limbs_queued / static_cast<double>(status_.limbs + 1));
    const Tick end = plays_on_ ? never : status_.last_tick;
    lab_.allow(is_playing_ && !is_busy() ? end : 0, static_cast<std::size_t>(ahead) + 1);

    if ((since_watching_ += seconds) >= seconds_between_watching) {
        since_watching_ = 0;
        if (files_.has_news(files_to_watch(*status_.version))) lab_.post(&Laboratory::reload);
    }
    if (notice && !notice->is_error && (notice_age_ += seconds) > seconds_to_read(notice->text))
        notice.reset();
    return has_changed;
}

const std::string& Workbench::title() const {
    const std::optional<Scene>& replay = status_.experiment->replay;
    return (replay && replay->title() != replay->played()->title() ? replay : status_.version)->title();
}

std::string Workbench::summary() const {
    if (status_.goal) return fmt::format("going to tick {}", *status_.goal);
    std::string text = fmt::format("tick {} of {}", status_.tick, status_.last_tick);
    if (status_.version->settings().dt != 1) text += fmt::format("  |  time {:g}", status_.time);
    if (const auto& calendar = status_.version->settings().calendar)
        text += "  |  " + calendar->text_at(status_.time);
    text += fmt::format("  |  {}  |  ", counted(status_.limbs, "limb"));
    if (status_.insects > 0) text += fmt::format("{}  |  ", counted(status_.insects, "insect"));
    if (!picture_.colour_by().empty()) text += "coloured by " + picture_.colour_by() + "  |  ";
    if (status_.failure) return text + "stopped";
    if (is_playing_) return text + fmt::format("playing, {:.4g} ticks a second", ticks_a_second_);
    return text + (status_.tick == status_.last_tick ? "finished" : "paused");
}

Scene Workbench::replay() const {
    return status_.experiment->as_scene(present());
}

void Workbench::toggle() {
    is_playing_ = !is_playing_;
    plays_on_ = present() >= status_.last_tick;
    if (!is_playing_) lab_.allow(0, 1);
}

void Workbench::step() {
    if (is_playing_) toggle();
    lab_.post(&Laboratory::tick);
}

void Workbench::seek(Tick tick) {
    if (is_playing_) toggle();
    lab_.post([tick](Laboratory& lab) { lab.seek(tick); }, true);
}

void Workbench::step_back() {
    if (is_playing_) toggle();
    lab_.post([](Laboratory& lab) { lab.seek(lab.goal().value_or(lab.world().ticks()) - 1); }, true);
}

// A run that has reached its end starts playing again; one that the user paused stays paused.
void Workbench::restart(bool with_new_seed) {
    is_playing_ = is_playing_ || (status_.tick > 0 && status_.tick == status_.last_tick);
    plays_on_ = false;
    lab_.post(
        [with_new_seed](Laboratory& lab) {
            const std::uint64_t next = lab.timeline().experiment()->scene.settings().seed + 1;
            lab.restart(with_new_seed ? std::optional(next) : std::nullopt);
        },
        true);
}

void Workbench::set_pace(double ticks_a_second) {
    ticks_a_second_ = std::clamp(ticks_a_second, slowest_pace, fastest_pace);
}

void Workbench::act(const EventAction& action, bool continues) {
    lab_.post([action, continues](Laboratory& lab) { lab.act(action, continues); });
    last_action_ = lab_.commands_posted();
}

void Workbench::undo() {
    lab_.post(&Laboratory::undo, true);
}

void Workbench::redo() {
    lab_.post(&Laboratory::redo, true);
}

void Workbench::regrow() {
    lab_.post(&Laboratory::regrow, true);
}

void Workbench::open(const std::string& name) {
    is_playing_ = true;
    plays_on_ = false;
    lab_.allow(0, 1);
    const SceneOptions options{.threads = status_.version->settings().threads,
                               .sleep = status_.version->settings().sleep,
                               .strict = status_.version->options().strict};
    lab_.post(
        [name, options, scene = *status_.version](Laboratory& lab) {
            lab.open([&] { return Scene::load(name, scene.registry(), options); });
        },
        true);
}

void Workbench::save(const std::filesystem::path& path) {
    lab_.post([path](Laboratory& lab) { lab.save(path); });
    last_save_ = lab_.commands_posted();
}

void Workbench::finish_saving() {
    is_playing_ = false;
    while (status_.commands_done < last_save_) {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        advance(0);
    }
}

void Workbench::select(std::optional<LimbId> limb) {
    selection_ = limb;
    lab_.inspect(limb);
}

void Workbench::colour_by(const std::string& name) {
    colour_by_ = name;
    lab_.colour_by(name);
}

void Workbench::cycle_colouring(int places) {
    std::vector<std::string> names = status_.colourings;
    names.emplace_back();
    const std::ptrdiff_t count = std::ssize(names);
    const std::ptrdiff_t place = std::min(std::ranges::find(names, colour_by_) - names.begin(), count - 1);
    colour_by(names[static_cast<std::size_t>(((place + places) % count + count) % count)]);
}

}  // namespace meristem::detail
