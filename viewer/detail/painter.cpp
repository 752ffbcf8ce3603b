#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/painter.h>
#include <meristem/viewer/detail/textures/noise.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

using shading::normalize;
using shading::to_glm;
using shading::vec2;
using shading::vec3;
using shading::vec4;

constexpr int samples_a_side = 2;
constexpr float longest_painted_side = 4000;
/// In samples. A smaller piece has one colour all over.
constexpr float least_masked_length = 7;
constexpr float least_barked_radius = 1.2F;

Raster raster_over(const osg::BoundingBox& bounds, const Projection& projection) {
    const osg::BoundingBox area = projection(bounds);
    const auto whole = [](float place) { return std::fmin(std::fmax(std::floor(place), -1e7F), 1e7F); };
    const osg::Vec2 corner(whole(area.xMin()) - 1, whole(area.yMin()) - 1);
    const auto count = [&](int axis) {
        return samples_a_side * static_cast<int>(std::clamp(whole(area._max[axis]) + 2 - corner[axis], 1.0F,
                                                            longest_painted_side));
    };
    return {projection, corner, samples_a_side, count(0), count(1)};
}

class Canvas {
public:
    Canvas(const PlantDrawable& figure, const Projection& projection, const PaintingStyle& style)
        : figure_(figure),
          style_(style),
          raster_(raster_over(figure.bounds(), projection)),
          samples_(index_of(0, raster_.rows)) {}

    void paint_flat(const WorldPart& piece) {
        const FlatPiece flat(piece);
        const float samples = piece.length * raster_.scale_at((flat.middle - raster_.projection.origin) *
                                                              raster_.projection.depth);
        const shading::Texels* const mask =
            piece.style == Style::card ? figure_.dress(piece.material).texels.get() : nullptr;
        if (mask != nullptr && samples >= least_masked_length) return paint_masked(piece, flat, *mask);
        osg::Vec4ub colour;
        raster_.flat(flat, false, [&](int column, int row, float depth, const osg::Vec2& /*on*/) {
            Sample& sample = samples_[index_of(column, row)];
            if (depth >= sample.depth) return;
            if (colour.a() == 0) colour = plain_colour(piece, flat, mask);
            sample = {depth, colour};
        });
    }

    void paint_faces(const WorldPart& piece) {
        for (const auto& corners : triangles_of(piece)) {
            const vec3 middle = to_glm(corners[0] + corners[1] + corners[2]) / 3.0F;
            const vec3 normal =
                facing_eye(normalize(to_glm((corners[1] - corners[0]) ^ (corners[2] - corners[0]))), middle);
            const vec3 openness = openness_at(middle);
            const float sunlit = illumination_.sunlit_surface(middle, normal, openness);
            const osg::Vec4ub colour = shown(
                piece.form == Form::facet ? light_.lit_sheet(albedo_of(piece), normal, openness, sunlit, 0)
                                          : light_.lit_solid(albedo_of(piece), normal, openness, sunlit));
            raster_.triangle(corners, [&](int column, int row, float depth) {
                if (Sample& sample = samples_[index_of(column, row)]; depth < sample.depth)
                    sample = {depth, colour};
            });
        }
    }

    void paint_rod(const WorldPart& piece) {
        std::optional<Rod> rod;
        raster_.rod(piece, true, [&](int column, int row, float depth, float share, const osg::Vec3& facing) {
            Sample& sample = samples_[index_of(column, row)];
            if (depth >= sample.depth) return;
            if (!rod) rod = rod_of(piece, depth);
            sample = {depth, colour_on(*rod, piece, share,
                                       right_ * facing.x() + up_ * facing.y() -
                                           to_glm(raster_.projection.depth) * facing.z())};
        });
    }

    [[nodiscard]] Painting finish() const {
        osg::BoundingBox covered;
        for (int row = 0; row < raster_.rows; ++row) {
            const std::span<const Sample> line(&samples_[index_of(0, row)],
                                               static_cast<std::size_t>(raster_.columns));
            const auto is_covered = [](const Sample& sample) { return sample.colour.a() != 0; };
            const auto first = std::ranges::find_if(line, is_covered);
            if (first == line.end()) continue;
            const auto end = std::find_if(line.rbegin(), line.rend(), is_covered).base();
            for (const auto column : {first - line.begin(), end - line.begin() - 1})
                covered.expandBy(static_cast<float>(column), static_cast<float>(row), 0);
        }
        if (!covered.valid()) return {};
        const auto texel = [](float sample) { return static_cast<int>(sample) / samples_a_side; };
        const int left = texel(covered.xMin());
        const int bottom = texel(covered.yMin());
        Painting painting{static_cast<int>(raster_.corner.x()) + left - 1,
                          static_cast<int>(raster_.corner.y()) + bottom - 1, texel(covered.xMax()) - left + 3,
                          texel(covered.yMax()) - bottom + 3};
        painting.texels.resize(static_cast<std::size_t>(painting.width) *
                               static_cast<std::size_t>(painting.height));
        for (int y = 1; y < painting.height - 1; ++y) {
            osg::Vec4ub* const line =
                &painting.texels[static_cast<std::size_t>(y) * static_cast<std::size_t>(painting.width)];
            for (int x = 1; x < painting.width - 1; ++x) line[x] = mean_of(left + x - 1, bottom + y - 1);
        }
        return painting;
    }

private:
    struct Sample {
        float depth = HUGE_VALF;
        osg::Vec4ub colour;
    };

