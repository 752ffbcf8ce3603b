#include <meristem/viewer/detail/ground_map.h>
#include <meristem/viewer/detail/raster.h>
#include <meristem/viewer/detail/shaders.h>

#include <osg/Texture2D>

namespace meristem::detail {
namespace {

float crown_radius(const PlantDrawable& plant) {
    const osg::Vec3 size = plant.bounds()._max - plant.bounds()._min;
    return (size.x() + size.z()) / 4;
}

}  // namespace

// With a weight that falls from 1 under the crown to 0 somewhat beyond it.
template <class Visit>
void GroundMap::for_each_under(const PlantDrawable& plant, Visit visit) {
    const osg::Vec3 centre = (plant.bounds().center() - shading::to_osg(grid_.corner)) / grid_.cell;
    const osg::Vec2 middle(centre.x() - 0.5F, centre.z() - 0.5F);
    const float reach = 1.4F * crown_radius(plant) / grid_.cell;
    Raster{.columns = grid_.size.x, .rows = grid_.size.z}.for_each_sample(
        middle - osg::Vec2(reach, reach), middle + osg::Vec2(reach, reach),
        [&](int x, int z, const osg::Vec2& at) {
            visit(places_[grid_.index(x, 0, z)],
                  1 - shading::smoothstep(0.3F * reach, reach, (at - middle).length()));
        });
}

void GroundMap::update(const SkyLight& sky, std::span<const PlantDrawable* const> plants,
                       const Landscape& landscape, bool with_leaves, osg::StateSet& state) {
    grid_ = sky.grid();
    places_.clear();
    for (int z = 0; z < grid_.size.z; ++z) {
        for (int x = 0; x < grid_.size.x; ++x) {
            const shading::vec3 column = grid_.corner + (shading::vec3(x, 0, z) + 0.5F) * grid_.cell;
            const float share = sky.openness_at(shading::to_glm(landscape.below(shading::to_osg(column)))).x;
            places_.emplace_back(share, share, 0);
        }
    }
    float covered = 0;
    float bare = 0;
    for (const PlantDrawable* plant : plants) {
        if (plant->tally().woody_limbs == 0 || !plant->bounds().valid()) continue;
        const float radius = crown_radius(*plant);
        covered += radius * radius;
        if (plant->has_needles())
            for_each_under(
                *plant, [](shading::vec3& place, float weight) { place.z += (1 - place.z) * 0.8F * weight; });
        // A few bare stems are a figure, not a tree in winter.
        if ((plant->tally().blades > 0 && with_leaves) || plant->tally().woody_limbs < 50) continue;
        if (plant->tally().blades == 0) bare += radius * radius;
        const float shade = std::fmin(2 * radius / (plant->bounds().yMax() - plant->foot().y()), 0.55F);
        for_each_under(*plant, [&](shading::vec3& place, float weight) {
            place.y *= 1 - std::max(shade, 0.0F) * weight;
        });
    }
    bare_share_ = covered > 0 ? bare / covered : 0;

    const osg::ref_ptr<osg::Image> image = new osg::Image;
    image->allocateImage(grid_.size.x, grid_.size.z, 1, GL_RGBA, GL_UNSIGNED_BYTE);
    auto* const texels = reinterpret_cast<glm::u8vec4*>(image->data());
    for (int z = 0; z < grid_.size.z; ++z) {
        for (int x = 0; x < grid_.size.x; ++x) {
            // The outermost texels stand for all the ground beyond.
            const int inside = std::min({x, z, grid_.size.x - 1 - x, grid_.size.z - 1 - z});
            shading::vec3& place = places_[grid_.index(x, 0, z)];
            place =
                shading::mix(shading::vec3(1, 1, 0), place, std::min(static_cast<float>(inside) / 6, 1.0F));
            texels[grid_.index(x, 0, z)] = shading::vec4(place, 1) * 255.0F + 0.5F;
        }
    }
    const osg::ref_ptr<osg::Texture2D> texture = new osg::Texture2D(image);
    set_up_as_map(*texture);
    bind(state, Sampler::ground_map, texture);
    const shading::vec3 scale = 1.0F / (shading::vec3(grid_.size) * grid_.cell);
    set_uniform(state, "ground_area", osg::Vec4(grid_.corner.x, grid_.corner.z, scale.x, scale.z));
    set_uniform(state, "bare", bare_share_);
}

GroundMap::Place GroundMap::at(float x, float z) const {
    const auto along = [this](float place, int axis) {
        const float at = std::min(std::max(0.0F, (place - grid_.corner[axis]) / grid_.cell - 0.5F),
                                  static_cast<float>(grid_.size[axis]) - 1.001F);
        return std::pair(static_cast<int>(at), shading::fract(at));
    };
    const auto [column, across] = along(x, 0);
    const auto [row, down] = along(z, 2);
    const shading::vec3* const near = &places_[grid_.index(column, 0, row)];
    const shading::vec3* const far = near + grid_.size.x;
    const shading::vec3 place =
        shading::mix(shading::mix(near[0], near[1], across), shading::mix(far[0], far[1], across), down);
    return {place.x, place.y, place.z};
}

}  // namespace meristem::detail
