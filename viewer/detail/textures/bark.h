#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/viewer/detail/textures/texels.h>

namespace meristem::detail::shading {

/// A tile of 0.64 m round a trunk by 1.28 m along it. Its channels are the shade of the relief, whose mean is
/// a half; dark marks; and the slopes round and along, with a half for level.
[[nodiscard]] const SharedTexels& bark_texels(appearance::Bark pattern);

}  // namespace meristem::detail::shading
