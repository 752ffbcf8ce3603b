#include <meristem/viewer/detail/panels/thumbnails.h>

#include <osg/Image>
#include <osg/Vec4ub>
#include <osgDB/Registry>

#include <fstream>

namespace meristem::detail {
namespace {

constexpr int thumbnail_width = 128;
constexpr int thumbnail_height = 96;

// The middle of the picture, from the top row down.
std::vector<osg::Vec4ub> shrunk(const osg::Image& image) {
    const float scale = std::min(static_cast<float>(image.s()) / thumbnail_width,
                                 static_cast<float>(image.t()) / thumbnail_height);
    const auto source = [&](int texel, int of, int size) {
        return std::clamp(static_cast<int>(static_cast<float>(size) / 2 +
                                           (static_cast<float>(texel) - static_cast<float>(of) / 2) * scale),
                          0, size - 1);
    };
    std::vector<osg::Vec4ub> texels;
    for (int y = thumbnail_height - 1; y >= 0; --y) {
        for (int x = 0; x < thumbnail_width; ++x) {
            const osg::Vec4 colour =
                image.getColor(static_cast<unsigned>(source(x, thumbnail_width, image.s())),
                               static_cast<unsigned>(source(y, thumbnail_height, image.t()))) *
                255;
            const auto channel = [&](unsigned number) { return static_cast<unsigned char>(colour[number]); };
            texels.emplace_back(channel(0), channel(1), channel(2), 255);
        }
    }
    return texels;
}

std::unique_ptr<GuiTexture> read_thumbnail(const std::filesystem::path& file) {
    constexpr std::uintmax_t most_bytes = 20'000'000;
    std::error_code error;
    if (!std::filesystem::is_regular_file(file, error) ||
        std::filesystem::file_size(file, error) > most_bytes)
        return nullptr;
    const osgDB::ReaderWriter* reader =
        osgDB::Registry::instance()->getReaderWriterForExtension(file.extension().string().substr(1));
    std::ifstream in(file, std::ios::binary);
    const osg::ref_ptr<osg::Image> image = reader != nullptr ? reader->readImage(in).takeImage() : nullptr;
    if (!image || !image->valid()) return nullptr;
    return std::make_unique<GuiTexture>(thumbnail_width, thumbnail_height, shrunk(*image).data());
}

}  // namespace

void Thumbnails::show(const std::filesystem::path& file, float height) {
    const ImVec2 size(aspect * height, height);
    if (!ImGui::IsRectVisible(size)) return ImGui::Dummy(size);
    const auto [entry, is_new] = textures_.try_emplace(file);
    if (is_new) entry->second = read_thumbnail(file);
    if (!entry->second) return ImGui::Dummy(size);
    ImGui::Image(entry->second->id(), size);
}

}  // namespace meristem::detail
