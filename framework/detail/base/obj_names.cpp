#include <meristem/framework/detail/base/obj_names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/exports.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace detail {
namespace {

// Readers split these names at spaces, and end them at a #.
std::string plain_stem(const std::filesystem::path& path) {
    std::string stem = path.stem().string();
    std::ranges::replace_if(
        stem, [](unsigned char letter) { return letter <= ' ' || letter == '#' || letter == '\\'; }, '_');
    if (stem.starts_with('-')) stem.front() = '_';
    // A changed name must not become another export's.
    return stem == path.stem().string()
               ? stem
               : fmt::format("{}_{:04x}", stem, key_of(path.stem().string()) % 0x10000);
}

// Takes the last underscore and what follows it off the name, and returns the latter.
std::string take_last_word(std::string& name) {
    const std::size_t start = name.rfind('_');
    if (start == std::string::npos) return "";
    std::string word = name.substr(start + 1);
    name.erase(start);
    return word;
}

}  // namespace

std::filesystem::path texture_beside(const std::filesystem::path& obj, const std::string& name) {
    return obj.parent_path() / fmt::format("{}_{}.png", plain_stem(obj), name);
}

std::filesystem::path materials_of_texture(const std::filesystem::path& file) {
    std::string stem = file.stem().string();
    const auto is_number = [](const std::string& word) {
        return !word.empty() && word.find_first_not_of("0123456789abcdef") == std::string::npos;
    };
    const std::string colour = take_last_word(stem);
    if (file.extension() != ".png" || (colour != "mask" && !is_number(colour))) return {};
    std::string pattern = take_last_word(stem);
    while (is_number(pattern)) pattern = take_last_word(stem);
    if (pattern != "bark" && pattern != "leaf" && pattern != "petal") return {};
    return file.parent_path() / (stem + ".mtl");
}

}  // namespace detail

std::filesystem::path materials_beside(const std::filesystem::path& obj) {
    return obj.parent_path() / (detail::plain_stem(obj) + ".mtl");
}

}  // namespace meristem
