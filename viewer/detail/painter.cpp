#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/painter.h>

#include <osg/BoundingBox>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

constexpr int samples_a_side = 2;
constexpr int longest_painted_side = 4000;

// Light to the power 1 / 2.2.
float perceived(float light) {
    constexpr std::size_t steps = 2048;
    constexpr float brightest = 2.5F;
    static const std::array<float, steps> table = [] {
        std::array<float, steps> values{};
        for (std::size_t i = 0; i < steps; ++i)
            values[i] = std::pow((static_cast<float>(i) + 0.5F) * brightest / steps, 1 / 2.2F);
        return values;
    }();
    return table[static_cast<std::size_t>(
        std::fmin(std::fmax(light * (steps / brightest), 0.0F), steps - 1.0F))];
}

osg::Vec4ub lit(const Daylight& day, const osg::Vec3& colour, float reflectance, const osg::Vec3& normal,
                float through) {
    const osg::Vec3 light =
        day.from_below + (day.from_above - day.from_below) * (0.5F + 0.5F * normal.y()) +
        (day.sunlight * std::max(normal * day.sun, 0.0F) + day.through_leaves * through) * unmapped_sunlight;
    const auto channel = [&](int i) {
        return static_cast<unsigned char>(
            std::clamp(colour[i] * perceived(light[i] * reflectance), 0.0F, 1.0F) * 255);
    };
    return {channel(0), channel(1), channel(2), 255};
}

osg::Vec2 flat(const osg::Vec3& point) {
    return {point.x(), point.y()};
}

class Canvas {
public:
    Canvas(const osg::BoundingBox& bounds, const Projection& projection, const osg::Vec2& values,
           const Daylight& light)
        : projection_(projection), values_(values), light_(light) {
        osg::BoundingBox area;
        for (unsigned corner = 0; corner < 8; ++corner) area.expandBy(projection(bounds.corner(corner)));
        const auto whole = [](float place) {
            return static_cast<int>(std::fmin(std::fmax(std::floor(place), -1e8F), 1e8F));
        };
        frame_ = {whole(area.xMin()) - 1, whole(area.yMin()) - 1};
        columns_ = samples_a_side * std::clamp(whole(area.xMax()) + 2 - frame_.left, 1, longest_painted_side);
        rows_ = samples_a_side * std::clamp(whole(area.yMax()) + 2 - frame_.bottom, 1, longest_painted_side);
        samples_.resize(static_cast<std::size_t>(columns_) * static_cast<std::size_t>(rows_));
    }

    // An ellipse of the patch's area, on the chord of its arch.
    void paint_patch(const WorldPart& piece) {
        const float slope = 0.5F * piece.shape.z() + piece.shape.y() / 3;
        const float cosine = 1 - slope * slope * (0.5F - slope * slope / 24);
        const float sine = slope * (1 - slope * slope / 6);
        const osg::Vec3 along = piece.rotate({0, cosine, -sine});
        const osg::Vec3 side = piece.rotate({1, 0, 0});
        const float mean_width = 0.5F * piece.shape.x() *
                                 (piece.outline.x() + 1 + piece.outline.y() + piece.outline.z()) *
                                 (1 - mean_gap * piece.surface.y());
        const osg::Vec3 middle = piece.base + along * (0.48F * piece.length);
        const osg::Vec3 centre = place_of(middle);
        const osg::Vec2 a = flat(place_of(middle + along * (0.5F * piece.length)) - centre);
        const osg::Vec2 b =
            flat(place_of(middle + side * (mean_width * 2 / std::numbers::pi_v<float>)) - centre);
        const osg::Vec2 reach(std::sqrt(a.x() * a.x() + b.x() * b.x()),
                              std::sqrt(a.y() * a.y() + b.y() * b.y()));
        const float determinant = a.x() * b.y() - a.y() * b.x();
        osg::Vec4ub colour;
        for_each_sample(flat(centre) - reach, flat(centre) + reach, [&](const osg::Vec2& at, Sample& sample) {
            const osg::Vec2 offset = at - flat(centre);
            const osg::Vec2 scaled(offset.x() * b.y() - offset.y() * b.x(),
                                   offset.y() * a.x() - offset.x() * a.y());
            if (centre.z() >= sample.depth || scaled.length2() >= determinant * determinant) return;
            if (colour.a() == 0) {
                osg::Vec3 normal = side ^ along;
                if (normal * towards_eye(middle) < 0) normal = -normal;
                colour = lit(light_, colour_of(piece), piece.form == Form::blade ? 0.98F : 0.92F, normal,
                             0.12F + 0.55F * std::max(-(normal * light_.sun), 0.0F));
            }
            sample = {centre.z(), colour};
        });
    }

