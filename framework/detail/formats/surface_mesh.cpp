#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/formats/mesh_builder.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>

namespace meristem::detail {
namespace {

// The error that a plant's surfaces may have without a budget, over its extent.
constexpr double usual_tolerance = 1.0 / 1500;

bool is_foliage(const Part& part) {
    return part.form == Form::blade || part.form == Form::petal;
}

// Of the leaves in each cell, one stands for all: it grows to their area, or until it fills the cell. A crown
// so keeps its outline, and loses only what was hidden inside it.
void add_thinned(const std::vector<Part>& loose, double side, double tolerance, MeshBuilder& builder) {
    std::unordered_map<std::uint64_t, std::size_t> place_of_cell;
    std::vector<std::pair<const Part*, double>> kept;
    for (const Part& part : loose) {
        if (!is_foliage(part)) continue;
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

// How coarse a mesh is. Equal parts all go at one tolerance, so a share of them can be given a finer one.
struct Coarseness {
    double tolerance = 0;
    double finer = 0;
    double finer_share = 0;
};

// With a tolerance above the usual one, small things are left out as well.
void build(const Solids& solids, const Coarseness& coarseness, std::uint64_t key, MeshBuilder& builder) {
    const double usual = usual_tolerance * solids.extent;
    const double coarse = std::max(coarseness.tolerance, usual);
    std::uint32_t drawn = 0;
    const auto next_tolerance = [&] {
        const bool is_finer =
            coarseness.finer_share > 0 && uniform({.key = key, .copy = ++drawn}) < coarseness.finer_share;
        return is_finer ? std::max(coarseness.finer, usual) : coarse;
    };
    // Foliage hides twigs, but a bare plant's outline is made of them.
    const double least_reach_in_excesses = solids.loose.size() > solids.axes.size() ? 12 : 3;
    for (const Axis& axis : solids.axes) {
        const double tolerance = next_tolerance();
        if (axis.reach >= least_reach_in_excesses * (tolerance - usual)) builder.add(axis, tolerance);
    }
    for (const ExtrudedTriangle& triangle : solids.triangles) builder.add(triangle, 2 * (coarse - usual));
    for (const Part& part : solids.loose) {
        if (is_foliage(part) && coarse > usual) continue;
        const double tolerance = next_tolerance();
        if (tolerance == usual || std::max(2 * part.radius, part.length) > tolerance)
            builder.add(part, tolerance);
    }
    if (coarse > usual) add_thinned(solids.loose, 2 * (coarse - usual), coarse, builder);
}

std::size_t build(const std::vector<Solids>& all, const Coarseness& coarseness, SurfaceMesh* mesh) {
    MeshBuilder builder(mesh);
    for (std::uint64_t i = 0; i < all.size(); ++i) {
        // Each a little different, or equal plants would all lose a part, or vanish, at once.
        const double own = all.size() > 2 ? 1 + 0.3 * uniform({.key = i}) : 1;
        build(all[i], {own * coarseness.tolerance, own * coarseness.finer, coarseness.finer_share}, i,
              builder);
    }
    return builder.triangle_count();
}

// The finest within the budget, if any is.
std::optional<Coarseness> coarseness_within(const std::vector<Solids>& all, std::size_t budget) {
    const auto fits = [&](const Coarseness& trial) { return build(all, trial, nullptr) <= budget; };
    if (fits({})) return Coarseness{};
    const double largest = std::ranges::max(all, {}, &Solids::extent).extent;
    Coarseness found{.tolerance = largest, .finer = largest * 1e-6};
    if (!fits(found)) return std::nullopt;
    while (found.tolerance > 1.002 * found.finer) {
        const double middle = std::sqrt(found.tolerance * found.finer);
        (fits({middle}) ? found.tolerance : found.finer) = middle;
    }
    if (build(all, found, nullptr) >= budget - budget / 10) return found;
    for (double too_many = 1; too_many - found.finer_share > 1e-7;) {
        const double middle = (found.finer_share + too_many) / 2;
        (fits({found.tolerance, found.finer, middle}) ? found.finer_share : too_many) = middle;
    }
    return found;
}

}  // namespace

SurfaceMesh mesh_of(const World& world, const MeshSettings& settings) {
    const std::vector<Solids> all = solids_of(world);
    const std::optional<Coarseness> coarseness =
        settings.triangles ? coarseness_within(all, *settings.triangles) : Coarseness{};
    SurfaceMesh mesh;
    if (coarseness) build(all, *coarseness, &mesh);
    if (mesh.empty() && settings.warn && build(all, {}, nullptr) > 0)
        settings.warn(
            "the budget of triangles is too small for any part, so the mesh has no faces; raise it");
    return mesh;
}

}  // namespace meristem::detail
