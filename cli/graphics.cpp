#include "graphics.h"

#include <dlfcn.h>

#include <stdexcept>

namespace meristem::cli {

const Graphics& graphics([[maybe_unused]] const char* otherwise) {
#ifdef MERISTEM_HAS_VIEWER
    // Globally, since the plug-ins of OpenSceneGraph and Mesa look for their libraries' symbols.
    void* const module = dlopen("libmeristem_pictures.so", RTLD_LAZY | RTLD_GLOBAL);
    const void* const table = module != nullptr ? dlsym(module, "meristem_graphics") : nullptr;
    if (table == nullptr)
        throw std::runtime_error(std::string("the graphics cannot be loaded: ") + dlerror());
    return *static_cast<const Graphics*>(table);
#else
    throw std::runtime_error(std::string("this copy was built without graphics") + otherwise);
#endif
}

}  // namespace meristem::cli