    void paint_triangle(const WorldPart& piece, const std::array<osg::Vec3, 3>& points) {
        const std::array corners{place_of(points[0]), place_of(points[1]), place_of(points[2])};
        osg::BoundingBox box;
        for (const osg::Vec3& corner : corners) box.expandBy(corner);
        osg::Vec3 normal = (points[1] - points[0]) ^ (points[2] - points[0]);
        if (normal.normalize() == 0) return;
        if (normal * towards_eye(points[0]) < 0) normal = -normal;
        const osg::Vec4ub colour =
            lit(light_, colour_of(piece), 1, normal, 0.3F * std::max(-(normal * light_.sun), 0.0F));
        for_each_sample(flat(box._min), flat(box._max), [&](const osg::Vec2& at, Sample& sample) {
            const auto is_left_of = [&](std::size_t side) {
                const osg::Vec2 along = flat(corners[(side + 1) % 3] - corners[side]);
                return along.x() * (at.y() - corners[side].y()) > along.y() * (at.x() - corners[side].x());
            };
            if (box.center().z() < sample.depth && is_left_of(0) == is_left_of(1) &&
                is_left_of(1) == is_left_of(2))
                sample = {box.center().z(), colour};
        });
    }

    // A box, or a cylinder as a prism of many sides.
    void paint_prism(const WorldPart& piece) {
        const bool is_box = piece.form == Form::box;
        const int sides = is_box ? 4 : 24;
        const auto corner = [&](int side, bool is_top) {
            const float angle =
                std::numbers::pi_v<float> * static_cast<float>(2 * side + 1) / static_cast<float>(sides);
            const float taper = piece.shape.y();
            const float across =
                piece.shape.x() * (is_box ? std::numbers::sqrt2_v<float> : (is_top ? taper : 1));
            return piece.base + piece.rotate({across * std::cos(angle), is_top ? piece.length : 0,
                                              across * std::sin(angle) * (is_box ? taper : 1)});
        };
        for (int side = 0; side < sides; ++side) {
            const std::array low{corner(side, false), corner(side + 1, false)};
            const std::array high{corner(side, true), corner(side + 1, true)};
            paint_triangle(piece, {piece.base, low[0], low[1]});
            paint_triangle(piece, {low[0], low[1], high[0]});
            paint_triangle(piece, {low[1], high[1], high[0]});
            paint_triangle(piece, {piece.tip(), high[0], high[1]});
        }
    }

    void paint_rod(const WorldPart& piece) {
        const bool is_tube = piece.form == Form::tube;
        const osg::Vec3 heading = piece.rotate({0, 1, 0});
        const float inset = is_tube ? 0 : std::min(piece.shape.x(), piece.length / 2);
        const osg::Vec3 from = place_of(piece.base + heading * inset);
        const osg::Vec3 span = place_of(piece.base + heading * (piece.length - inset)) - from;
        const float scale =
            samples_a_side * projection_.across.length() / (projection_.is_perspective ? from.z() : 1);
        const float thinnest =
            std::min(std::max(0.2F, -0.5F * piece.shape.z()) * samples_a_side,
                     piece.shape.z() > 0 ? piece.shape.z() * piece.shape.x() * scale : HUGE_VALF);
        const float low_radius = std::max(piece.shape.x() * scale, thinnest);
        const float high_radius =
            is_tube ? std::max(piece.shape.x() * piece.shape.y() * scale, thinnest) : low_radius;
        const float squared_span = std::max(flat(span).length2(), 1e-12F);
        const bool has_flat_foot = is_tube && std::abs(heading * projection_.depth) < 0.6F;
        const osg::Vec3 colour = colour_of(piece);
        const float reflectance = (1 - mean_furrow * piece.surface.x()) * (1 - mean_band * piece.surface.y());

        // In stretches, since the box around a long, slanting rod is mostly empty.
        const float margin = std::max(low_radius, high_radius);
        const auto stretches =
            static_cast<int>(std::fmin(std::sqrt(squared_span) / (4 * margin + 4), longest_painted_side)) + 1;
        const osg::Vec2 step = flat(span) / static_cast<float>(stretches);
        const osg::Vec2 reach(margin + std::abs(step.x()) / 2, margin + std::abs(step.y()) / 2);
        for (int stretch = 0; stretch < stretches; ++stretch) {
            const osg::Vec2 middle = flat(from) + step * (static_cast<float>(stretch) + 0.5F);
            for_each_sample(middle - reach, middle + reach, [&](const osg::Vec2& at, Sample& sample) {
                const float along = (at - flat(from)) * flat(span) / squared_span;
                if (along < 0 && has_flat_foot) return;
                const float share = std::clamp(along, 0.0F, 1.0F);
                const float radius = low_radius + (high_radius - low_radius) * share;
                const osg::Vec2 offset = at - flat(from) - flat(span) * share;
                if (offset.length2() >= radius * radius) return;
                const float bulge = std::sqrt(1 - offset.length2() / (radius * radius));
                const float depth = from.z() + span.z() * share - bulge * radius / scale;
                if (depth >= sample.depth) return;
                const osg::Vec3 normal =
                    (right_ * offset.x() + up_ * offset.y()) / radius - projection_.depth * bulge;
                sample = {depth, lit(light_, colour, reflectance, normal, 0)};
            });
        }
    }

