#include <meristem/framework/world.h>
#include <meristem/rules/detail/radiation/cell_contents.h>
#include <meristem/rules/detail/radiation/sampling.h>
#include <meristem/rules/detail/radiation/silhouette.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail::radiation {
namespace {

/// The points at which a part is sampled. One that is smaller than a cell stays whole: parts of one leaf in
/// two cells would seem to shade each other.
struct Lattice {
    int along = 1;
    int across = 1;
    int deep = 1;

    Lattice(const Part& part, double cell) {
        const double width = 2 * part.radius * (is_flat(part) ? 1 : std::max(1.0, part.taper));
        const bool is_wide = width > 0.75 * cell;
        if (!is_wide && part.length < 1.5 * cell) return;
        const double in_cell = !is_wide ? 1 : is_flat(part) ? 4 : 2;
        const auto count = [&](double size, double most) {
            return static_cast<int>(std::clamp(std::round(in_cell * size / cell), 1.0, most));
        };
        along = count(part.length, is_wide ? 1024 : 65'536);
        across = is_wide ? count(width, is_flat(part) ? 1024 : 64) : 1;
        deep = is_flat(part) ? 1 : across;
    }

    /// `along` runs from 0 to 1, and the others from -1 to 1.
    template <class Visit>
    void for_each(Visit visit) const {
        for (int i = 0; i < along; ++i) {
            for (int j = 0; j < across; ++j) {
                for (int k = 0; k < deep; ++k)
                    visit(Vec3{(2.0 * j + 1) / across - 1, (i + 0.5) / along, (2.0 * k + 1) / deep - 1});
            }
        }
    }
};

struct WeightedPoint {
    Vec3 place;
    double weight = 0.0;
};

WeightedPoint point_in_solid(const Part& part, const Vec3& at) {
    const double y = at.y * part.length;
    if (part.form == Form::facet) {
        const double out = (at.x + 1) / 2;
        return {{out * part.radius, std::lerp(at.y, part.taper, out) * part.length, 0}, 1 - out};
    }
    if (part.form == Form::box) return {{at.x * part.radius, y, at.z * part.radius * part.taper}, 1};
    const bool is_ovoid = part.form == Form::ovoid;
    const double girth = is_ovoid ? 2 * std::sqrt(at.y * (1 - at.y)) : std::lerp(1.0, part.taper, at.y);
    const double radius = girth * part.radius;
    // Denser towards the rim, so that its shadow is equally deep all over.
    const double inward = 1 - at.x * at.x - at.z * at.z;
    return {{at.x * radius, y, at.z * radius * (is_ovoid ? part.taper : 1)},
            inward >= 0 ? girth / std::sqrt(inward + 0.02) : 0};
}

/// The leaves of one shoot shade one another more than they would if they were spread through its cells.
class Tuft {
public:
    void add(const Vec3& middle, double weight) {
        sum_ = sum_ + middle * weight;
        squares_.add(middle, weight);
        weight_ += weight;
        ++drawn_;
    }

    /// The share of their silhouette that is left by the overlap which cells of that side cannot show.
    [[nodiscard]] double unhidden_share(double silhouette, std::size_t blades, double cell) const {
        // Variances along an axis: of a leaf's area over that area, and of a place in a cell over its face.
        // The first would be 0.06 for leaves at random. It is set by casting rays at leaves on a spiral,
        // which overlap less.
        constexpr double within_leaf = 0.085;
        constexpr double within_cell = 0.075;
        const auto count = static_cast<double>(blades);
        const double leaf_spread = within_leaf * 2 * silhouette / count;
        const double cell_spread = within_cell * cell * cell;
        if (blades < 2 || drawn_ < 2 || leaf_spread >= cell_spread) return 1;
        // It is the gaps between pairs that count, hence the sample's variance.
        const double scale = drawn_ / (drawn_ - 1) / weight_;
        Symmetric spread{squares_.diagonal * scale, squares_.off * scale};
        spread.add(sum_, -scale / weight_);
        // As a Gaussian cloud, seen from all sides.
        const auto left_with = [&](double blur) {
            const auto [x, y, z] = spread.diagonal + Vec3{blur, blur, blur};
            const double girth = std::sqrt((x * y + y * z + z * x - dot(spread.off, spread.off)) / 3);
            return caught_over_depth(
                static_cast<float>(silhouette * (1 - 1 / count) / (4 * std::numbers::pi * girth)), 0);
        };
        return left_with(leaf_spread) / left_with(cell_spread);
    }

private:
    Vec3 sum_;
    Symmetric squares_;
    double weight_ = 0.0;
    double drawn_ = 0.0;
};

/// One limb's leaves, or its wood, while its parts are gone through.
class BodyDraft {
public:
    struct Setting {
        const Spacing& spacing;
        Axes axes;  ///< The limb's.
        Vec3 base;
        double ground = 0.0;  ///< Nothing lower is seen.
        bool is_level = true;
    };

