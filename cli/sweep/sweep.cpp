#include "sweep.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/output_file.h>

#include "../graphics.h"
#include "../interruption.h"
#include "../launch.h"
#include "../progress_bar.h"
#include "../reports.h"
#include "../same_job.h"
#include "../table_provenance.h"
#include "files.h"
#include "workers.h"

#include <fmt/format.h>

#include <iostream>

namespace meristem::cli {
namespace {

using detail::index_of;

/// From a helper to the first process.
struct Report {
    std::vector<Row> rows{};
    std::size_t idle_threads = 0;
    bool is_last = false;

    template <class Archive>
    void fields(Archive& archive) {
        archive(rows, idle_threads, is_last);
    }
};

/// The answer: runs to make, or none to say that the sweep is over.
using Order = std::vector<RunId>;

template <class Message>
void send(Team& team, Rank to, Message message) {
    ArchiveWriter writer;
    writer(message);
    team.send(to, std::move(writer.bytes));
}

// The first process. It hands runs to whichever threads are free, its own among them, and keeps the results.
class Foreman {
public:
    Foreman(const SweepPlan& plan, Results& results, Team* team)
        : plan_(plan),
          results_(results),
          team_(team),
          idle_(team != nullptr ? team->size() : 1),
          helpers_(idle_.size() - 1) {}

    void run(Workers& workers) {
        idle_[Rank::first] = workers.count();
        ProgressBar progress(0);
        // A helper leaves early only if it has failed, or been interrupted.
        while (results_.rows().size() < plan_.size() && !is_interrupted() && helpers_ + 1 == idle_.size()) {
            hand_out(workers);
            std::vector<Row> rows = workers.collect();
            const std::size_t freed = rows.size();
            take(Rank::first, {std::move(rows), freed});
            listen(true);
            progress.print(results_.warnings().take_news());
            progress.update_runs(results_.rows().size(), plan_.size());
        }
    }

    void dismiss_helpers(bool keeps_rows) {
        for (std::size_t rank = 1; rank < idle_.size(); ++rank)
            send(*team_, static_cast<Rank>(rank), Order{});
        while (helpers_ > 0) {
            listen(keeps_rows);
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }

private:
    void hand_out(Workers& workers) {
        idle_.for_each_id([&](Rank rank) {
            Order order;
            for (; idle_[rank] > 0 && next_ < plan_.size(); ++next_) {
                if (results_.rows().contains(static_cast<RunId>(next_))) continue;
                order.push_back(static_cast<RunId>(next_));
                --idle_[rank];
            }
            if (rank == Rank::first) std::ranges::for_each(order, [&](RunId run) { workers.start(run); });
            if (rank != Rank::first && !order.empty()) send(*team_, rank, order);
        });
    }

    void take(Rank rank, Report report) {
        idle_[rank] += report.idle_threads;
        if (report.is_last) --helpers_;
        for (Row& row : report.rows) results_.add(std::move(row));
    }

    void listen(bool keeps_rows) {
        while (const auto message = team_ != nullptr ? team_->poll() : std::nullopt) {
            auto report = ArchiveReader(message->second).read<Report>();
            if (!keeps_rows) report.rows.clear();
            take(message->first, std::move(report));
        }
    }

    const SweepPlan& plan_;
    Results& results_;
    Team* team_;
    detail::IdVector<Rank, std::size_t> idle_;
    std::size_t helpers_;  ///< That have not sent their last report.
    std::size_t next_ = 0;
};

// It always waits for the order to stop, so that no message is left on its way.
void help(Workers& workers, Team& team) {
    std::exception_ptr failure;
    bool has_left = false;
    const auto leave = [&] {
        if (!std::exchange(has_left, true)) send(team, Rank::first, Report{.is_last = true});
    };
    send(team, Rank::first, Report{.idle_threads = workers.count()});
    while (true) {
        while (const auto message = team.poll()) {
            const auto order = ArchiveReader(message->second).read<Order>();
            for (const RunId run : order) workers.start(run);
            if (!order.empty()) continue;
            leave();
            if (failure) std::rethrow_exception(failure);
            return;
        }
        try {
            std::vector<Row> rows = workers.collect();
            if (const std::size_t freed = rows.size(); freed > 0 && !has_left)
                send(team, Rank::first, Report{std::move(rows), freed});
        } catch (...) {
            failure = std::current_exception();
        }
        if (failure || is_interrupted()) leave();
    }
}

Result finish(const Arguments& arguments, const SweepPlan& plan, Results& results) {
    const std::size_t done = results.rows().size();
    if (done < plan.size()) {
        std::cerr << fmt::format(
            "Stopped after {} of {} runs, which '{}' holds. The same command goes on from there.\n", done,
            plan.size(), results.journal().string());
        return {"", false};
    }
    write_file(arguments.outputs.front(), [&](std::ostream& out) { results.write_table(out); });
    std::cerr << "Wrote " << arguments.outputs.front().string() << '\n';
    write_provenance(arguments.outputs.front(), plan.provenance(), arguments.provenance);
    if (arguments.plants) {
        write_file(*arguments.plants, [&](std::ostream& out) { results.write_plant_table(out); });
        std::cerr << "Wrote " << arguments.plants->string() << '\n';
        write_provenance(*arguments.plants, plan.provenance(), arguments.provenance);
    }
    if (arguments.sheet) {
        std::vector<std::string_view> pictures;
        for (const auto& [run, row] : results.rows()) pictures.emplace_back(row.picture);
        write_file(*arguments.sheet, [&](std::ostream& out) {
            graphics().write_sheet(pictures, arguments.size.value_or(ImageSize{320, 320}), out);
        });
        std::cerr << "Wrote " << arguments.sheet->string() << '\n';
    }
    results.remove_journal();
    const auto failed =
        std::ranges::count_if(results.rows(), [](const auto& entry) { return !entry.second.error.empty(); });
    return {sweep_report(done, static_cast<std::size_t>(failed), results.warnings().all(), arguments.json)};
}

}  // namespace

Result sweep(const Arguments& arguments, const Registry& registry) {
    const detail::Collectives collectives(arguments.options.team);
    Team* const team = collectives.is_divided() ? arguments.options.team.get() : nullptr;
    const SweepPlan plan(arguments, registry);
    require_same_job(arguments, plan.scene());
    const std::vector<RunWarning> warnings = early_warnings(arguments, registry, plan);
    check_sweep_files(arguments, plan);
    std::optional<Workers> workers(
        std::in_place, arguments, registry, plan,
        arguments.options.threads > 0 ? arguments.options.threads : usual_threads(team));
    std::optional<Results> results;
    if (collectives.is_first()) results.emplace(plan, arguments.outputs.front());
    collectives.wait_for_all();
    catch_interruption();
    if (!results) {
        help(*workers, *team);
        return {};
    }
    results->warnings().add(warnings);
    std::cerr << results->warnings().take_news();
    if (!results->rows().empty())
        std::cerr << fmt::format("Going on after {} of {} runs\n", results->rows().size(), plan.size());
    Foreman foreman(plan, *results, team);
    try {
        foreman.run(*workers);
    } catch (...) {
        foreman.dismiss_helpers(false);
        throw;
    }
    foreman.dismiss_helpers(true);
    workers.reset();
    std::cerr << results->warnings().take_news();
    return finish(arguments, plan, *results);
}

}  // namespace meristem::cli
