#include <meristem/framework/detail/base/draft_file.h>

#include <fcntl.h>
#include <fmt/format.h>
#include <linux/limits.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <system_error>
#include <utility>

namespace meristem::detail {
namespace {

namespace fs = std::filesystem;

// As far as this user and this file system allow, and never for more readers than before.
void copy_permissions(const fs::path& from, const struct stat& status, int to) {
    const bool has_group = fchown(to, status.st_uid, status.st_gid) == 0 ||
                           fchown(to, static_cast<uid_t>(-1), status.st_gid) == 0;
    constexpr const char* access_list = "system.posix_acl_access";
    std::string list(XATTR_SIZE_MAX, '\0');
    const ssize_t size = getxattr(from.c_str(), access_list, list.data(), list.size());
    if (size > 0) {
        fsetxattr(to, access_list, list.data(), static_cast<std::size_t>(size), 0);
    } else {
        fremovexattr(to, access_list);
    }
    // Members of another group get what everyone had.
    const mode_t others_as_group = (status.st_mode & 0707U) | ((status.st_mode & 07U) << 3U);
    fchmod(to, has_group ? status.st_mode & 07777U : others_as_group);
}

}  // namespace

fs::path destination_of(const fs::path& path) {
    constexpr int most_links = 40;
    fs::path target = fs::absolute(path);
    std::error_code error;
    for (int links = 0; links < most_links && fs::is_symlink(target, error); ++links)
        target = target.parent_path() / fs::read_symlink(target, error);
    const fs::path folder = fs::canonical(target.parent_path(), error);
    return error ? target : folder / target.filename();
}

bool is_device_or_pipe(const fs::path& path) {
    std::error_code error;
    return fs::is_other(path, error);
}

std::string cannot_write(const fs::path& path, int error) {
    return fmt::format("cannot write '{}': {}", path.string(), std::generic_category().message(error));
}

DraftFile::DraftFile(fs::path path) : path_(std::move(path)), destination_(destination_of(path_)) {}

// It delegates, so that the destructor clears up after an exception.
DraftFile::DraftFile(const fs::path& path, const std::function<void(std::ostream&)>& write)
    : DraftFile(path) {
    struct stat earlier {};
    const bool exists = stat(path.c_str(), &earlier) == 0;
    if (!exists && errno != ENOENT) throw std::runtime_error(cannot_write(path, errno));
    const bool in_place = is_device_or_pipe(path);
    if (!in_place) create(exists);

    std::ofstream out(in_place ? path : draft_, std::ios::binary);
    if (out) write(out);
    if (out) out.close();
    if (!out) throw std::runtime_error(cannot_write(path, errno));
    if (in_place) return;
    if (exists) copy_permissions(destination_, earlier, descriptor_);
    if (fsync(descriptor_) != 0 && errno != EINVAL) throw std::runtime_error(cannot_write(path, errno));
    close(std::exchange(descriptor_, -1));
}

DraftFile::~DraftFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!draft_.empty()) unlink(draft_.c_str());
}

// The name is random, since containers and machines that share a folder have the same process ids.
void DraftFile::create(bool is_private) {
    std::random_device random;
    while (descriptor_ < 0) {
        fs::path name =
            destination_.parent_path() / fmt::format(".meristem-{:08x}{:08x}.part", random(), random());
        descriptor_ = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, is_private ? 0600 : 0666);
        if (descriptor_ < 0 && errno != EEXIST) throw std::runtime_error(cannot_write(path_, errno));
        if (descriptor_ >= 0) draft_ = std::move(name);
    }
}

void DraftFile::commit() {
    if (!draft_.empty() && rename(draft_.c_str(), destination_.c_str()) != 0)
        throw std::runtime_error(cannot_write(path_, errno));
    draft_.clear();
}

}  // namespace meristem::detail
