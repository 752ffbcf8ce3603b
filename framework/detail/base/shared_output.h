#pragma once

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/framework/output_file.h>

#include <ostream>

namespace meristem::detail {

/// All processes call `write`, but only the first one's stream leads to the file.
inline void write_shared_file(const Collectives& collectives, const std::filesystem::path& path,
                              const std::function<void(std::ostream&)>& write) {
    if (collectives.is_first()) return write_file(path, write);
    std::ostream nowhere(nullptr);
    write(nowhere);
}

}  // namespace meristem::detail
