#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/warning.h>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace meristem::detail {

struct Node;
using NodePtr = std::shared_ptr<const Node>;

struct Entry {
    NodePtr key;  ///< Always a scalar.
    NodePtr value;

    [[nodiscard]] const std::string& name() const;
};

/// A piece of a YAML document with its place in the file. Aliases and merge keys are already resolved,
/// and a map's keys are unique. The accessors throw InvalidInput if the node is of another type.
struct Node {
    enum class Type { empty, scalar, list, map };

    Type type = Type::empty;
    Location where{};
    std::string scalar{};
    /// The column at which the scalar stands letter for letter in the file; 0 if it does not.
    int text_column = 0;
    std::vector<NodePtr> list{};
    std::vector<Entry> map{};

    /// A scalar that comes from no file.
    [[nodiscard]] static Node of_text(std::string text, Location where = {});

    [[noreturn]] void fail(const std::string& cause) const;
    void warn(const std::string& cause) const { meristem::warn(where, cause); }
    /// `wanted` says what should stand here: "a kind's name".
    [[noreturn]] void fail_type(std::string_view wanted) const;
    [[nodiscard]] Location where_in_text(std::size_t offset) const;

    [[nodiscard]] const std::string& text(std::string_view wanted) const;
    /// An empty node counts as an empty map.
    [[nodiscard]] const std::vector<Entry>& entries(std::string_view wanted) const;
    /// A list's items, or else the node itself as the only one.
    [[nodiscard]] std::vector<const Node*> one_or_more() const;

    [[nodiscard]] const Node* find(std::string_view key) const;
    /// The entries of the map under a key, or the one or more items; none if the key is missing.
    [[nodiscard]] const std::vector<Entry>& section(std::string_view key, std::string_view wanted) const;
    [[nodiscard]] std::vector<const Node*> items(std::string_view key) const;
    [[nodiscard]] const Node& require(std::string_view key, std::string_view owner) const;
};

/// Runs `step`, and gives this place to any InvalidInput that has none.
template <class Step>
decltype(auto) at_place(const Location& where, Step step) {
    try {
        return step();
    } catch (const InvalidInput& error) {
        if (!error.where().file.empty()) throw;
        throw InvalidInput(where, error.cause());
    }
}

}  // namespace meristem::detail
