#pragma once

#include <meristem/viewer/detail/panels/gui_renderer.h>

#include <filesystem>
#include <map>
#include <memory>

namespace meristem::detail {

/// Small pictures of scenes, each read when it is first seen.
class Thumbnails {
public:
    /// Its width over its height.
    static constexpr float aspect = 4.0F / 3;

    /// As the next item, so high. It is blank if the file is no picture.
    void show(const std::filesystem::path& file, float height);
    void forget() { textures_.clear(); }

private:
    std::map<std::filesystem::path, std::unique_ptr<GuiTexture>> textures_;
};

}  // namespace meristem::detail
