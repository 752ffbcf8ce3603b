#include "launch.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <string_view>
#include <thread>

namespace meristem::cli {
namespace {

// Open MPI's launcher, those that speak PMI, and Slurm's with PMIx.
bool is_one_of_several() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const char* size = std::getenv(name)) return std::string_view(size) != "1";
    }
    return std::getenv("PMIX_RANK") != nullptr;
}

}  // namespace

std::unique_ptr<Team> join_team() {
    if (!is_one_of_several()) return nullptr;
    // Globally, since MPI's own plug-ins look for its symbols.
    void* const module = dlopen("libmeristem_mpi.so", RTLD_NOW | RTLD_GLOBAL);
    void* const join = module != nullptr ? dlsym(module, "meristem_join_team") : nullptr;
    if (join == nullptr)
        throw std::runtime_error(fmt::format(
            "several processes need a copy that was built with MPI, and its libraries ({})", dlerror()));
    return std::unique_ptr<Team>(reinterpret_cast<Team* (*)()>(join)());
}

int usual_threads(const Team* team) {
    const auto cores = static_cast<int>(std::thread::hardware_concurrency());
    cpu_set_t allowed;
    const int usable = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : cores;
    return std::max(
        std::min(usable, cores / (team != nullptr ? static_cast<int>(team->size_on_machine()) : 1)), 1);
}

}  // namespace meristem::cli