    [[nodiscard]] Painting finish() const {
        osg::BoundingBox covered;
        for (int row = 0; row < rows_; ++row) {
            const std::span<const Sample> line(&samples_[index_of(0, row)],
                                               static_cast<std::size_t>(columns_));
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
        Painting painting{frame_.left + left - 1, frame_.bottom + bottom - 1,
                          texel(covered.xMax()) - left + 3, texel(covered.yMax()) - bottom + 3};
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

    [[nodiscard]] std::size_t index_of(int column, int row) const {
        return static_cast<std::size_t>(row) * static_cast<std::size_t>(columns_) +
               static_cast<std::size_t>(column);
    }

    // Samples lie at whole numbers.
    [[nodiscard]] osg::Vec3 place_of(const osg::Vec3& point) const {
        const osg::Vec3 texel = projection_(point);
        return {(texel.x() - static_cast<float>(frame_.left)) * samples_a_side - 0.5F,
                (texel.y() - static_cast<float>(frame_.bottom)) * samples_a_side - 0.5F, texel.z()};
    }

    [[nodiscard]] osg::Vec3 towards_eye(const osg::Vec3& point) const {
        return projection_.is_perspective ? projection_.origin - point : -projection_.depth;
    }

    [[nodiscard]] osg::Vec3 colour_of(const WorldPart& piece) const {
        if (piece.colour.y() != WorldPart::by_value) return piece.colour;
        const float spread = values_.y() - values_.x();
        const Colour colour = on_colour_scale(spread > 0 ? (piece.colour.x() - values_.x()) / spread : 0.5);
        return osg::Vec3d(colour.red, colour.green, colour.blue);
    }

    template <class Visit>
    void for_each_sample(const osg::Vec2& low, const osg::Vec2& high, Visit visit) {
        // Written so that a NaN gives none.
        if (!(high.x() >= 0 && high.y() >= 0 && low.x() < static_cast<float>(columns_) &&
              low.y() < static_cast<float>(rows_)))
            return;
        const auto first = [](float place) { return static_cast<int>(std::max(place + 1, 0.0F)); };
        const auto last = [](float place, int count) {
            return static_cast<int>(std::min(place, static_cast<float>(count - 1)));
        };
        for (int row = first(low.y()); row <= last(high.y(), rows_); ++row) {
            for (int column = first(low.x()); column <= last(high.x(), columns_); ++column)
                visit(osg::Vec2(static_cast<float>(column), static_cast<float>(row)),
                      samples_[index_of(column, row)]);
        }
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

    Projection projection_;
    osg::Vec3 right_ = projection_.across / projection_.across.length();
    osg::Vec3 up_ = projection_.upward / projection_.upward.length();
    osg::Vec2 values_;
    Daylight light_;
    Painting frame_;
    int columns_ = 0;
    int rows_ = 0;
    std::vector<Sample> samples_;
};

}  // namespace

Painting paint(std::span<const WorldPart> pieces, const osg::BoundingBox& bounds,
               const Projection& projection, const osg::Vec2& values, const PaintingStyle& style) {
    if (!bounds.valid()) return {};
    Canvas canvas(bounds, projection, values, style.light);
    for (const WorldPart& piece : pieces) {
        if (!piece.is_shown() || (piece.form == Form::blade && !style.with_leaves)) continue;
        if (piece.is_patch()) {
            canvas.paint_patch(piece);
        } else if (piece.form == Form::facet) {
            canvas.paint_triangle(piece, {piece.base, piece.third_corner(), piece.tip()});
        } else if (piece.has_flat_ends()) {
            canvas.paint_prism(piece);
        } else {
            canvas.paint_rod(piece);
        }
    }
    return canvas.finish();
}

}  // namespace meristem::detail
