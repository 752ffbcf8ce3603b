#pragma once

#include <meristem/framework/detail/base/node.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/scene.h>

#include <deque>
#include <filesystem>
#include <string>
#include <vector>

namespace meristem::detail {

struct SourceFile {
    std::string name;  ///< As messages show it.
    std::string identity;
    NodePtr root;
    const SourceFile* includer = nullptr;  ///< The first file to include it.
    std::vector<const SourceFile*> includes{};
};

/// A scene's file and all that it includes, each read once.
class Sources {
public:
    /// Throws InvalidInput.
    Sources(SceneStore& store, const Registry& registry, const SceneOptions& options);
    Sources(const Sources&) = delete;
    Sources& operator=(const Sources&) = delete;
    ~Sources() = default;

    [[nodiscard]] const SourceFile& main() const { return files_.front(); }
    /// The main file first.
    [[nodiscard]] const std::deque<SourceFile>& files() const { return files_; }
    /// The main file for a place that is in none, such as the command line.
    [[nodiscard]] const SourceFile& file_of(const Location& where) const;
    /// The value of a key at the top of a file. A file's own stands against those that it includes.
    [[nodiscard]] const Node* find(std::string_view key) const;
    /// The keys that world systems add to scenes and species.
    [[nodiscard]] std::vector<std::string> system_names() const;

private:
    const SourceFile& add(const StoredFile& stored, const SourceFile* includer);
    const SourceFile& include(const Node& mention, const SourceFile& includer);

    SceneStore& store_;
    const Registry& registry_;
    const SceneOptions& options_;
    std::deque<SourceFile> files_;
};

}  // namespace meristem::detail
