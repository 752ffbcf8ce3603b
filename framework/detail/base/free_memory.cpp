#include <meristem/framework/detail/base/free_memory.h>

#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>
#include <string>

namespace meristem::detail {
namespace {

// The number after this word in one of the kernel's files, or with no word, the first.
std::optional<std::size_t> kernel_figure(const char* path, const std::string& label = "") {
    std::ifstream file(path);
    file.imbue(std::locale::classic());
    for (std::string word; word != label && file >> word;) {
    }
    std::size_t figure = 0;
    return file >> figure ? std::optional(figure) : std::nullopt;
}

}  // namespace

std::size_t free_memory() {
    constexpr std::size_t kib = 1024;
    std::size_t least = std::numeric_limits<std::size_t>::max();
    const auto hold_to = [&least](std::size_t limit, std::size_t used) {
        least = std::min(least, limit - std::min(limit, used));
    };
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        hold_to(limit.rlim_cur, kib * kernel_figure("/proc/self/status", "VmSize:").value_or(0));
    if (const auto limit = kernel_figure("/sys/fs/cgroup/memory.max"))
        hold_to(*limit, kernel_figure("/sys/fs/cgroup/memory.stat", "anon").value_or(0));
    if (const auto available = kernel_figure("/proc/meminfo", "MemAvailable:"))
        hold_to(kib * (*available + kernel_figure("/proc/meminfo", "SwapFree:").value_or(0)), 0);
    return least;
}

}  // namespace meristem::detail