    /// What all of a rod's samples share.
    struct Rod {
        vec3 heading;
        vec3 albedo;
        vec3 openness;
        float pixel = 0;
        bool shows_bark = false;
    };

    [[nodiscard]] std::size_t index_of(int column, int row) const {
        return static_cast<std::size_t>(row) * static_cast<std::size_t>(raster_.columns) +
               static_cast<std::size_t>(column);
    }

    [[nodiscard]] vec3 to_eye(const vec3& point) const {
        return normalize(to_glm(raster_.projection.origin) - point);
    }
    [[nodiscard]] vec3 facing_eye(const vec3& normal, const vec3& point) const {
        return shading::dot(normal, to_eye(point)) < 0 ? -normal : normal;
    }
    [[nodiscard]] vec3 openness_at(const vec3& point) const { return illumination_.sky().openness_at(point); }

    [[nodiscard]] osg::Vec4ub shown(const vec3& light) const {
        const vec3 colour = light_.toned(light);
        // Written so that a NaN gives black.
        const auto channel = [](float value) {
            return static_cast<unsigned char>(std::min(std::max(0.0F, value), 1.0F) * 255.99F);
        };
        return {channel(colour.r), channel(colour.g), channel(colour.b), 255};
    }

    [[nodiscard]] vec3 albedo_of(const WorldPart& piece) const {
        if (piece.colour.y() != WorldPart::by_value)
            return light_.linear(shading::max(to_glm(piece.colour), 0.0F));
        const float spread = style_.values.y() - style_.values.x();
        const Colour colour =
            on_colour_scale(spread > 0 ? (piece.colour.x() - style_.values.x()) / spread : 0.5);
        return light_.linear({colour.red, colour.green, colour.blue});
    }

    [[nodiscard]] vec3 card_albedo(const vec3& albedo, float shade) const {
        return light_.least_sky > 0 ? albedo : light_.card_albedo(albedo, shade);
    }

    [[nodiscard]] osg::Vec4ub plain_colour(const WorldPart& piece, const FlatPiece& flat,
                                           const shading::Texels* mask) const {
        const vec3 middle = to_glm(flat.middle);
        const vec3 normal = normalize(to_glm(flat.side ^ flat.along));
        const vec3 openness = openness_at(middle);
        const float sunlit = illumination_.sunlit_surface(middle, normal, openness);
        const vec3 albedo = albedo_of(piece);
        if (piece.form == Form::petal)
            return shown(light_.lit_sheet(0.92F * albedo, facing_eye(normal, middle), openness, sunlit, 0));
        return shown(light_.lit_leaf(mask != nullptr ? card_albedo(albedo, mask->mean().r) : albedo, normal,
                                     to_eye(middle), openness, sunlit));
    }

    // As card.frag does.
    void paint_masked(const WorldPart& piece, const FlatPiece& flat, const shading::Texels& mask) {
        const vec3 middle = to_glm(flat.middle);
        const osg::Vec3 centre = raster_.place_of(flat.middle);
        const auto texels_in_sample = [&](const osg::Vec3& half, int texels) {
            return static_cast<float>(texels) /
                   (2 * Raster::level(raster_.place_of(flat.middle + half) - centre).length());
        };
        const float level = std::log2(
            std::max(texels_in_sample(flat.side, mask.width()), texels_in_sample(flat.along, mask.height())));
        const vec3 normal = normalize(to_glm(flat.side ^ flat.along));
        const vec3 side = normalize(to_glm(flat.side)) * piece.outline.y();
        const vec3 albedo = albedo_of(piece);
        const vec3 sight = to_eye(middle);
        std::optional<vec3> openness;
        raster_.flat(flat, true, [&](int column, int row, float depth, const osg::Vec2& on) {
            Sample& sample = samples_[index_of(column, row)];
            if (depth >= sample.depth) return;
            const vec4 texel = mask.at(0.5F + 0.5F * vec2(on.x() * piece.outline.y(), on.y()), level);
            if (texel.a < 0.5F) return;
            if (!openness) openness = openness_at(middle);
            const vec3 tilted = normalize(normal + side * (2 * texel.g - 1) +
                                          shading::cross(normal, side) * (2 * texel.b - 1));
            const float sunlit = illumination_.sunlit_surface(
                middle + to_glm(flat.side * on.x() + flat.along * on.y()), normal, *openness);
            sample = {depth,
                      shown(light_.lit_leaf(card_albedo(albedo, texel.r), tilted, sight, *openness, sunlit))};
        });
    }

