#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/node.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {

const std::string& Entry::name() const {
    return key->scalar;
}

Node Node::of_text(std::string text, Location where) {
    return {.type = Type::scalar, .where = std::move(where), .scalar = std::move(text)};
}

void Node::fail(const std::string& cause) const {
    throw InvalidInput(where, cause);
}

void Node::fail_type(std::string_view wanted) const {
    std::string found = "nothing";
    if (type == Type::scalar) found = fmt::format("'{}'", scalar);
    if (type == Type::list) found = "a list";
    if (type == Type::map) found = "keys and values";
    fail(fmt::format("expected {}, but found {}", wanted, found));
}

Location Node::where_in_text(std::size_t offset) const {
    if (text_column == 0) return where;
    return {where.file, where.line, text_column + static_cast<int>(offset)};
}

const std::string& Node::text(std::string_view wanted) const {
    if (type != Type::scalar) fail_type(wanted);
    return scalar;
}

const std::vector<Entry>& Node::entries(std::string_view wanted) const {
    if (type != Type::map && type != Type::empty) fail_type(wanted);
    return map;
}

std::vector<const Node*> Node::one_or_more() const {
    if (type != Type::list) return {this};
    std::vector<const Node*> items;
    items.reserve(list.size());
    for (const NodePtr& item : list) items.push_back(item.get());
    return items;
}

const Node* Node::find(std::string_view key) const {
    const auto entry = std::ranges::find(map, key, &Entry::name);
    return entry == map.end() ? nullptr : entry->value.get();
}

const std::vector<Entry>& Node::section(std::string_view key, std::string_view wanted) const {
    static const std::vector<Entry> none;
    const Node* node = find(key);
    return node != nullptr ? node->entries(wanted) : none;
}

std::vector<const Node*> Node::items(std::string_view key) const {
    const Node* node = find(key);
    return node != nullptr ? node->one_or_more() : std::vector<const Node*>{};
}

const Node& Node::require(std::string_view key, std::string_view owner) const {
    if (const Node* value = find(key)) return *value;
    for (const Entry& entry : entries(fmt::format("the keys of {}", owner))) {
        if (is_near(entry.name(), key))
            entry.key->fail(unknown_name("key", entry.name(), {std::string(key)}));
    }
    fail(fmt::format("{} needs the key '{}'", owner, key));
}

}  // namespace meristem::detail
