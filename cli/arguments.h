#pragma once

#include <meristem/framework/scene.h>
#include <meristem/viewer/render.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace meristem::cli {

enum class Command { view, run, render, check, list, sweep, schema, create };

struct Arguments {
    Command command = Command::list;
    std::string scene;
    SceneOptions options;
    std::vector<std::filesystem::path> outputs;
    std::optional<std::filesystem::path> series;
    std::optional<std::filesystem::path> plants;
    std::vector<std::filesystem::path> plugins;
    std::optional<Tick> checkpoint_every;
    std::optional<std::size_t> triangles;
    bool provenance = false;
    bool animate = false;
    bool word = false;
    bool drawn_word = false;
    std::vector<std::string> varied;
    std::optional<std::size_t> seeds;
    std::optional<std::filesystem::path> meshes;
    std::optional<std::filesystem::path> sheet;
    std::optional<ImageSize> size;
    std::optional<double> hour;
    std::optional<double> wind;
    /// Two numbers are x and z, at eye level above the ground.
    std::vector<double> eye;
    std::vector<double> target;
    std::optional<double> field_of_view;
    bool figure = false;
    bool cutaway = false;
    std::optional<Quality> quality;
    std::optional<double> fps;
    std::optional<double> seconds;
    std::optional<double> turns;
    std::optional<int> stages;
    std::optional<double> scale;
    std::optional<std::size_t> history_mib;
    std::optional<std::string> colour_by;
    bool json = false;
    bool profile = false;
    bool paused = false;
    bool full_detail = false;
};

/// Nothing if the user asked for help or the version, which is then printed. Throws InvalidInput.
[[nodiscard]] std::optional<Arguments> parse_arguments(int count, const char* const* values);

}  // namespace meristem::cli
