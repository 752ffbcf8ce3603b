#pragma once

#include <meristem/framework/team.h>

#include <memory>

namespace meristem::cli {

/// The processes that a launcher such as mpirun started together; null for one on its own. Throws
/// std::runtime_error if there are several, but this copy has no MPI.
[[nodiscard]] std::unique_ptr<Team> join_team();

/// This process's share of the machine's cores.
[[nodiscard]] int usual_threads(const Team* team);

}  // namespace meristem::cli
