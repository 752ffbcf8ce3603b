#include <meristem/framework/summary.h>
#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/workbench/lab_thread.h>

#include <condition_variable>
#include <deque>
#include <mutex>

namespace meristem::detail {

class LabThread::Worker {
public:
    struct Order {
        Command command;
        bool redirects = false;
    };

    Worker(const Scene& scene, const HistorySettings& history, const std::string& name)
        : colour_by(name), lab_(scene, history) {
        prepare_colouring(lab_.world(), name);
        status_.warnings = scene.warnings();
        lab_.on_change = [this] { report_changes(); };
    }

    void run() {
        for (bool goes_on = true; goes_on;) {
            try {
                if (needs_picture && !lab_.goal()) report_picture();
                goes_on = work();
            } catch (...) {
                const std::scoped_lock lock(mutex);
                breakdown = std::current_exception();
                goes_on = false;
            }
        }
        const std::scoped_lock lock(mutex);
        has_ended = true;
        changed.notify_all();
    }

    /// @name Shared, under the mutex
    /// @{
    std::mutex mutex;
    std::condition_variable changed;
    std::deque<Order> orders;
    std::deque<LabReport> reports;
    Tick allowed = 0;
    std::size_t ahead = 1;
    bool should_end = false;
    bool has_ended = false;
    std::exception_ptr breakdown;
    /// @}

    /// @name For commands
    /// @{
    std::string colour_by;
    std::optional<LimbId> inspected;
    bool needs_picture = true;
    /// @}

private:
    using Clock = std::chrono::steady_clock;

    bool work() {
        std::unique_lock lock(mutex);
        const auto has_order = [this] {
            return !orders.empty() && (!lab_.goal() || orders.front().redirects);
        };
        changed.wait(lock, [&] {
            return should_end || has_order() || lab_.goal() ||
                   (lab_.world().ticks() < allowed && reports.size() < ahead && !lab_.failure());
        });
        if (should_end) return false;
        Command command;
        if (has_order()) {
            command = std::move(orders.front().command);
            orders.pop_front();
        }
        lock.unlock();

        const bool had_goal = lab_.goal().has_value();
        is_playing_ = !command;
        if (command) {
            command(lab_);
            ++commands_done_;
        } else {
            lab_.tick();
        }
        needs_picture = needs_picture || lab_.goal();
        if (had_goal && !command && !lab_.failure()) take_sample(false);
        if (lab_.goal() ? command || Clock::now() > next_progress_ : command && !needs_picture) send({});
        return true;
    }

    void report_changes() {
        if (needs_picture) return;
        take_sample(!is_playing_);
        LabReport report;
        report.changes = describe_changes(lab_.world(), colour_by);
        report.is_played = is_playing_;
        send(std::move(report));
    }

    void report_picture() {
        needs_picture = false;
        const std::vector<std::string> names = limb_value_names(lab_.world());
        if (colour_by != what_changed && std::ranges::find(names, colour_by) == names.end())
            colour_by.clear();
        prepare_colouring(lab_.world(), colour_by);
        LabReport report;
        report.picture = std::make_unique<WorldSceneGraph>(colour_by);
        report.picture->add_all(lab_.world());
        take_sample(true);
        send(std::move(report));
    }

    // A measure looks at every limb, so while ticks are cheaper than that, it is taken for only some.
    void take_sample(bool is_needed) {
        constexpr std::chrono::milliseconds negligible{2};
        const Clock::time_point start = Clock::now();
        const World& world = lab_.world();
        if (!is_needed && start < next_sample_ && world.ticks() != lab_.last_tick()) return;
        PlotSample& sample = samples_.emplace_back(PlotSample{world.ticks(), world.time(), {}});
        try {
            sample.values = lab_.timeline().version().measure(world);
        } catch (const InvalidInput& error) {
            if (std::exchange(measure_error_, error.what()) != error.what()) notice_ = {error.what(), true};
        }
        sample.values.push_back({"(limbs)", "", static_cast<double>(world.limb_count())});
        const Clock::duration cost = Clock::now() - start;
        next_sample_ = cost < negligible ? start : start + 4 * cost;
    }

