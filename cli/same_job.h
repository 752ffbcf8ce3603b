#pragma once

#include "arguments.h"

#include <cstdint>

namespace meristem::cli {

/// All processes call it, before they exchange anything else. Throws InvalidInput, naming what differs,
/// unless they have the same scene and options. Only their threads and the folders of their inputs may
/// differ.
void require_same_job(const Arguments& arguments, const Scene& scene);

}  // namespace meristem::cli
