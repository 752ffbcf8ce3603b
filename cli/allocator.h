#pragma once

#include <mimalloc.h>

namespace meristem::cli {

/// Growing a large world is to a third page faults and small allocations. Linking mimalloc replaces malloc,
/// and this has it ask for huge pages.
inline void prefer_huge_pages() {
    mi_option_set_enabled_default(mi_option_large_os_pages, true);
}

}  // namespace meristem::cli