    // On the way to a goal the world may be half changed, so what it shows stays as it was.
    void update_status() {
        Timeline& timeline = lab_.timeline();
        const World& world = lab_.world();
        status_.goal = lab_.goal();
        status_.tick = world.ticks();
        status_.experiment = timeline.experiment();
        status_.to_undo = lab_.to_undo();
        status_.to_redo = lab_.to_redo();
        status_.has_unsaved_events = lab_.has_unsaved_events();
        status_.failure = lab_.failure();
        status_.commands_done = commands_done_;
        if (status_.goal) return;
        status_.last_tick = lab_.last_tick();
        status_.time = world.time();
        status_.sun = world.sun();
        status_.limbs = world.limb_count();
        status_.insects = 0;
        for (const auto& [species, count] : insects_by_species(world)) status_.insects += count;
        if (status_.version != timeline.version())
            status_.warnings = status_.experiment->warnings(timeline.version());
        const std::size_t rules_before = std::exchange(status_.rules, world.rule_tallies()).size();
        if (std::exchange(status_.version, timeline.version()) != status_.version ||
            rules_before != status_.rules.size())
            status_.colourings = limb_value_names(world);
        const Limb* limb = inspected ? world.find(*inspected) : nullptr;
        status_.limb = limb != nullptr ? std::optional(LimbReport(*limb)) : std::nullopt;
    }

    void send(LabReport report) {
        update_status();
        report.status = status_;
        report.samples = std::exchange(samples_, {});
        report.notice = lab_.take_notice();
        if (!report.notice) report.notice = std::exchange(notice_, std::nullopt);
        next_progress_ = Clock::now() + std::chrono::milliseconds(100);
        const std::scoped_lock lock(mutex);
        reports.push_back(std::move(report));
    }

    Laboratory lab_;
    LabStatus status_;
    bool is_playing_ = false;
    std::size_t commands_done_ = 0;
    std::vector<PlotSample> samples_;
    std::optional<Notice> notice_;
    std::string measure_error_;
    Clock::time_point next_sample_;
    Clock::time_point next_progress_;
};

LabThread::LabThread(const Scene& scene, const HistorySettings& history, const std::string& colour_by)
    : worker_(std::make_shared<Worker>(scene, history, colour_by)),
      thread_([worker = worker_] { worker->run(); }) {}

LabThread::~LabThread() {
    std::unique_lock lock(worker_->mutex);
    worker_->should_end = true;
    worker_->changed.notify_all();
    const bool has_ended = worker_->changed.wait_for(lock, std::chrono::milliseconds(300),
                                                     [this] { return worker_->has_ended; });
    lock.unlock();
    has_ended ? thread_.join() : thread_.detach();
}

void LabThread::post(Command command, bool redirects) {
    ++commands_posted_;
    const std::scoped_lock lock(worker_->mutex);
    worker_->orders.push_back({std::move(command), redirects});
    worker_->changed.notify_all();
}

void LabThread::colour_by(const std::string& name) {
    post(
        [worker = worker_.get(), name](Laboratory& /*lab*/) {
            worker->colour_by = name;
            worker->needs_picture = true;
        },
        true);
}

void LabThread::inspect(std::optional<LimbId> limb) {
    post([worker = worker_.get(), limb](Laboratory& /*lab*/) { worker->inspected = limb; }, true);
}

void LabThread::allow(Tick last, std::size_t ahead) {
    const std::scoped_lock lock(worker_->mutex);
    worker_->allowed = last;
    worker_->ahead = ahead;
    worker_->changed.notify_all();
}

std::optional<LabReport> LabThread::take(bool is_due) {
    const std::scoped_lock lock(worker_->mutex);
    std::deque<LabReport>& reports = worker_->reports;
    if (reports.empty() && worker_->breakdown) std::rethrow_exception(worker_->breakdown);
    if (reports.empty() || (!is_due && std::ranges::all_of(reports, &LabReport::is_played)))
        return std::nullopt;
    std::optional<LabReport> oldest = std::move(reports.front());
    reports.pop_front();
    return oldest;
}

}  // namespace meristem::detail
