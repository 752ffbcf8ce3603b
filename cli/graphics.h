#pragma once

#include "commands.h"

#include <functional>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>

namespace meristem::cli {

/// All that the program draws. It lives in a module of its own, since loading the graphics libraries takes
/// longer than many a run.
struct Graphics {
    /// Gives a PNG with a caption. Use it from one thread.
    using Portraits = std::function<std::string(const Scene&, World&, const std::string& caption)>;

    /// The commands `view` and `render`.
    Result (*show)(const Arguments&, const Scene&);
    /// @name See <meristem/viewer/contact_sheet.h>
    /// @{
    Portraits (*portraits)(const ImageSize&);
    void (*check_sheet)(std::size_t count, const ImageSize& each);
    void (*write_sheet)(std::span<const std::string_view> pictures, const ImageSize& each, std::ostream&);
    /// @}
};

/// Throws std::runtime_error if they cannot be loaded. A copy without graphics ends the message with
/// `otherwise`.
[[nodiscard]] const Graphics& graphics(const char* otherwise = ", so it makes no --sheet");

}  // namespace meristem::cli
