#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace meristem::detail {

/// Notices that files have been saved, whether in place or by renaming.
class FileWatch {
public:
    /// True once, when a change has stood since the call before, so that a half-written file is not read.
    /// A file that is new to the list counts as unchanged.
    bool has_news(const std::vector<std::string>& files) {
        bool is_changing = false;
        std::map<std::string, Stamp> now;
        for (const std::string& file : files) {
            std::error_code error;
            const Stamp& stamp = now[file] = {std::filesystem::last_write_time(file, error),
                                              std::filesystem::file_size(file, error)};
            is_changing = is_changing || (stamps_.contains(file) && stamps_[file] != stamp);
        }
        stamps_ = std::move(now);
        return std::exchange(was_changing_, is_changing) && !is_changing;
    }

private:
    using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

    std::map<std::string, Stamp> stamps_;
    bool was_changing_ = false;
};

}  // namespace meristem::detail
