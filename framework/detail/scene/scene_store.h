#pragma once

#include <meristem/framework/detail/base/node.h>

#include <map>
#include <set>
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
    enum class Use { include, played, model, table, image };

    /// The file that a node names, relative to its own. Throws InvalidInput.
    const StoredFile& fetch(const Node& mention, Use use);
    /// Whether there is such a file, for one that may be left out.
    [[nodiscard]] bool holds(const Node& mention) const;

    /// Gives files other texts, by the names under which they are mentioned.
    void replace(const std::map<std::string, std::string>& texts);
    /// The names of the texts whose code page is a guess.
    [[nodiscard]] std::set<std::string> guessed() const;
    /// The name by which `replace` knows the main file.
    [[nodiscard]] std::string own_name() const;

    template <class Archive>
    void fields(Archive& archive) {
        archive(main, others);
    }

    StoredFile main;
    /// By the name of the file that mentions each, and the mention.
    std::map<std::pair<std::string, std::string>, StoredFile> others{};
    bool is_sealed = false;  ///< It came from a snapshot, which must not reach the disk.
    /// Texts that take the place of files which it has yet to fetch, by their mentions.
    std::map<std::string, std::string> stand_ins{};
    int depth = 0;               ///< How many scenes play this one, one within another.
    std::uint64_t data_key = 0;  ///< A hash of the tables and images that have been fetched.
};

[[nodiscard]] SceneStore store_of(std::string_view bytes, const std::string& name);

}  // namespace meristem::detail
