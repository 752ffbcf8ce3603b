#pragma once

#include <meristem/framework/detail/team/crew.h>
#include <meristem/framework/output_file.h>

#include <ostream>

namespace meristem::detail {

/// All processes call `write`, but only the first one's stream leads to the file.
inline void write_shared_file(const Crew& crew, const std::filesystem::path& path,
                              const std::function<void(std::ostream&)>& write) {
    if (crew.is_first()) return write_file(path, write);
    std::ostream nowhere(nullptr);
    write(nowhere);
}

}  // namespace meristem::detail
