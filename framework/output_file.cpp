
#include <meristem/framework/errors.h>
#include <meristem/framework/output_file.h>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace meristem {
namespace {

namespace fs = std::filesystem;

std::string cannot_write(const fs::path& path, int error) {
    return fmt::format("cannot write '{}': {}", path.string(), std::generic_category().message(error));
}

// Through any link, which the rename would otherwise replace.
fs::path destination_of(const fs::path& path) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
    return error ? path : resolved;
}

bool reaches_disk(const fs::path& path) {
    const int file = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool synced = fsync(file) == 0 || errno == EINVAL;
    close(file);
    return synced;
}

bool is_device_or_pipe(const fs::path& path) {
    std::error_code error;
    return fs::is_other(path, error);
}

}  // namespace

std::string extension_of(const fs::path& path) {
    std::string extension = path.extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    return extension;
}

void check_writable(const fs::path& path) {
    const fs::path destination = destination_of(path);
    std::error_code error;
    if (fs::is_directory(destination, error)) throw InvalidInput(cannot_write(path, EISDIR));
    if (access(destination.c_str(), W_OK) != 0 && errno != ENOENT)
        throw InvalidInput(cannot_write(path, errno));
    if (!is_device_or_pipe(destination) && access(destination.parent_path().c_str(), W_OK) != 0) {
        throw InvalidInput(cannot_write(path, errno));
    }
}

void check_writable(const fs::path& path, const std::vector<std::string>& inputs) {
    check_writable(path);
    for (const std::string& input : inputs) {
        std::error_code error;
        if (fs::equivalent(path, input, error) && fs::is_regular_file(path, error))
            throw InvalidInput(fmt::format("cannot write '{}': the scene reads it", path.string()));
    }
}

void write_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
    const fs::path destination = destination_of(path);
    static std::atomic<std::size_t> drafts = 0;
    const bool in_place = is_device_or_pipe(destination);
    const fs::path draft =
        in_place ? destination
                 : destination.parent_path() / fmt::format(".meristem-{}-{}.part", getpid(), drafts++);
    try {
        std::ofstream out(draft, std::ios::binary);

        if (out) write(out);
        if (out) out.close();
        if (!out || (!in_place && !reaches_disk(draft))) throw std::runtime_error(cannot_write(path, errno));
        if (!in_place) fs::rename(draft, destination);
    } catch (...) {
        std::error_code error;
        if (!in_place) fs::remove(draft, error);
        throw;
    }
}

}  // namespace meristem
