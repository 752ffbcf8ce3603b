#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/plugin.h>

#include <dlfcn.h>
#include <fmt/format.h>

namespace meristem {
namespace {

// From the file's bytes, because loading a library for another version would fail obscurely, or run its code.
std::string version_of_plugin(const std::filesystem::path& library) {
    constexpr std::string_view marker = "meristem plug-in for version ";
    constexpr std::size_t largest_mib = 4096;
    constexpr std::size_t longest_version = 32;
    const std::string bytes = detail::read_bytes(library, largest_mib);
    for (std::size_t at = bytes.find(marker); at != std::string::npos; at = bytes.find(marker, at + 1)) {
        const std::string rest = bytes.substr(at + marker.size(), longest_version);
        if (std::string version = rest.substr(0, rest.find_first_not_of("0123456789.")); !version.empty())
            return version;
    }
    throw InvalidInput({library.string()},
                       "this is no Meristem plug-in: it is no library, is damaged, or lacks MERISTEM_PLUGIN");
}

}  // namespace

void load_plugin(const std::filesystem::path& library, Registry& registry) {
    const Location where{library.string()};
    if (const std::string version = version_of_plugin(library); version != MERISTEM_VERSION) {
        throw InvalidInput(
            where, fmt::format("this plug-in was built for Meristem {}, but this is {}; build it again",
                               version, MERISTEM_VERSION));
    }
    // A bare name would be looked for among the system's libraries.
    void* const handle = dlopen(std::filesystem::absolute(library).c_str(), RTLD_NOW);
    void* const function = handle != nullptr ? dlsym(handle, "meristem_register_plugin") : nullptr;
    if (function == nullptr) throw InvalidInput(where, fmt::format("cannot load the plug-in: {}", dlerror()));
    try {
        reinterpret_cast<void (*)(Registry&)>(function)(registry);
    } catch (const InvalidInput& error) {
        throw InvalidInput(where, error.cause());
    }
}

}  // namespace meristem
