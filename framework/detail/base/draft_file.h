#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>

namespace meristem::detail {

/// The file that writing to the path makes or replaces: through every link, even one to a missing file.
[[nodiscard]] std::filesystem::path destination_of(const std::filesystem::path& path);
/// Such a file is written in place.
[[nodiscard]] bool is_device_or_pipe(const std::filesystem::path& path);
/// The message for an `errno`.
[[nodiscard]] std::string cannot_write(const std::filesystem::path& path, int error);

/// A file's next contents, whole on the disk beside it, with its permissions and owner. The file itself
/// changes only on `commit`; without that, the draft is removed. Throws std::runtime_error if it cannot
/// write.
class DraftFile {
public:
    DraftFile(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
    DraftFile(const DraftFile&) = delete;
    DraftFile& operator=(const DraftFile&) = delete;
    ~DraftFile();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    void commit();

private:
    explicit DraftFile(std::filesystem::path path);
    void create(bool is_private);

    std::filesystem::path path_;
    std::filesystem::path destination_;
    std::filesystem::path draft_;  ///< Empty while there is none.
    int descriptor_ = -1;
};

}  // namespace meristem::detail
