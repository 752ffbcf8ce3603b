#include "workers.h"

#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/output_file.h>
#include <meristem/framework/plant_table.h>
#include <meristem/framework/summary.h>

#include "../failure.h"
#include "../outputs.h"
#include "../table_provenance.h"
#include "files.h"

#include <fmt/format.h>

namespace meristem::cli {

Workers::Workers(const Arguments& arguments, const Registry& registry, const SweepPlan& plan, int threads)
    : arguments_(arguments),
      registry_(registry),
      plan_(plan),
      threads_in_run_(std::max(threads / static_cast<int>(plan.size()), 1)) {
    if (arguments.sheet) portraits_ = graphics().portraits(arguments.size.value_or(ImageSize{320, 320}));
    try {
        for (int i = 0; i < threads / threads_in_run_; ++i) threads_.emplace_back([this] { work(); });
    } catch (...) {
        // Those that did start are about to be joined.
        stop();
        throw std::runtime_error(no_thread(cause_of_present_failure()));
    }
}

Workers::~Workers() {
    stop();
}

void Workers::stop() {
    const std::scoped_lock lock(mutex_);
    is_stopping_ = true;
    changed_.notify_all();
}

void Workers::start(RunId run) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(run);
    changed_.notify_all();
}

std::optional<Workers::Finished> Workers::grow(RunId run) const {
    Finished done{{run}};
    try {
        SceneOptions options = plan_.options_of(run);
        options.threads = threads_in_run_;
        const Scene& scene = done.scene.emplace(Scene::load(arguments_.scene, registry_, options));
        done.row.warnings = warnings_of(scene);
        World& world = done.world.emplace(scene.create_world());
        world.abandon_tick_when([this] { return is_stopping_.load(); });
        while (world.ticks() < scene.last_tick()) {
            if (is_stopping_) return std::nullopt;
            world.tick();
        }
        for (const Measurement& measurement : scene.measure(world))
            done.row.measures.emplace_back(measurement.label(), measurement.value);
        done.row.plants = living_plants(world);
        done.row.limbs = world.limb_count();
        done.row.hash = world.hash();
        if (arguments_.plants) {
            PlantTable table(scene, world);
            done.row.plant_columns = std::move(table.columns);
            done.row.plant_rows = std::move(table.rows);
        }
    } catch (const TickAbandoned&) {
        return std::nullopt;
    } catch (...) {
        done.world.reset();
        return Finished{{.run = run, .error = cause_of_present_failure(), .warnings = done.row.warnings}};
    }
    if (arguments_.meshes) {
        const std::filesystem::path path = mesh_path(*arguments_.meshes, run, plan_.size());
        save_world(*done.scene, *done.world, path, LateWarnings(arguments_).mesh_settings(path));
        if (extension_of(path) == ".csv")
            write_provenance(path, Provenance::of(*done.scene, *done.world).json(), arguments_.provenance);
    }
    if (!portraits_) done.world.reset();
    return done;
}

void Workers::work() {
    std::unique_lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [this] { return is_stopping_ || !waiting_.empty(); });
        if (is_stopping_) return;
        const RunId run = waiting_.front();
        waiting_.pop_front();
        lock.unlock();
        std::optional<Finished> done;
        std::exception_ptr failure;
        try {
            done = grow(run);
        } catch (...) {
            failure = std::current_exception();
        }
        lock.lock();
        if (failure) failure_ = failure;
        if (done) finished_.push_back(std::move(*done));
        changed_.notify_all();
    }
}

std::vector<Row> Workers::collect() {
    using namespace std::chrono_literals;
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, 2ms, [this] { return failure_ || !finished_.empty(); });
    if (failure_) std::rethrow_exception(failure_);
    std::vector<Finished> finished = std::exchange(finished_, {});
    lock.unlock();
    std::vector<Row> rows;
    for (Finished& done : finished) {
        if (done.world) {
            std::string caption = fmt::format("{}:", detail::index_of(done.row.run) + 1);
            const std::vector<std::string> values = plan_.values_of(done.row.run);
            for (std::size_t i = 0; i < values.size(); ++i)
                caption += fmt::format(" {} {},", plan_.names()[i], values[i]);
            done.row.picture = portraits_(*done.scene, *done.world,
                                          fmt::format("{} seed {}", caption, plan_.seed_of(done.row.run)));
        }
        rows.push_back(std::move(done.row));
    }
    return rows;
}

}  // namespace meristem::cli
