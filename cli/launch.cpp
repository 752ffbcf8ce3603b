#include "launch.h"

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/detail/base/counted.h>

#include <dlfcn.h>
#include <fmt/format.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <thread>

namespace meristem::cli {
namespace {

// How many processes a launcher says that it started, at least; nothing without one. They are Open MPI's,
// those that speak PMI, MPICH's when it gives a port instead, and Slurm's with PMIx.
std::optional<int> launched_processes() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MPI_LOCALNRANKS"}) {
        if (const char* size = std::getenv(name)) return std::atoi(size);
    }
    if (std::getenv("PMIX_RANK") == nullptr) return std::nullopt;
    const char* const tasks = std::getenv("SLURM_STEP_NUM_TASKS");
    return tasks != nullptr ? std::atoi(tasks) : 2;
}

int machine_cores() {
    return static_cast<int>(std::thread::hardware_concurrency());
}

int usable_cores() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : machine_cores();
}

template <class Result>
Result call_mpi_module(const char* name) {
    // Globally, since MPI's own plug-ins look for its symbols.
    void* const module = dlopen("libmeristem_mpi.so", RTLD_NOW | RTLD_GLOBAL);
    void* const function = module != nullptr ? dlsym(module, name) : nullptr;
    if (function == nullptr)
        throw std::runtime_error(fmt::format(
            "several processes need a copy that was built with MPI, and its libraries ({})", dlerror()));
    return reinterpret_cast<Result (*)()>(function)();
}

}  // namespace

bool is_one_of_several() {
    return launched_processes().value_or(1) > 1;
}

std::unique_ptr<Team> join_team() {
    if (!is_one_of_several()) return nullptr;
    std::unique_ptr<Team> team(call_mpi_module<Team*>("meristem_join_team"));
    // Under a launcher that it does not know, MPI takes each process for the only one.
    if (team->size() == 1)
        throw InvalidInput(fmt::format(
            "this copy was built with {0}, which cannot work with the launcher that started it, so each "
            "process would run the whole job; use the mpirun of {0}, or build Meristem with the launcher's "
            "MPI",
            call_mpi_module<const char*>("meristem_mpi_name")));
    return team;
}

int usual_threads(const Team* team) {
    const int sharers = team != nullptr ? static_cast<int>(team->size_on_machine()) : 1;
    return std::max(std::min(usable_cores(), machine_cores() / sharers), 1);
}

std::string note_on_binding(int threads, const std::shared_ptr<Team>& team) {
    std::vector<std::string> notes;
    if (const int cores = usable_cores(); launched_processes() && cores < std::min(threads, machine_cores()))
        notes.push_back(fmt::format(
            "--threads {0}: note: the launcher has bound this process to {1}; for more, give mpirun "
            "--bind-to none, or srun --cpus-per-task {0}\n",
            threads, detail::counted(cores, "core")));
    notes = detail::Collectives(team).gather(std::move(notes));
    return notes.empty() ? "" : notes.front();
}

}  // namespace meristem::cli
