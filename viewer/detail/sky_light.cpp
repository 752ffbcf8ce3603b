#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/sky_light.h>

#include <osg/Texture3D>

namespace meristem::detail {
namespace {

using shading::to_glm;
using shading::vec3;

constexpr float steps_in_optical_depth = 4096;
constexpr std::size_t most_cells_a_side = 256;
constexpr int widest_step = 3;

/// Cells along x and z for each one up, and the share of the sky's light.
struct SkySector {
    int x = 0;
    int z = 0;
    float share = 0;
};

std::vector<SkySector> sky_sectors() {
    std::vector<SkySector> sectors{{0, 0, 0.16F}};
    for (SkySector sector : {SkySector{1, 0, 0.07F}, {1, 1, 0.065F}, {3, 1, 0.0375F}, {1, 3, 0.0375F}}) {
        for (int turn = 0; turn < 4; ++turn)
            sector = sectors.emplace_back(SkySector{-sector.z, sector.x, sector.share});
    }
    return sectors;
}

// Carries the light of each sector down through a box of cells, a layer at a time.
class Sweeper {
public:
    struct Row {
        std::array<float, most_cells_a_side> sky{};
        std::array<float, most_cells_a_side> lean_x{};
        std::array<float, most_cells_a_side> lean_z{};
    };

    explicit Sweeper(glm::ivec2 size)
        : row_length_(static_cast<std::size_t>(size.x)),
          padded_{.size = {size.x + 2 * widest_step, 1, size.y + 2 * widest_step}} {}

    Row pass(const std::int32_t* depths, int z) {
        Row row;
        for (std::size_t i = 0; i < sectors_.size(); ++i) {
            const auto [dx, dz, share] = sectors_[i];
            const float path = shading::length(vec3(dx, 1, dz));
            const vec3 weight = vec3(static_cast<float>(dx) / path, 1, static_cast<float>(dz) / path) * share;
            const float* const arriving =
                &above_[i][padded_.index(widest_step + dx, 0, widest_step + z + dz)];
            float* const leaving = &below_[i][padded_.index(widest_step, 0, widest_step + z)];
            for (std::size_t x = 0; x < row_length_; ++x) {
                // Nearly the exponential, over half of the cell.
                const float depth = static_cast<float>(depths[x]) * (0.5F * path / steps_in_optical_depth);
                const float passed = 1 / (1 + depth * (1 + 0.5F * depth));
                const float light = arriving[x] * passed;
                leaving[x] = light * passed + 1e-9F;  // Numbers near 0 are slow.
                row.sky[x] += light * weight.y;
                row.lean_x[x] += light * weight.x;
                row.lean_z[x] += light * weight.z;
            }
        }
        return row;
    }

