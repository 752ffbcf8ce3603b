#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/detail/text/text_file.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/scene_files.h>

#include <fmt/core.h>

namespace meristem::detail {
namespace {

constexpr std::size_t largest_image_mib = 256;

// A hash, so that a snapshot does not tell where its files lay.
std::string identity_of(const std::filesystem::path& path) {
    std::error_code error;
    const std::filesystem::path canonical = std::filesystem::canonical(path, error);
    return fmt::format("{:016x}", key_of((error ? path : canonical).string()));
}

}  // namespace

std::string StoredFile::text() const {
    return decode_text(bytes, name);
}

SceneStore store_of(std::string_view bytes, const std::string& name) {
    return {{name, identity_of(name), std::string(bytes)}};
}

const StoredFile& SceneStore::fetch(const Node& mention, Use use) {
    const std::string& name =
        mention.text(use == Use::include ? "the name of a file or of a shipped scene" : "a file's name");
    const std::pair key{mention.where.file, name};
    if (const auto known = others.find(key); known != others.end()) return known->second;
    if (is_sealed) mention.fail(fmt::format("the snapshot does not hold '{}'", name));

    const std::filesystem::path folder = std::filesystem::path(mention.where.file).parent_path();
    const std::filesystem::path path = use == Use::include
                                           ? at_place(mention.where, [&] { return find_scene(name, folder); })
                                           : folder / name;
    std::error_code error;
    if (!std::filesystem::exists(path, error))
        mention.fail(fmt::format("there is no file '{}'", path.string()));
    return others[key] = {path.string(), identity_of(path),
                          read_bytes(path, use == Use::image ? largest_image_mib : largest_text_mib)};
}

}  // namespace meristem::detail
