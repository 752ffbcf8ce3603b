#pragma once

#include <meristem/rules/productions/detail/cpfg/data_files.h>
#include <meristem/rules/productions/detail/scanner.h>

namespace meristem::detail::productions::cpfg {

/// What a view file says about the plant itself.
struct View {
    DrawingStyle style{.in_pixels = std::nullopt, .colour = 128};
    std::vector<Curve> curves{};
    bool names_curves = false;  ///< They come from a set, whose names the model can use.
};

/// From its preprocessed lines. Throws InvalidInput.
[[nodiscard]] View read_view_file(const std::vector<SourceLine>& lines, SceneStore& files);

}  // namespace meristem::detail::productions::cpfg
