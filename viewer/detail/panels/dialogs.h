#pragma once

#include <meristem/framework/scene_files.h>
#include <meristem/viewer/detail/panels/thumbnails.h>
#include <meristem/viewer/detail/workbench/workbench.h>

namespace meristem::detail {

/// What covers the window until it is answered: opening, saving, help, and quitting with unsaved work.
class Dialogs {
public:
    enum class Kind { none, open, save, help, quit };

    explicit Dialogs(Workbench& bench) : bench_(bench) {}

    [[nodiscard]] Kind kind() const { return kind_; }
    void start(Kind kind);
    void show();

    /// A name in the working folder that no file has.
    [[nodiscard]] std::string free_name(const std::string& extension) const;

    /// @name For the window to act on
    /// @{
    std::optional<std::filesystem::path> screenshot;
    bool should_quit = false;
    /// @}

private:
    struct ListedScene {
        std::string name;
        std::string title;
        std::string group;
        std::filesystem::path thumbnail;
    };

    void list_scenes();
    /// True if it is clicked.
    bool show_scene(const ListedScene& scene);
    void show_open();
    void show_save();
    void show_quit();
    void focus_field();

    Workbench& bench_;
    Kind kind_ = Kind::none;
    bool is_new_ = false;
    std::string typed_;
    std::string path_to_replace_;
    std::vector<ListedScene> scenes_;
    Thumbnails thumbnails_;
};

}  // namespace meristem::detail
