#include <meristem/framework/detail/export/mesh_builder.h>
#include <meristem/framework/detail/tick/random.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace meristem::detail {
namespace {

// The error that a plant's surfaces may have without a budget, over its extent.
constexpr double usual_tolerance = 1.0 / 1500;

// Of the leaves in each cell, one stands for all: it grows to their area, or until it fills the cell. A crown
// so keeps its outline, and loses only what was hidden inside it.
void add_thinned(const std::vector<Part>& loose, double side, double tolerance, MeshBuilder& builder) {
    std::unordered_map<std::uint64_t, std::size_t> place_of_cell;
    std::vector<std::pair<const Part*, double>> kept;
    for (const Part& part : loose) {
        if (part.form != Form::blade && part.form != Form::petal) {
            if (std::max(2 * part.radius, part.length) > tolerance) builder.add(part, tolerance);
            continue;
        }
        const Vec3 middle = part.base + part.orientation.heading() * (part.length / 2);
        std::uint64_t cell = part.form == Form::blade ? 1 : 0;
        for (const double place : {middle.x, middle.y, middle.z})
            cell = combine_keys(cell, std::bit_cast<std::uint64_t>(std::floor(place / side)));
        const auto [entry, is_new] = place_of_cell.try_emplace(cell, kept.size());
        if (is_new || part.length > 3 * side) kept.emplace_back(&part, 0);
        kept[is_new || part.length > 3 * side ? kept.size() - 1 : entry->second].second +=
            part.length * part.radius;
    }
    for (const auto& [original, area] : kept) {
        Part part = *original;
        const double growth = area / (part.length * part.radius);
        const double longer = std::max(std::min(std::sqrt(growth), 2.2 * side / part.length), 1.0);
        part.base = part.base - part.orientation.heading() * ((longer - 1) * part.length / 2);
        part.length *= longer;
        part.radius = std::max(std::min(part.radius * growth / longer, 0.7 * side), part.radius);
        builder.add(part, tolerance);
    }
}

// With a `least_tolerance` above the usual one, small things are left out as well.
void build(const std::vector<Solids>& all, double least_tolerance, MeshBuilder& builder) {
    for (const Solids& solids : all) {
        // Each a little different, or equal plants would all lose a part, or vanish, at once.
        const double own =
            all.size() > 2 ? 1 + 0.3 * uniform({.key = static_cast<std::uint64_t>(&solids - all.data())}) : 1;
        const double tolerance = std::max(own * least_tolerance, usual_tolerance * solids.extent);
        const double excess = tolerance - usual_tolerance * solids.extent;
        // Foliage hides twigs, but a bare plant's outline is made of them.
        const double least_reach = (solids.loose.size() > solids.axes.size() ? 12 : 3) * excess;
        for (const Axis& axis : solids.axes) {
            if (axis.reach >= least_reach) builder.add(axis, tolerance);
        }
        for (const ExtrudedTriangle& triangle : solids.triangles) builder.add(triangle, 2 * excess);
        if (excess > 0) {
            add_thinned(solids.loose, 2 * excess, tolerance, builder);
            continue;
        }
        for (const Part& part : solids.loose) builder.add(part, tolerance);
    }
}

}  // namespace

SurfaceMesh mesh_of(const World& world, const MeshSettings& settings) {
    const std::vector<Solids> all = solids_of(world);
    const auto fits = [&](double tolerance) {
        MeshBuilder counter(nullptr);
        build(all, tolerance, counter);
        return counter.triangle_count() <= settings.triangles.value_or(0);
    };
    SurfaceMesh mesh;
    double tolerance = 0;
    if (settings.triangles && !fits(0)) {
        const double largest = std::ranges::max(all, {}, &Solids::extent).extent;
        double too_fine = largest * 1e-6;
        tolerance = largest;
        if (!fits(tolerance)) return mesh;
        while (tolerance > 1.002 * too_fine) {
            const double middle = std::sqrt(tolerance * too_fine);
            (fits(middle) ? tolerance : too_fine) = middle;
        }
    }
    MeshBuilder builder(&mesh);
    build(all, tolerance, builder);
    return mesh;
}

}  // namespace meristem::detail
