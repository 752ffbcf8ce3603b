#pragma once

#include <meristem/framework/plant.h>
#include <meristem/framework/registry.h>
#include <meristem/framework/version.h>

#include <filesystem>

/// Opens the function by which a plug-in registers its classes. Use it once, outside any namespace:
///
///     MERISTEM_PLUGIN(registry) { registry.add_kind<Thorn>("thorn"); }
#define MERISTEM_PLUGIN(registry)                                                     \
    extern "C" [[gnu::visibility("default")]] const char* meristem_plugin_version() { \
        return "meristem plug-in for version " MERISTEM_VERSION;                      \
    }                                                                                 \
    extern "C" [[gnu::visibility("default")]] void meristem_register_plugin(::meristem::Registry&(registry))

namespace meristem {

/// Runs a plug-in's code, which then stays loaded. Throws InvalidInput, naming the file, if it is no plug-in
/// or was built for another version; none of its code has run then.
void load_plugin(const std::filesystem::path& library, Registry& registry);

}  // namespace meristem
