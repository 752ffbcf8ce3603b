#include <meristem/viewer/detail/workbench/picking.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr double forgiven_pixels = 6;
constexpr double least_stub = 0.12;

struct Encounter {
    double pixels = HUGE_VAL;  ///< By which the ray misses; 0 for a hit.
    double distance = HUGE_VAL;

    [[nodiscard]] bool is_better_than(const Encounter& other) const {
        return std::pair(pixels, distance) < std::pair(other.pixels, other.distance);
    }
};

// The share of the way from `from` to `to` at which the line comes nearest the ray.
double nearest_share(const Ray& ray, const osg::Vec3d& from, const osg::Vec3d& to) {
    const osg::Vec3d span = (to - from) - ray.direction * ((to - from) * ray.direction);
    return span.length2() > 0 ? std::clamp((ray.origin - from) * span / span.length2(), 0.0, 1.0) : 0.5;
}

Encounter meet_rod(const Ray& ray, const osg::Vec3d& from, const osg::Vec3d& to, double low_radius,
                   double high_radius) {
    const double share = nearest_share(ray, from, to);
    const osg::Vec3d apart = from + (to - from) * share - ray.origin;
    const double distance = apart * ray.direction;
    if (distance <= 0) return {};
    const double aside = (apart - ray.direction * distance).length();
    const double pixel = distance * ray.pixel_size;
    const double radius = std::max(std::lerp(low_radius, high_radius, share), pixel);
    // A rod's own end is flat, or it would hide the foot of the next.
    const double beyond =
        share == 0 || share == 1
            ? std::abs((ray.direction * distance - apart) * (to - from)) / (to - from).length()
            : 0;
    const double miss = std::max({aside - radius, beyond - pixel, 0.0});
    return {miss / pixel, distance - std::sqrt(std::max(radius * radius - aside * aside, 0.0))};
}

// As three flat strips, one along each leg of its arch.
Encounter meet_patch(const Ray& ray, const WorldPart& piece, const osg::Vec3& shift) {
    const std::array<float, 4> widths{piece.outline.x(), 0.6F, 0.15F + 0.5F * piece.outline.y(),
                                      piece.outline.z()};
    const std::array<float, 3> slopes{0, 0.5F * piece.shape.z() + piece.shape.y(), piece.shape.z()};
    const osg::Vec3d side = piece.rotate({1, 0, 0});
    osg::Vec3d from = piece.base + shift;
    Encounter best;
    for (std::size_t leg = 0; leg < slopes.size(); ++leg) {
        const osg::Vec3d along = piece.rotate({0, std::cos(slopes[leg]), -std::sin(slopes[leg])});
        const osg::Vec3d to = from + along * (piece.length / 3);
        Encounter met = meet_rod(ray, from, to, 0, 0);
        const double distance = (from - ray.origin) * (side ^ along) / (ray.direction * (side ^ along));
        const osg::Vec3d apart = ray.origin + ray.direction * distance - from;
        const double share = apart * along * 3 / piece.length;
        if (distance > 0 && share >= 0 && share <= 1 &&
            std::abs(apart * side) <=
                piece.shape.x() * std::lerp(double{widths[leg]}, double{widths[leg + 1]}, share))
            met = {0, distance};
        if (met.is_better_than(best)) best = met;
        from = to;
    }
    return best;
}

Encounter meet_facet(const Ray& ray, const WorldPart& piece) {
    const osg::Vec3d normal = piece.rotate({0, 0, 1});
    const double distance = (osg::Vec3d(piece.base) - ray.origin) * normal / (ray.direction * normal);
    const osg::Vec3d apart = ray.origin + ray.direction * distance - osg::Vec3d(piece.base);
    const double aside = apart * piece.rotate({1, 0, 0}) / piece.shape.x();
    const double along = apart * piece.rotate({0, 1, 0}) / piece.length - aside * piece.shape.y();
    return distance > 0 && aside >= 0 && along >= 0 && aside + along <= 1 ? Encounter{0, distance}
                                                                          : Encounter{};
}

bool passes_near(const Ray& ray, const osg::Vec3d& centre, double radius) {
    const double distance = std::max((centre - ray.origin) * ray.direction, 0.0);
    const double reach = radius + forgiven_pixels * distance * ray.pixel_size;
    return (ray.origin + ray.direction * distance - centre).length2() <= reach * reach;
}

Encounter meet(const Ray& ray, const WorldPart& piece, const Wind& wind) {
    const osg::Vec3 base = wind.swayed(piece.base, piece.foot);
    if (!passes_near(ray, base, 1.1 * piece.length + 2 * piece.shape.x())) return {};
    if (piece.form == Form::facet) return meet_facet(ray, piece);
    if (piece.is_patch()) return meet_patch(ray, piece.undressed(), base - piece.base);
    const float taper = piece.form == Form::tube || piece.form == Form::cylinder ? piece.shape.y() : 1;
    return meet_rod(ray, base, wind.swayed(piece.tip(), piece.foot), piece.shape.x(),
                    piece.shape.x() * taper);
}

bool is_shaft(const WorldPart& piece, const PlantDrawable::Entry& limb) {
    const osg::Vec3 axis = limb.tip - limb.base;
    return piece.form == Form::tube && axis.length() > 0 &&
           piece.rotate({0, 1, 0}) * axis > 0.99F * axis.length();
}

