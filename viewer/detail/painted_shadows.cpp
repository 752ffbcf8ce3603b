#include <meristem/viewer/detail/painted_shadows.h>
#include <meristem/viewer/detail/shaders.h>

#include <atomic>

namespace meristem::detail {
namespace {

constexpr std::uint16_t unshaded = 0xffff;
constexpr float depth_steps_in_texel = 4;
constexpr float longest_side_of_shadows = 3700;

}  // namespace

PaintedShadows::PaintedShadows(osg::StateSet& state) : state_(&state) {}

Raster PaintedShadows::raster_for(std::span<const PlantDrawable* const> figures) const {
    osg::Vec3 right = osg::Y_AXIS ^ sun_;
    if (right.normalize() == 0) right = osg::X_AXIS;
    const Projection along_light{{}, right, sun_ ^ right, -sun_};
    osg::BoundingBox area;
    std::size_t pieces = 0;
    for (const PlantDrawable* figure : figures) {
        area.expandBy(along_light(figure->bounds()));
        pieces += figure->piece_count();
    }
    area = or_unit_box(area);
    const osg::Vec3 size = area._max - area._min;
    const float texels = std::clamp(8 * static_cast<float>(pieces), 1e6F, 5e6F);
    const float least =
        std::max({std::sqrt(size.x() / texels) * std::sqrt(size.y()), size.x() / longest_side_of_shadows,
                  size.y() / longest_side_of_shadows, size.z() * depth_steps_in_texel / 60'000});
    const float texel = std::exp2(std::round(3 * std::log2(least) + 0.4F) / 3);
    // The outermost texels stay clear, since they stand for all the ground beyond.
    const float step = 4 * tile_side;
    const auto below = [&](float place) { return step * std::floor((place / texel - 4) / step); };
    const auto count = [&](int axis) {
        return static_cast<int>(std::clamp(-below(-area._max[axis]) - below(area._min[axis]), step, 4096.0F));
    };
    const osg::Vec3 origin =
        (right * below(area.xMin()) + along_light.upward * below(area.yMin()) - sun_ * below(area.zMin())) *
        texel;
    return {{origin, right / texel, along_light.upward / texel, -sun_}, {}, 1, count(0), count(1)};
}

void PaintedShadows::start(const Raster& raster) {
    raster_ = raster;
    casters_.clear();
    depths_->allocateImage(raster.columns, raster.rows, 1, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT);
    depths_->setInternalTextureFormat(GL_DEPTH_COMPONENT16);
    shade_->allocateImage(raster.columns, raster.rows, 1, GL_RED, GL_UNSIGNED_BYTE);
    shade_->setInternalTextureFormat(GL_R8);
    std::fill_n(depths_->data(), depths_->getTotalSizeInBytes(), 0xff);
    std::fill_n(shade_->data(), shade_->getTotalSizeInBytes(), 0);
    depth_texture_ = new osg::Texture2D(depths_);
    shade_texture_ = new osg::Texture2D(shade_);
    depth_texture_->setShadowComparison(true);
    for (const auto& texture : {depth_texture_, shade_texture_}) set_up_as_map(*texture);
}

osg::BoundingBox PaintedShadows::tiles_under(const PlantDrawable& figure) const {
    const osg::BoundingBox area = raster_.projection(figure.bounds());
    // With room for the softening.
    const osg::Vec3 margin(3, 3, 0);
    return area.valid() ? osg::BoundingBox((area._min - margin) / tile_side, (area._max + margin) / tile_side)
                        : area;
}

std::vector<std::size_t> PaintedShadows::tiles_in(const osg::BoundingBox& area) const {
    const Raster tiles{.columns = raster_.columns / tile_side, .rows = raster_.rows / tile_side};
    std::vector<std::size_t> found;
    tiles.for_each_sample({area.xMin() - 1, area.yMin() - 1}, Raster::level(area._max),
                          [&](int column, int row, const osg::Vec2&) {
                              found.push_back(static_cast<std::size_t>(row * tiles.columns + column));
                          });
    return found;
}

std::size_t PaintedShadows::tile_at(int column, int row) const {
    const int tile = row / tile_side * (raster_.columns / tile_side) + column / tile_side;
    return static_cast<std::size_t>(tile);
}

std::uint16_t& PaintedShadows::depth_at(int column, int row) const {
    return reinterpret_cast<std::uint16_t*>(depths_->data())[row * raster_.columns + column];
}

// A small piece reaches into four tiles at most. Of a large one, this does not tell.
bool PaintedShadows::is_clear_of(const WorldPart& piece, std::span<const std::uint8_t> is_dirty) const {
    const osg::Vec3 at = raster_.projection(piece.base);
    const float reach = (piece.length + 2 * piece.shape.x()) * raster_.texels_per_unit + 1;
    const bool is_inside = std::min(at.x(), at.y()) > reach &&
                           at.x() + reach < static_cast<float>(raster_.columns) &&
                           at.y() + reach < static_cast<float>(raster_.rows);
    const auto is_clean = [&](float x, float y) {
        return is_dirty[tile_at(static_cast<int>(at.x() + x), static_cast<int>(at.y() + y))] == 0;
    };
    return !piece.has_flat_faces() && 2 * reach < tile_side && is_inside && is_clean(-reach, -reach) &&
           is_clean(reach, -reach) && is_clean(-reach, reach) && is_clean(reach, reach);
}

// The least depth is the same in any order, so threads can share the map.
void PaintedShadows::paint(const PlantDrawable& figure, std::span<const std::uint8_t> is_dirty) const {
    const float steps = depth_steps_in_texel * raster_.texels_per_unit;
    const auto cover = [&](int column, int row, float depth, const auto&... /*place*/) {
        if (is_dirty[tile_at(column, row)] == 0) return;
        const auto value =
            static_cast<std::uint16_t>(std::min(std::max(0.0F, depth * steps), unshaded - 1.0F));
        const std::atomic_ref<std::uint16_t> nearest(depth_at(column, row));
        for (std::uint16_t seen = nearest.load(std::memory_order_relaxed);
             value < seen && !nearest.compare_exchange_weak(seen, value, std::memory_order_relaxed);) {
        }
    };
    const bool has_roots = figure.tally().roots > 0;
    for (const WorldPart& piece : figure.pieces()) {
        if (!piece.is_shown() || (piece.form == Form::blade && !with_leaves_) ||
            (has_roots && piece.tip().y() < piece.foot))
            continue;
        if (is_clear_of(piece, is_dirty)) continue;
        if (piece.is_patch()) {
            raster_.flat(FlatPiece(piece), false, cover);
        } else if (piece.has_flat_faces()) {
            for (const auto& triangle : triangles_of(piece)) raster_.triangle(triangle, cover);
        } else {
            raster_.rod(piece, false, cover);
        }
    }
}

// By the weights 1, 2, 1 along each axis.
void PaintedShadows::soften(int left, int bottom) const {
    const int first = std::max(left, 1);
    const int end = std::min(left + tile_side, raster_.columns - 1);
    const std::ptrdiff_t line = raster_.columns;
    for (int row = std::max(bottom, 1); row < std::min(bottom + tile_side, raster_.rows - 1); ++row) {
        std::array<std::uint8_t, tile_side + 2> sums{};
        const std::uint16_t* const depths = &depth_at(first - 1, row);
        const auto is_covered = [&](std::ptrdiff_t at) { return depths[at] != unshaded ? 1 : 0; };
        for (int i = 0; i < end - first + 2; ++i)
            sums[static_cast<std::size_t>(i)] =
                static_cast<std::uint8_t>(is_covered(i - line) + 2 * is_covered(i) + is_covered(i + line));
        unsigned char* const shades = shade_->data() + row * line + first;
        for (std::size_t i = 0; i < static_cast<std::size_t>(end - first); ++i)
            shades[i] = static_cast<unsigned char>((sums[i] + 2 * sums[i + 1] + sums[i + 2]) * 255 / 16);
    }
}

bool PaintedShadows::show(std::span<const PlantDrawable* const> figures, const osg::Vec3& sun,
                          bool with_leaves, Threads& threads) {
    if (std::exchange(with_leaves_, with_leaves) != with_leaves || (sun - sun_).length() > 0.03F) forget();
    if (raster_.columns == 0) sun_ = sun;
    const Raster wanted = raster_for(figures);
    if (wanted.projection != raster_.projection || wanted.columns != raster_.columns ||
        wanted.rows != raster_.rows)
        start(wanted);
    const auto& [origin, across, upward, depth, is_perspective] = raster_.projection;
    const osg::Vec3 x = across / static_cast<float>(raster_.columns);
    const osg::Vec3 y = upward / static_cast<float>(raster_.rows);
    const osg::Vec3 z = depth * (depth_steps_in_texel * raster_.texels_per_unit / unshaded);
    set_uniform(*state_, "to_shadow_map",
                osg::Matrixf::translate(-origin) *
                    osg::Matrixf(x[0], y[0], z[0], 0, x[1], y[1], z[1], 0, x[2], y[2], z[2], 0, 0, 0, 0, 1));
    set_uniform(*state_, "shadow_texel",
                osg::componentDivide(osg::Vec3(1, x.length(), y.length()),
                                     osg::Vec3(1, 1, 1) * raster_.texels_per_unit));
    bind(*state_, Sampler::shadow_map, depth_texture_);
    bind(*state_, Sampler::ground_shade, shade_texture_);

    const int tile_columns = raster_.columns / tile_side;
    std::vector<std::uint8_t> is_dirty(static_cast<std::size_t>(tile_columns * (raster_.rows / tile_side)));
    casters_.resize(figures.size());
    for (std::size_t i = 0; i < figures.size(); ++i) {
        std::optional<Caster>& caster = casters_[i];
        if (caster && !figures[i]->has_changed_enough_since(caster->mark)) continue;
        osg::BoundingBox area = tiles_under(*figures[i]);
        if (const auto before = std::exchange(caster, Caster{figures[i]->mark(), area}))
            area.expandBy(before->area);
        for (const std::size_t tile : tiles_in(area)) is_dirty[tile] = 1;
    }
    std::vector<std::pair<int, int>> corners;
    for (int tile = 0; std::cmp_less(tile, is_dirty.size()); ++tile) {
        if (is_dirty[static_cast<std::size_t>(tile)] != 0)
            corners.emplace_back(tile % tile_columns * tile_side, tile / tile_columns * tile_side);
    }
    if (corners.empty()) return false;
    for (const auto& [left, bottom] : corners) {
        for (int row = bottom; row < bottom + tile_side; ++row)
            std::fill_n(&depth_at(left, row), tile_side, unshaded);
    }
    threads.run(figures.size(), [&](std::size_t i) {
        const osg::BoundingBox area = tiles_under(*figures[i]);
        if (std::ranges::none_of(tiles_in(area), [&](std::size_t tile) { return is_dirty[tile] != 0; }))
            return;
        if (std::optional<Caster>& caster = casters_[i]) caster->area.expandBy(area);
        paint(*figures[i], is_dirty);
    });
    threads.run(corners.size(), [&](std::size_t i) { soften(corners[i].first, corners[i].second); });
    depths_->dirty();
    shade_->dirty();
    return true;
}

float PaintedShadows::sunlit_surface(const osg::Vec3& place, const osg::Vec3& normal) const {
    const osg::Vec3 lifted =
        place + (sun_ * 3 + normal * (normal * sun_ > 0 ? 1.5F : -1.5F)) / raster_.texels_per_unit;
    const osg::Vec3 at = raster_.projection(lifted);
    if (!(at.x() >= 0 && at.y() >= 0 && at.x() < static_cast<float>(raster_.columns) &&
          at.y() < static_cast<float>(raster_.rows)))
        return 1;
    const float nearest = depth_at(static_cast<int>(at.x()), static_cast<int>(at.y()));
    return at.z() * depth_steps_in_texel * raster_.texels_per_unit <= nearest ? 1 : 0;
}

}  // namespace meristem::detail
