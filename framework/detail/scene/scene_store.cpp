#include <meristem/framework/detail/base/blocks.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/scene_files.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr std::size_t largest_image_mib = 256;

// A hash, so that a snapshot does not tell where its files lay.
std::string identity_of(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return fmt::format("{:016x}", key_of((error ? path : canonical).string()));
}

StoredFile read_file(const Node& mention, const std::filesystem::path& path, SceneStore::Use use) {
    std::error_code error;
    if (!std::filesystem::exists(path, error))
        mention.fail(fmt::format("there is no file '{}'", path.string()));
    std::size_t largest = use == SceneStore::Use::image ? largest_image_mib : largest_text_mib;
    if (use == SceneStore::Use::played && is_snapshot(path)) largest = largest_snapshot_mib;
    return {path.string(), identity_of(path), read_bytes(path, largest)};
}

}  // namespace

std::string StoredFile::text() const {
    return decode_text(bytes, name);
}

SceneStore store_of(std::string_view bytes, const std::string& name) {
    return {{name, identity_of(name), std::string(bytes)}};
}

std::set<std::string> SceneStore::guessed() const {
    std::set<std::string> names;
    const auto look_at = [&](const StoredFile& file) {
        // Images and snapshots hold zero bytes, and have no code page.
        const bool is_text = file.bytes.find('\0') == std::string::npos;
        if (is_text && is_in_code_page(file.bytes)) names.insert(file.name);
    };
    look_at(main);
    for (const auto& [mention, file] : others) look_at(file);
    return names;
}

std::string SceneStore::own_name() const {
    return std::filesystem::path(main.name).filename().string();
}

// The text is also kept as a stand-in, since the new texts may mention a file that the old ones did not.
void SceneStore::replace(const std::map<std::string, std::string>& texts) {
    for (const auto& [name, text] : texts) {
        if (name == own_name()) main.bytes = text;
        for (auto& [mention, file] : others) {
            if (mention.second == name) file.bytes = text;
        }
        stand_ins[name] = text;
    }
}

bool SceneStore::holds(const Node& mention) const {
    std::error_code error;
    return others.contains({mention.where.file, mention.scalar}) || stand_ins.contains(mention.scalar) ||
           (!is_sealed &&
            std::filesystem::is_regular_file(
                std::filesystem::path(mention.where.file).parent_path() / mention.scalar, error));
}

// The order is: a file already fetched, a stand-in, the disk. So compiling the scene again, for an event or
// from a snapshot, sees the same bytes whatever has happened to the files since.
const StoredFile& SceneStore::fetch(const Node& mention, Use use) {
    const bool is_scene = use == Use::include || use == Use::played;
    const std::string& name =
        mention.text(is_scene ? "the name of a file or of a shipped scene" : "a file's name");
    // The scene that a model stands for names the model's own file.
    if (use == Use::model && name == std::filesystem::path(mention.where.file).filename()) {
        if (mention.where.file == main.name) return main;
        const auto own = std::ranges::find(others, mention.where.file,
                                           [](const auto& other) { return other.second.name; });
        if (own != others.end()) return own->second;
    }
    const std::pair key{mention.where.file, name};
    if (!others.contains(key)) {
        const std::filesystem::path folder = std::filesystem::path(mention.where.file).parent_path();
        if (const auto text = stand_ins.find(name); text != stand_ins.end()) {
            // If another file has mentioned it, both must get one identity, or it would be included twice.
            const auto namesake =
                std::ranges::find(others, name, [](const auto& other) { return other.first.second; });
            others[key] = namesake != others.end() ? namesake->second
                                                   : store_of(text->second, (folder / name).string()).main;
        } else if (is_sealed) {
            mention.fail(fmt::format("the snapshot does not hold '{}'", name));
        } else {
            others[key] = read_file(
                mention,
                is_scene ? at_place(mention.where, [&] { return find_scene(name, folder); }) : folder / name,
                use);
        }
    }
    // Places and terrain come from such files, so a reload has to replant when one changes.
    if (use == Use::table || use == Use::image) data_key = combine_keys(data_key, key_of(others[key].bytes));
    return others[key];
}

}  // namespace meristem::detail
