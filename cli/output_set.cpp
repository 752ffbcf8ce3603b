#include "output_set.h"

#include <meristem/framework/detail/base/draft_file.h>
#include <meristem/framework/detail/base/obj_names.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/output_file.h>

#include "table_provenance.h"

#include <fmt/format.h>
#include <sys/stat.h>

namespace meristem::cli {
namespace {

namespace fs = std::filesystem;

// The same for every name of a file, whether it exists yet or not.
std::string identity_of(const fs::path& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) == 0) return fmt::format("{}:{}", status.st_dev, status.st_ino);
    return detail::destination_of(path).string();
}

fs::path in_real_folder(const fs::path& path) {
    return fs::canonical(fs::absolute(path).parent_path()) / path.filename();
}

}  // namespace

OutputSet::OutputSet(const Arguments& arguments, const Scene& scene)
    : has_provenance_(arguments.provenance), inputs_(scene.files()) {
    inputs_.insert(inputs_.end(), arguments.plugins.begin(), arguments.plugins.end());
    if (const auto saved = scene.snapshot_file()) {
        uses_[identity_of(*saved)] = {"the snapshot that it starts from", *saved};
        if (arguments.command != Command::sweep) resumed_ = identity_of(*saved);
    }
    uses_[identity_of("/dev/stdout")] = {"standard output", {}};
}

void OutputSet::add_file(const Use& use) {
    check_writable(use.path, inputs_);
    if (detail::is_device_or_pipe(use.path)) return;
    const auto [entry, is_new] = uses_.try_emplace(identity_of(use.path), use);
    Use& earlier = entry->second;
    if (entry->first == resumed_ && extension_of(use.path) == ".meristem") return;
    if (is_new || (earlier.role == use.role && extension_of(earlier.path) == extension_of(use.path))) return;
    const auto described = [](const Use& one) {
        return one.path.empty() ? one.role : fmt::format("{} ('{}')", one.role, one.path.string());
    };
    throw InvalidInput(fmt::format("{} and {} name the same file", described(use), described(earlier)));
}

void OutputSet::add(const fs::path& path, const std::string& option) {
    add_file({option, path});
    if (has_provenance_ && extension_of(path) == ".csv")
        add_file({"the provenance of " + option, provenance_beside(path)});
    if (extension_of(path) != ".obj") return;
    add_file({"the materials of " + option, materials_beside(path)});
    objs_[in_real_folder(materials_beside(path))] = path;
}

void OutputSet::check_textures() {
    std::set<fs::path> folders;
    for (const auto& [materials, obj] : objs_) folders.insert(materials.parent_path());
    std::set<fs::path> files;
    std::error_code error;
    for (const fs::path& folder : folders) files.insert(fs::directory_iterator(folder, error), {});
    for (const auto& [identity, use] : uses_) {
        if (!use.path.empty()) files.insert(detail::destination_of(use.path));
    }
    for (const fs::path& file : files) {
        const auto obj = objs_.find(detail::materials_of_texture(file));
        if (obj != objs_.end()) add_file({fmt::format("a texture of '{}'", obj->second.string()), file});
    }
}

}  // namespace meristem::cli
