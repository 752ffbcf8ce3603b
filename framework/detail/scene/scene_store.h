#pragma once

#include <meristem/framework/detail/scene/node.h>

#include <map>
#include <string>

namespace meristem::detail {

struct StoredFile {
    std::string name;      ///< As messages show it.
    std::string identity;  ///< The same for every way of naming the file.
    std::string bytes;

    template <class Archive>
    void fields(Archive& archive) {
        archive(name, identity, bytes);
    }
    /// Throws InvalidInput.
    [[nodiscard]] std::string text() const;
};

/// Every file that a scene has read, so that a snapshot can hold them.
struct SceneStore {
    enum class Use { include, table, image };

    /// The file that a node names, relative to its own. Throws InvalidInput.
    const StoredFile& fetch(const Node& mention, Use use);

    template <class Archive>
    void fields(Archive& archive) {
        archive(main, others);
    }

    StoredFile main;
    /// By the name of the file that mentions each, and the mention.
    std::map<std::pair<std::string, std::string>, StoredFile> others{};
    bool is_sealed = false;  ///< It came from a snapshot, which must not reach the disk.
};

[[nodiscard]] SceneStore store_of(std::string_view bytes, const std::string& name);

}  // namespace meristem::detail