const PlantDrawable::Entry* entry_of(const WorldSceneGraph& picture, LimbId limb) {
    if (limb.plant >= picture.plants().next_id()) return nullptr;
    const auto& entries = picture.plants()[limb.plant].entries();
    return limb.slot < entries.next_id() && entries[limb.slot].serial == limb.serial ? &entries[limb.slot]
                                                                                     : nullptr;
}

// What a limb's piece loses to a cut at this share of the limb's length.
WorldPart part_above(WorldPart piece, const PlantDrawable::Entry& limb, float at) {
    const osg::Vec3 axis = limb.tip - limb.base;
    const float below = (limb.base + axis * at - piece.base) * axis / axis.length();
    if (below <= 0) return piece;
    if (!is_shaft(piece, limb) || below >= piece.length) return {};
    const float narrowing = std::lerp(1.0F, piece.shape.y(), below / piece.length);
    piece.base += piece.rotate({0, below, 0});
    piece.length -= below;
    piece.shape = {piece.shape.x() * narrowing, piece.shape.y() / narrowing, piece.shape.z()};
    return piece;
}

}  // namespace

Ray ray_through(const Lens& lens, double x, double y) {
    osg::Vec3d right = osg::Vec3d(osg::Y_AXIS) ^ lens.viewpoint.direction;
    right.normalize();
    osg::Vec3d direction = (right * (x * lens.aspect) + (lens.viewpoint.direction ^ right) * y) * lens.slope -
                           lens.viewpoint.direction;
    direction.normalize();
    return {lens.viewpoint.eye(), direction, lens.pixel_size()};
}

std::optional<Hit> pick(const WorldSceneGraph& picture, const Ray& ray) {
    const Wind& wind = picture.wind();
    Encounter best{forgiven_pixels};
    std::optional<Hit> hit;
    picture.plants().for_each_id([&](PlantId plant) {
        const PlantDrawable& figure = picture.plants()[plant];
        if (!figure.bounds().valid() ||
            !passes_near(ray, figure.bounds().center(), 1.2 * figure.bounds().radius()))
            return;
        figure.entries().for_each_id([&](Slot slot) {
            const PlantDrawable::Entry& limb = figure.entries()[slot];
            for (const WorldPart& piece : figure.pieces_of(limb)) {
                if (piece.form == Form::blade && !picture.shows_leaves()) continue;
                const Encounter met = meet(ray, piece, wind);
                if (!met.is_better_than(best)) continue;
                best = met;
                const double along =
                    nearest_share(ray, wind.swayed(limb.base, piece.foot), wind.swayed(limb.tip, piece.foot));
                hit = {{plant, limb.serial, slot},
                       is_shaft(piece, limb) && along >= least_stub
                           ? std::min(std::round(100 * along), 95.0) / 100
                           : 0};
            }
        });
    });
    return hit;
}

std::optional<Vec3> pick_ground(const Terrain& terrain, const Ray& ray, double reach) {
    constexpr int steps = 500;
    const auto is_below = [&](double distance) {
        const osg::Vec3d point = ray.origin + ray.direction * distance;
        return point.y() <= height_or(terrain, point.x(), point.z(), 0);
    };
    double far = 0;
    while (far < reach && !is_below(far)) far += reach / steps;
    if (far == 0 || !is_below(far)) return std::nullopt;
    double near = far - reach / steps;
    for (int halving = 0; halving < 40; ++halving)
        (is_below((near + far) / 2) ? far : near) = (near + far) / 2;
    const osg::Vec3d point = ray.origin + ray.direction * far;
    return Vec3{point.x(), point.y(), point.z()};
}

Cutting what_would_fall(const WorldSceneGraph& picture, const Hit& cut) {
    const PlantDrawable::Entry* cut_limb = entry_of(picture, cut.limb);
    if (cut_limb == nullptr) return {};
    const PlantDrawable& figure = picture.plants()[cut.limb.plant];
    const auto& entries = figure.entries();
    Cutting cutting{.pieces = {}, .limbs = cut.along == 0 ? 1U : 0U};
    for (const WorldPart& piece : figure.pieces_of(*cut_limb))
        cutting.pieces.push_back(
            cut.along == 0 ? piece : part_above(piece, *cut_limb, static_cast<float>(cut.along)));

    // Each limb takes the fate of the nearest one below it whose fate is known.
    IdVector<Slot, std::optional<bool>> falls(entries.size());
    falls[Slot{0}] = false;
    falls[cut.limb.slot] = true;
    std::vector<Slot> path;
    entries.for_each_id([&](Slot slot) {
        if (entries[slot].serial == Serial{} || slot == cut.limb.slot) return;
        Slot known = slot;
        for (; !falls[known].has_value(); known = entries[known].parent) path.push_back(known);
        for (const Slot step : std::exchange(path, {})) falls[step] = falls[known];
        if (falls[slot] == false) return;
        ++cutting.limbs;
        std::ranges::copy(figure.pieces_of(entries[slot]), std::back_inserter(cutting.pieces));
    });
    return cutting;
}

std::vector<WorldPart> pieces_of(const WorldSceneGraph& picture, LimbId limb) {
    const PlantDrawable::Entry* entry = entry_of(picture, limb);
    if (entry == nullptr) return {};
    const std::span<const WorldPart> pieces = picture.plants()[limb.plant].pieces_of(*entry);
    return {pieces.begin(), pieces.end()};
}

}  // namespace meristem::detail
