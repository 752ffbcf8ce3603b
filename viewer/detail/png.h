#pragma once

#include <meristem/framework/exports.h>

#include <osg/Image>

namespace meristem::detail {

/// With a provenance, it has that as its comment. Throws std::runtime_error.
void write_png(const osg::Image& image, const std::optional<Provenance>& provenance, std::ostream& out);

}  // namespace meristem::detail
