#include <meristem/framework/detail/base/draft_file.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/output_file.h>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace meristem {

std::string extension_of(const std::filesystem::path& path) {
    std::string extension = path.extension().string();
    std::ranges::transform(extension, extension.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    return extension;
}

void check_writable(const std::filesystem::path& path) {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) throw InvalidInput(detail::cannot_write(path, EISDIR));
    if (access(path.c_str(), W_OK) != 0 && errno != ENOENT)
        throw InvalidInput(detail::cannot_write(path, errno));
    const std::filesystem::path folder = detail::destination_of(path).parent_path();
    if (!detail::is_device_or_pipe(path) && access(folder.c_str(), W_OK) != 0)
        throw InvalidInput(detail::cannot_write(path, errno));
}

void check_writable(const std::filesystem::path& path, const std::vector<std::string>& inputs) {
    check_writable(path);
    for (const std::string& input : inputs) {
        std::error_code error;
        if (std::filesystem::equivalent(path, input, error) && std::filesystem::is_regular_file(path, error))
            throw InvalidInput(fmt::format("cannot write '{}': the scene reads it", path.string()));
    }
}

void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
    detail::DraftFile(path, write).commit();
}

}  // namespace meristem
