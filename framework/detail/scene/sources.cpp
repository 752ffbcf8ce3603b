#include <meristem/framework/detail/scene/sources.h>
#include <meristem/framework/detail/scene/yaml_reader.h>
#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/scene_files.h>

#include <fmt/core.h>

#include <algorithm>

namespace meristem::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_files = 1000;

fs::path identity_of(const fs::path& path) {
    std::error_code error;
    const fs::path canonical = fs::canonical(path, error);
    return error ? path : canonical;
}

}  // namespace

Sources::Sources(const std::string& text, const std::string& name) {
    add(text, name, nullptr);
}

const SourceFile& Sources::file_of(const Location& where) const {
    const auto file = std::ranges::find(files_, where.file, &SourceFile::name);
    return file == files_.end() ? main() : *file;
}

const SourceFile& Sources::add(const std::string& text, const std::string& name, const SourceFile* includer) {
    SourceFile& file =
        files_.emplace_back(SourceFile{name, identity_of(name), parse_yaml(text, name), includer});
    file.root->allow_keys(
        "a scene", {"title",   "description", "seed",    "ticks",   "until",    "dt",     "max_limbs",
                    "include", "params",      "presets", "species", "plants",   "view",   "max_insects",
                    "shapes",  "conditions",  "light",   "insects", "measures", "terrain"});
    if (const Node* mentions = file.root->find("include")) {
        for (const Node* mention : mentions->one_or_more()) file.includes.push_back(&include(*mention, file));
    }
    return file;
}

const SourceFile& Sources::include(const Node& mention, const SourceFile& includer) {
    const std::string& name = mention.text("the name of a file or of a shipped scene");
    const fs::path path =
        at_place(mention.where, [&] { return find_scene(name, fs::path(includer.name).parent_path()); });
    const fs::path identity = identity_of(path);
    for (const SourceFile* file = &includer; file != nullptr; file = file->includer) {
        if (file->identity == identity) mention.fail(fmt::format("'{}' includes itself", file->name));
    }
    const auto known = std::ranges::find(files_, identity, &SourceFile::identity);
    if (known != files_.end()) return *known;
    if (files_.size() >= most_files)
        mention.fail(fmt::format("a scene can include at most {} files", most_files));
    return add(read_text_file(path), path.string(), &includer);
}

}  // namespace meristem::detail
