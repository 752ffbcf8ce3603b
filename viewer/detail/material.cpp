#include <meristem/viewer/detail/material.h>
#include <meristem/viewer/detail/textures/bark.h>

namespace meristem::detail {

MaterialId place_of(const Material& material, std::vector<Material>& list) {
    constexpr std::size_t most_materials = 64;
    auto found = std::ranges::find(list, material);
    if (found == list.end() && list.size() >= most_materials)
        found = std::ranges::find(list, material.index(), &Material::index);
    if (found == list.end()) found = list.insert(found, material);
    return static_cast<MaterialId>(found - list.begin());
}

Dress::Dress(const Material& given) : material(given) {
    if (const auto* foliage = std::get_if<shading::Foliage>(&material))
        texels = shading::foliage_texels(*foliage);
    if (const auto* bark = std::get_if<BarkLook>(&material)) {
        texels = shading::bark_texels(bark->pattern);
        old_texels = shading::bark_texels(bark->old_pattern);
    }
}

}  // namespace meristem::detail