    [[nodiscard]] Rod rod_of(const WorldPart& piece, float depth) const {
        const vec3 heading = to_glm(piece.rotate({0, 1, 0}));
        const vec3 middle = to_glm(piece.base) + heading * (piece.length / 2);
        const float scale = raster_.scale_at(depth);
        Rod rod{heading, albedo_of(piece), openness_at(middle), samples_a_side / scale};
        if (piece.material == MaterialId::plain) return rod;
        rod.shows_bark = piece.shape.x() * scale >= least_barked_radius;
        if (!rod.shows_bark) rod.albedo = bark_on(rod, piece, middle, piece.shape.x(), right_).albedo;
        return rod;
    }

    // As tube.frag does.
    [[nodiscard]] shading::BarkShader::BarkPoint bark_on(const Rod& rod, const WorldPart& piece,
                                                         const vec3& centre, float radius,
                                                         const vec3& normal) const {
        const Dress& dress = figure_.dress(piece.material);
        const auto& look = std::get<BarkLook>(dress.material);
        const shading::BarkShader shader{dress.texels.get(), dress.old_texels.get(), noise_, look.old_colour,
                                         look.old_reach};
        const vec3 foot = to_glm(figure_.foot());
        const float seed = shading::fract(0.37F * foot.x + 0.73F * foot.z);
        const vec3 side = shading::first_side(rod.heading, rod.heading.y);
        const float turns =
            std::atan2(shading::dot(normal, shading::cross(side, rod.heading)), shading::dot(normal, side)) /
            (2 * std::numbers::pi_v<float>);
        const float metre = style_.metre;
        return shader.bark_point({(centre + normal * radius - foot) / metre + vec3(9 * seed, 0, 0),
                                  vec2(turns, shading::length(centre - foot) / metre) + seed,
                                  std::max(radius, 0.2F * rod.pixel) / metre, rod.pixel / metre},
                                 rod.albedo, {piece.surface.x(), piece.surface.y(), piece.is_dead ? 1 : 0});
    }

    [[nodiscard]] osg::Vec4ub colour_on(const Rod& rod, const WorldPart& piece, float share,
                                        const vec3& normal) const {
        const vec3 centre = to_glm(piece.base) + rod.heading * (share * piece.length);
        const float radius = piece.shape.x() * (1 + (piece.shape.y() - 1) * share);
        const vec3 albedo = rod.shows_bark ? bark_on(rod, piece, centre, radius, normal).albedo : rod.albedo;
        const bool faces_sun = shading::dot(normal, light_.sun) > 0;
        return shown(light_.lit_solid(
            albedo, normal, rod.openness,
            faces_sun ? illumination_.sunlit_surface(centre + normal * radius, normal, rod.openness) : 0));
    }

    [[nodiscard]] osg::Vec4ub mean_of(int x, int y) const {
        constexpr int count = samples_a_side * samples_a_side;
        std::array<int, 4> sums{};
        for (int sample = 0; sample < count; ++sample) {
            const osg::Vec4ub& colour = samples_[index_of(x * samples_a_side + sample % samples_a_side,
                                                          y * samples_a_side + sample / samples_a_side)]
                                            .colour;
            for (unsigned channel = 0; channel < 4; ++channel) sums[channel] += colour[channel];
        }
        const auto mean = [&](std::size_t channel) {
            return static_cast<unsigned char>(sums[channel] / count);
        };
        return {mean(0), mean(1), mean(2), mean(3)};
    }

    const PlantDrawable& figure_;
    const PaintingStyle& style_;
    const Illumination& illumination_ = *style_.illumination;
    const shading::Light& light_ = illumination_.light();
    const shading::Texels* noise_ = shading::noise_texels().get();
    Raster raster_;
    vec3 right_ = normalize(to_glm(raster_.projection.across));
    vec3 up_ = normalize(to_glm(raster_.projection.upward));
    std::vector<Sample> samples_;
};

}  // namespace

Painting paint(const PlantDrawable& figure, std::span<const WorldPart* const> pieces,
               const Projection& projection, const PaintingStyle& style) {
    if (pieces.empty()) return {};
    Canvas canvas(figure, projection, style);
    for (const WorldPart* piece : pieces) {
        if (piece->is_patch()) {
            canvas.paint_flat(*piece);
        } else if (piece->has_flat_faces()) {
            canvas.paint_faces(*piece);
        } else {
            canvas.paint_rod(*piece);
        }
    }
    return canvas.finish();
}

}  // namespace meristem::detail
