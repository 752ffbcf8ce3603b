#pragma once

#include <meristem/framework/detail/store/tree.h>
#include <meristem/framework/plant_graph.h>

namespace meristem::detail {

/// Apart from tree.h, so that few files have to compile Boost.Graph.
[[nodiscard]] const LimbGraph& links_of(const Tree& tree);

}  // namespace meristem::detail
