// A growing world is mostly fresh memory, which costs far less in huge pages. MIMALLOC_LARGE_OS_PAGES=0
// overrides this.

#include <mimalloc.h>

namespace meristem::cli {
namespace {

void prefer_huge_pages() {
    mi_option_set_default(mi_option_large_os_pages, 1);
    // Otherwise each further thread starts with small pages.
    mi_option_set_default(mi_option_eager_commit_delay, 0);
}

// Before any library starts, since the first allocation decides for tens of megabytes.
[[gnu::used, gnu::section(".preinit_array")]] void (*const before_libraries)() = prefer_huge_pages;

}  // namespace
}  // namespace meristem::cli