    void go_down() { std::swap(above_, below_); }

private:
    std::vector<SkySector> sectors_ = sky_sectors();
    std::size_t row_length_;
    SkyLight::Grid padded_;  ///< Its rim stands for the open sky round the box.
    /// The light that leaves each cell of a layer, for each sector.
    std::vector<std::vector<float>> above_{sectors_.size(), std::vector<float>(padded_.count(), 1)};
    std::vector<std::vector<float>> below_ = above_;
};

// It depends on the plants alone, and changes in steps. The margin is for the shade on the ground round them.
SkyLight::Grid grid_for(std::span<const PlantDrawable* const> plants) {
    osg::BoundingBox box;
    std::size_t pieces = 0;
    float tallest = 0;
    for (const PlantDrawable* plant : plants) {
        if (!plant->bounds().valid()) continue;
        box.expandBy(plant->bounds());
        pieces += plant->piece_count();
        tallest = std::max(tallest, plant->bounds().yMax() - plant->bounds().yMin());
    }
    box = or_unit_box(box);
    const vec3 margin = vec3(0.4F, 0, 0.4F) * shading::max(std::fmin(tallest, 2 * box.radius()), 0.0F);
    const vec3 low = to_glm(box._min) - margin;
    const vec3 high = to_glm(box._max) + margin;
    const vec3 size = (high - low) / box.radius();
    const float cells = std::clamp(6 * static_cast<float>(pieces), 4096.0F, 400'000.0F);
    const float least =
        std::max({std::cbrt(size.x * size.y * size.z / cells), std::sqrt(6 * size.x * size.z / cells),
                  std::max({size.x, size.y, size.z}) / std::min(std::sqrt(cells) / 2, 190.0F)});
    const float cell = std::exp2(std::round(3 * std::log2(least * box.radius())) / 3);
    const vec3 first = 2.0F * shading::floor(low / cell / 2.0F - 0.5F);
    return {first * cell, cell,
            glm::clamp(2.0F * glm::ceil(high / cell / 2.0F + 0.5F) - first, 2.0F, float{most_cells_a_side})};
}

// What it hides, on average over all directions.
float cross_section(const WorldPart& piece) {
    return piece.area() * (piece.is_patch() || piece.form == Form::facet ? 0.6F : 0.7F);
}

}  // namespace

SkyLight::SkyLight(osg::StateSet& state) : state_(&state) {}

SkyLight::Block SkyLight::block_of(const PlantDrawable& plant) const {
    const auto cell_of = [this](const osg::Vec3& point) {
        const vec3 place = (to_glm(point) - grid_.corner) / grid_.cell;
        // Written so that a NaN gives a cell too.
        const auto within = [&](int axis) {
            return static_cast<int>(
                std::min(std::max(0.0F, place[axis]), static_cast<float>(grid_.size[axis] - 1)));
        };
        return glm::ivec3(within(0), within(1), within(2));
    };
    Block block{plant.mark(), cell_of(plant.bounds().valid() ? plant.bounds()._min : plant.foot()), {}, {}};
    block.grid.size = glm::max(cell_of(plant.bounds()._max) - block.first + 1, 1);
    // In smaller steps at first, since many a twig would be lost in rounding.
    constexpr float finer = 1024;
    std::vector<std::uint64_t> sums(block.grid.count());
    const float to_steps = finer * steps_in_optical_depth / (grid_.cell * grid_.cell);
    for (const WorldPart& piece : plant.pieces()) {
        // A solid that fills its cell would darken its own surface.
        if (!piece.is_shown() || (piece.form == Form::blade && !with_leaves_) ||
            (!piece.is_patch() && piece.shape.x() > grid_.cell / 4))
            continue;
        const int stretches =
            piece.length < grid_.cell ? 1 : static_cast<int>(std::fmin(piece.length / grid_.cell, 400)) + 1;
        const osg::Vec3 step = piece.rotate({0, piece.length / static_cast<float>(stretches), 0});
        const float depth =
            std::min(std::max(0.0F, cross_section(piece) * to_steps / static_cast<float>(stretches)),
                     finer * steps_in_optical_depth);
        for (int stretch = 0; stretch < stretches; ++stretch) {
            const glm::ivec3 cell =
                glm::clamp(cell_of(piece.base + step * (static_cast<float>(stretch) + 0.5F)) - block.first,
                           glm::ivec3(0), block.grid.size - 1);
            sums[block.grid.index(cell.x, cell.y, cell.z)] += static_cast<std::uint32_t>(depth);
        }
    }
    // Leaves crowd on their shoots, so no cell is quite opaque.
    for (const std::uint64_t sum : sums)
        block.depths.push_back(static_cast<std::uint16_t>(
            std::min(static_cast<float>(sum) / finer, 1.5F * steps_in_optical_depth)));
    return block;
}

void SkyLight::add(const Block& block, std::int32_t sign) {
    const glm::ivec3& first = block.first;
    for (int y = 0; y < block.grid.size.y; ++y) {
        for (int z = 0; z < block.grid.size.z; ++z) {
            for (int x = 0; x < block.grid.size.x; ++x)
                depths_[grid_.index(first.x + x, first.y + y, first.z + z)] +=
                    sign * block.depths[block.grid.index(x, y, z)];
        }
    }
}

// Light moves aside by a few cells in each layer. So a change reaches only so far, and what it reaches
// depends on only as far again.
void SkyLight::sweep(const Columns& changed) {
    const auto widened = [&](int times) {
        const int cells = times * widest_step * grid_.size.y;
        return Columns{glm::max(changed.first - cells, 0),
                       glm::min(changed.end + cells, glm::ivec2(grid_.size.x, grid_.size.z))};
    };
    const auto [first, end] = widened(2);
    const Columns reached = widened(1);
    Sweeper sweeper(end - first);
    for (int y = grid_.size.y - 1; y >= 0; --y, sweeper.go_down()) {
        for (int z = first.y; z < end.y; ++z) {
            const Sweeper::Row row = sweeper.pass(&depths_[grid_.index(first.x, y, z)], z - first.y);
            if (z < reached.first.y || z >= reached.end.y) continue;
            unsigned char* texel = image_->data() + 4 * grid_.index(reached.first.x, y, z);
            for (int column = reached.first.x; column < reached.end.x; ++column) {
                const auto x = static_cast<std::size_t>(column - first.x);
                for (const float channel : {255 * row.sky[x] + 0.4F, 255 * row.lean_x[x] + 128.5F,
                                            255 * row.lean_z[x] + 128.5F, 255.0F})
                    *texel++ = static_cast<unsigned char>(channel);
            }
        }
    }
    image_->dirty();
}

bool SkyLight::show(std::span<const PlantDrawable* const> plants, bool with_leaves, bool is_exact,
                    Threads& threads) {
    const Grid wanted = grid_for(plants);
    const bool is_new = std::exchange(with_leaves_, with_leaves) != with_leaves || wanted != grid_;
    if (is_new) {
        grid_ = wanted;
        blocks_.clear();
        depths_.assign(grid_.count(), 0);
        image_->allocateImage(grid_.size.x, grid_.size.z, grid_.size.y, GL_RGBA, GL_UNSIGNED_BYTE);
        const osg::ref_ptr<osg::Texture3D> texture = new osg::Texture3D(image_);
        set_up_as_map(*texture);
        bind(*state_, Sampler::sky_light, texture);
        set_uniform(*state_, "sky_corner", shading::to_osg(grid_.corner));
        set_uniform(*state_, "sky_scale", shading::to_osg(1.0F / (vec3(grid_.size) * grid_.cell)));
    }
    blocks_.resize(plants.size());
    std::vector<std::pair<std::size_t, Block>> fresh;
    for (std::size_t i = 0; i < plants.size(); ++i) {
        const std::optional<Block>& block = blocks_[i];
        if (!block ||
            (is_exact ? plants[i]->mark() != block->mark : plants[i]->has_changed_enough_since(block->mark)))
            fresh.emplace_back(i, Block{});
    }
    if (fresh.empty() && !is_new) return false;
    threads.run(fresh.size(), [&](std::size_t i) { fresh[i].second = block_of(*plants[fresh[i].first]); });
    const glm::ivec2 all(grid_.size.x, grid_.size.z);
    Columns changed = is_new ? Columns{{0, 0}, all} : Columns{all, {0, 0}};
    const auto take = [&](const Block& block, std::int32_t sign) {
        add(block, sign);
        const glm::ivec2 first(block.first.x, block.first.z);
        changed = {glm::min(changed.first, first),
                   glm::max(changed.end, first + glm::ivec2(block.grid.size.x, block.grid.size.z))};
    };
    for (auto& [i, block] : fresh) {
        take(block, 1);
        if (const auto before = std::exchange(blocks_[i], std::move(block))) take(*before, -1);
    }
    sweep(changed);
    return true;
}

vec3 SkyLight::openness_at(const vec3& place) const {
    vec3 at = (place - grid_.corner) / grid_.cell - 0.5F;
    for (int axis = 0; axis < 3; ++axis)
        at[axis] = std::min(std::max(0.0F, at[axis]), static_cast<float>(grid_.size[axis]) - 1.001F);
    const glm::ivec3 cell(at);
    const vec3 share = at - vec3(cell);
    const auto row = [&](int y, int z) {
        const unsigned char* const texel = image_->data() + 4 * grid_.index(cell.x, cell.y + y, cell.z + z);
        return shading::mix(vec3(texel[0], texel[1], texel[2]), vec3(texel[4], texel[5], texel[6]), share.x);
    };
    const auto layer = [&](int y) { return shading::mix(row(y, 0), row(y, 1), share.z); };
    return (shading::mix(layer(0), layer(1), share.y) - vec3(0, 128, 128)) / 255.0F;
}

}  // namespace meristem::detail
