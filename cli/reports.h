#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include "arguments.h"

#include <optional>
#include <string>
#include <vector>

namespace meristem::cli {

struct SceneListing {
    std::string name;
    std::string title;
};

/// Each gives text for people, or JSON, and ends with a newline.
[[nodiscard]] std::string run_report(const Scene& scene, const World& world,
                                     const std::optional<FrameCost>& frame,
                                     const std::vector<Warning>& late_warnings, const Arguments& arguments);
/// Throws InvalidInput if the world has plants, but none with a word.
void check_words(const Scene& scene, const World& world);
/// A line for each plant that has one.
[[nodiscard]] std::string word_report(const World& world, bool as_drawn);
[[nodiscard]] std::string check_report(const Scene& scene, const World& world, bool as_json);
[[nodiscard]] std::string sweep_report(std::size_t runs, std::size_t failed,
                                       const std::vector<Warning>& warnings, bool as_json);
[[nodiscard]] std::string list_report(const std::vector<SceneListing>& scenes, bool as_json);

}  // namespace meristem::cli