    void clear() {
        parts_.clear();
        samples_.clear();
        buried_ = 0;
        tuft_ = {};
    }

    void add(const Part& part, const Setting& limb) {
        const Axes own = limb.axes * Axes::of(part.orientation);
        const Vec3 base = limb.base + limb.axes * part.base;
        const double cell = limb.spacing.sides().y;
        const PatchForm* const form = is_patch(part) ? &PatchForm::of(part) : nullptr;
        Silhouette& silhouette =
            parts_.emplace_back(form != nullptr ? form->silhouette : Silhouette::of_solid(part));
        silhouette.axes = own * silhouette.axes;
        if (form != nullptr) {
            const double size = part.length * part.radius * solid_share(part.surface);
            for (double& area : silhouette.areas) area *= size;
            silhouette.mean *= size;
            tuft_.add(base - limb.base + own * (form->middle * part.length), silhouette.mean);
        }
        const double deepest = limb.ground - (form != nullptr || !limb.is_level ? cell / 2 : part.radius);
        const auto sample = [&](const Vec3& local, double weight) {
            const Vec3 point = base + own * local;
            if (point.y < deepest) {
                buried_ += weight;
            } else {
                add_point(point, weight, limb);
            }
        };
        const Lattice lattice(part, cell);
        if (form != nullptr && lattice.along * lattice.across == 1)
            return sample(form->middle * part.length, silhouette.mean);
        points_.clear();
        double sum = 0;
        lattice.for_each([&](const Vec3& at) {
            sum +=
                points_.emplace_back(form != nullptr ? point_on(*form, part, at) : point_in_solid(part, at))
                    .weight;
        });
        for (const auto& [place, weight] : points_) {
            if (weight > 0) sample(place, silhouette.mean * weight / sum);
        }
    }

    void add_point(Vec3 point, double weight, const Setting& limb) {
        if (limb.is_level) point.y = std::max(point.y, 0.0);
        samples_.emplace_back(limb.spacing.voxel_at(point), weight);
    }

    /// `blades` lie each on its own. Only `drawn_share` of the limb's area is among the parts.
    void finish(Body body, std::size_t blades, double drawn_share, const Spacing& spacing,
                ChunkChange& change) {
        const double seen = merge_samples();
        if (!(seen > 0)) return;
        const Silhouette all = parts_.empty() ? Silhouette{} : Silhouette::of_all(parts_);
        const double area = blades > 0 ? 2 * all.mean : std::ranges::max(all.areas);
        body.area = static_cast<float>(area / drawn_share * seen / (seen + buried_) / spacing.area_unit());
        body.blades = static_cast<std::uint8_t>(std::min<std::size_t>(blades, 255));
        if (area > 0)
            encode(all, area / tuft_.unhidden_share(all.mean / drawn_share, blades, spacing.sides().y), body);
        change.bodies.push_back(body);

        const double heaviest = std::ranges::max(samples_, {}, &Sample::second).second;
        for (const auto& [voxel, weight] : samples_) {
            const auto steps = static_cast<std::uint8_t>(nearest(Spot::most_weight * weight / heaviest));
            if (steps > 0) change.spots.push_back({voxel, steps});
        }
        change.spots.back().is_last = true;
    }

    [[nodiscard]] std::size_t part_count() const { return parts_.size(); }

private:
    using Sample = std::pair<Voxel, double>;

