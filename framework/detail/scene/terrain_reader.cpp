#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/scene/ground_scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/scene_store.h>
#include <meristem/framework/detail/scene/terrain_reader.h>

#include <fmt/format.h>
#include <stb_image.h>

#include <array>
#include <cmath>

namespace meristem::detail {
namespace {

constexpr int longest_image_side = 8192;

Terrain read_formula(const Node& node, const ParameterLookup& parameters) {
    for (const char* extension : {".png", ".jpg", ".jpeg"}) {
        if (node.scalar.ends_with(extension))
            node.fail("an image goes under 'image', with its 'size' and 'height'");
    }
    Terms terms;
    const Term height = with_place(Scope(terms, parameters)).compile(node);
    if (terms.draw_count() > 0)
        node.fail("a terrain is the same whenever it is asked, so it cannot be random");
    return Terrain::from_heights([program = Program(terms, height), where = node.where](
                                     std::span<const Vec3> points, double* heights) {
        evaluate_on_level(program, points, heights);
        for (std::size_t i = 0; i < points.size(); ++i) {
            if (!std::isfinite(heights[i]))
                throw InvalidInput(where, fmt::format("the terrain has no finite height at x = {}, z = {}",
                                                      points[i].x, points[i].z));
        }
    });
}

// From 0 for black to 1 for white.
HeightGrid read_image(const Node& name, const StoredFile& file) {
    const std::string& path = file.name;
    const auto* const bytes = reinterpret_cast<const stbi_uc*>(file.bytes.data());
    const auto size = static_cast<int>(file.bytes.size());
    int columns = 0;
    int rows = 0;
    int channels = 0;
    if (stbi_info_from_memory(bytes, size, &columns, &rows, &channels) != 0 &&
        std::max(columns, rows) > longest_image_side)
        name.fail(fmt::format("'{}' has {} by {} pixels, but at most {} a side are read", path, columns, rows,
                              longest_image_side));
    const std::unique_ptr<stbi_us, void (*)(void*)> pixels(
        stbi_load_16_from_memory(bytes, size, &columns, &rows, &channels, 1), stbi_image_free);
    if (!pixels) name.fail(fmt::format("cannot read '{}' as a PNG or JPEG image; it may be damaged", path));
    HeightGrid grid{.columns = static_cast<std::size_t>(columns)};
    for (const stbi_us pixel : std::span(pixels.get(), grid.columns * static_cast<std::size_t>(rows)))
        grid.heights.push_back(pixel / 65535.0);
    return grid;
}

}  // namespace

Terrain read_terrain(const Node& node, const ParameterLookup& parameters) {
    if (node.type != Node::Type::map) return read_formula(node, parameters);
    check_keys(node, Syntax::terrain);
    const Node* image = node.find("image");
    const Node& height = node.require("height", "a terrain");
    if (image == nullptr) {
        if (const Node* size = node.find("size")) size->fail("only a terrain from an 'image' has a size");
        return read_formula(height, parameters);
    }
    const auto [width, depth] = read_extent(node.require("size", "a terrain from an image"), parameters);
    if (height.list.size() != 2 && height.type == Node::Type::list)
        height.fail("expected the height of white, or [that of black, that of white]");
    const double low = height.list.empty() ? 0 : number(*height.list[0], parameters);
    const double high = number(height.list.empty() ? height : *height.list[1], parameters);
    HeightGrid grid = read_image(*image, parameters.files->fetch(*image, SceneStore::Use::image));
    for (double& value : grid.heights) value = std::lerp(low, high, value);
    grid.width = width;
    grid.depth = depth;
    return Terrain(std::move(grid));
}

}  // namespace meristem::detail
