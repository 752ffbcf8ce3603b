#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/base/yaml_reader.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/sources.h>
#include <meristem/framework/output_file.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr std::size_t most_files = 1000;

// A file in another format is one species, and knows its parameters only by their plain names.
SceneOptions without_species_names(SceneOptions options) {
    SetOptions plain;
    for (const auto& [name, text] : options.set) {
        const SetTarget target(name);
        if (!target.species.empty() || !plain.contains(name)) plain[target.parameter] = text;
    }
    options.set = std::move(plain);
    return options;
}

}  // namespace

Sources::Sources(SceneStore& store, const Registry& registry, const SceneOptions& options)
    : store_(store), registry_(registry), options_(options) {
    add(store.main, nullptr);
}

const SourceFile& Sources::file_of(const Location& where) const {
    const auto file = std::ranges::find(files_, where.file, &SourceFile::name);
    return file == files_.end() ? main() : *file;
}

std::vector<std::string> Sources::system_names() const {
    std::vector<std::string> names;
    for (const SystemClass& system : registry_.systems()) names.push_back(system.name);
    return names;
}

const Node* Sources::find(std::string_view key) const {
    for (const SourceFile& file : files_) {
        if (const Node* node = file.root->find(key)) return node;
    }
    return nullptr;
}

const SourceFile& Sources::add(const StoredFile& stored, const SourceFile* includer) {
    const auto format = registry_.formats().find(extension_of(stored.name));
    NodePtr root = format != registry_.formats().end()
                       ? format->second(stored, store_, without_species_names(options_))
                       : parse_yaml(stored.text(), stored.name, store_.is_sealed);
    SourceFile& file =
        files_.emplace_back(SourceFile{stored.name, stored.identity, std::move(root), includer});
    if (const Node* played = file.root->find("plays"))
        played->fail("a scene that plays another cannot be included");
    check_keys(*file.root, Syntax::scene, system_names());
    if (const Node* mentions = file.root->find("include")) {
        for (const Node* mention : mentions->one_or_more()) file.includes.push_back(&include(*mention, file));
    }
    return file;
}

const SourceFile& Sources::include(const Node& mention, const SourceFile& includer) {
    const StoredFile& stored = store_.fetch(mention, SceneStore::Use::include);
    const std::string& identity = stored.identity;
    for (const SourceFile* file = &includer; file != nullptr; file = file->includer) {
        if (file->identity == identity) mention.fail(fmt::format("'{}' includes itself", file->name));
    }
    const auto known = std::ranges::find(files_, identity, &SourceFile::identity);
    if (known != files_.end()) return *known;
    if (files_.size() >= most_files)
        mention.fail(fmt::format("a scene can include at most {} files", most_files));
    return add(stored, &includer);
}

}  // namespace meristem::detail