    static int nearest(double value) { return static_cast<int>(value + std::copysign(0.5, value)); }

    static WeightedPoint point_on(const PatchForm& form, const Part& part, const Vec3& at) {
        const Vec3 normal = form.surface.normal(at.x, at.y);
        return {form.surface.point(at.x, at.y) * part.length, std::sqrt(dot(normal, normal))};
    }

    static void encode(const Silhouette& all, double area, Body& body) {
        Symmetric root;
        for (std::size_t axis = 0; axis < 3; ++axis)
            root.add(all.axes.ways[axis], Body::full_root * std::min(all.areas[axis] / area, 1.0));
        const auto high = [](double value) { return static_cast<std::uint8_t>(nearest(value)); };
        const auto low = [](double value) { return static_cast<std::int8_t>(nearest(value)); };
        body.diagonal = {high(root.diagonal.x), high(root.diagonal.y), high(root.diagonal.z)};
        body.off = {low(root.off.x), low(root.off.y), low(root.off.z)};
    }

    /// Leaves one for each voxel, and returns their sum.
    double merge_samples() {
        constexpr std::size_t few = 32;
        const bool is_sorted = samples_.size() > few;
        if (is_sorted) std::ranges::stable_sort(samples_, {}, &Sample::first);
        std::size_t count = 0;
        double sum = 0;
        for (const Sample& next : samples_) {
            const Sample sample = next;
            std::size_t same = is_sorted && count > 0 ? count - 1 : 0;
            while (same < count && samples_[same].first != sample.first) ++same;
            if (same == count) samples_[count++] = {sample.first, 0};
            samples_[same].second += sample.second;
            sum += sample.second;
        }
        samples_.resize(count);
        return sum;
    }

    std::vector<Silhouette> parts_;
    std::vector<Sample> samples_;
    std::vector<WeightedPoint> points_;
    double buried_ = 0.0;
    Tuft tuft_;
};

struct SamplingScratch {
    Sketch sketch{Sketch::Purpose::measuring};
    BodyDraft leaves;
    BodyDraft wood;
};

BodyDraft::Setting setting_of(const PlantView& plant, Slot slot, const Spacing& spacing) {
    const Pose pose = plant.pose(slot);
    const Vec3& base = plant.tip(plant.parent(slot));
    const Terrain& terrain = plant.world_settings().terrain;
    const double ground_height =
        terrain.is_level() ? 0
                           : std::min(terrain.height(base.x, base.z), terrain.height(pose.tip.x, pose.tip.z));
    return {spacing, Axes::of(pose.orientation), base, ground_height, terrain.is_level()};
}

}  // namespace

void sample_limbs(const PlantView& plant, const Spacing& spacing, bool senses, ChunkChange& change) {
    thread_local SamplingScratch storage;
    auto& [sketch, leaves, wood] = storage;
    for (const std::uint8_t number : change.limbs) {
        const Slot slot = change.slot_of(number);
        if (index_of(slot) >= plant.slot_count() || !plant.is_alive(slot)) continue;
        const Limb& limb = plant.limb(slot);
        sketch.clear();
        limb.draw(sketch);
        if (sketch.parts().empty() && !senses) continue;
        const BodyDraft::Setting setting = setting_of(plant, slot, spacing);
        leaves.clear();
        wood.clear();
        for (const Part& part : sketch.parts()) (part.form == Form::blade ? leaves : wood).add(part, setting);
        if (sketch.parts().empty() && plant.tip(slot).y >= setting.ground - spacing.sides().y / 2)
            wood.add_point(plant.tip(slot), 1, setting);
        const Body body{.limb = number};
        const std::size_t drawn = leaves.part_count();
        const std::size_t borne = blades_borne(limb, sketch, drawn);
        // A leaf's leaflets lie side by side.
        const std::size_t blades = borne > 1 && limb.leaf_count() == 0 && limb.is("leaf") ? 1 : borne;
        if (drawn > 0)
            leaves.finish(body, blades, static_cast<double>(drawn) / static_cast<double>(borne), spacing,
                          change);
        wood.finish(body, 0, 1, spacing, change);
    }
}

}  // namespace meristem::detail::radiation
