#include <meristem/rules/detail/radiation/silhouette.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numbers>
#include <vector>

namespace meristem::detail::radiation {
namespace {

double along_way(const Symmetric& matrix, const Vec3& way) {
    return dot(matrix.diagonal, {way.x * way.x, way.y * way.y, way.z * way.z}) +
           2 * dot(matrix.off, {way.y * way.z, way.z * way.x, way.x * way.y});
}

// By Jacobi's rotations, which need no function that differs between processors. Two rounds are near enough.
Axes principal_axes(const Symmetric& matrix) {
    std::array diagonal{matrix.diagonal.x, matrix.diagonal.y, matrix.diagonal.z};
    std::array off{matrix.off.x, matrix.off.y, matrix.off.z};
    const double negligible = 0.003 * (diagonal[0] + diagonal[1] + diagonal[2]);
    Axes axes;
    for (std::size_t turn = 0; turn < 6; ++turn) {
        const std::size_t about = turn % 3;
        const std::size_t p = (about + 1) % 3;
        const std::size_t q = (about + 2) % 3;
        if (std::abs(off[about]) <= negligible) continue;
        const double half_gap = (diagonal[q] - diagonal[p]) / 2;
        const double tangent =
            off[about] /
            (half_gap + std::copysign(std::sqrt(half_gap * half_gap + off[about] * off[about]), half_gap));
        const double cosine = 1 / std::sqrt(1 + tangent * tangent);
        const double sine = tangent * cosine;
        diagonal[p] -= tangent * off[about];
        diagonal[q] += tangent * std::exchange(off[about], 0);
        off[p] = sine * std::exchange(off[q], cosine * off[q] - sine * off[p]) + cosine * off[p];
        const Vec3 first = axes.ways[p];
        axes.ways[p] = first * cosine - axes.ways[q] * sine;
        axes.ways[q] = first * sine + axes.ways[q] * cosine;
    }
    return axes;
}

// Nothing but this decides a form, so it does not matter which patch came first.
struct FormKey {
    /// Adding this leaves no digits for a fraction.
    static constexpr double rounder = 0x1.8p52;

    Patch patch;
    double droop = 0.0;
    double slimness = 0.0;

    explicit FormKey(const Part& part) : patch(part.patch), droop((part.droop + rounder) - rounder) {
        // Six binary digits of it: the area is scaled by the true radius afterwards.
        constexpr std::uint64_t step = std::uint64_t{1} << 47U;
        const double ratio = std::clamp(part.radius / part.length, 1e-6, 1e6);
        slimness = std::bit_cast<double>((std::bit_cast<std::uint64_t>(ratio) + step / 2) & ~(step - 1));
    }
    [[nodiscard]] std::uint64_t hash() const {
        const double mixed =
            droop + 361.7 * slimness + 97.3 * patch.widths[1] + 53.9 * patch.cup + 0.37 * patch.bow;
        return std::bit_cast<std::uint64_t>(mixed) * 0x9e3779b97f4a7c15;
    }
    friend bool operator==(const FormKey&, const FormKey&) = default;
};

}  // namespace

// Four heights by two bearings in an octant, about the axis with the most area: exact for a flat leaf.
void Silhouette::fit_to_mean() {
    constexpr std::array<double, 2> squared_cosines{0.8535533905932737, 0.1464466094067262};
    const auto most = static_cast<std::size_t>(std::ranges::max_element(areas) - areas.begin());
    const auto squared = [&](std::size_t step) {
        return areas[(most + step) % 3] * areas[(most + step) % 3];
    };
    double fitted = 0;
    for (const auto& [height, weight] : gauss_points) {
        for (const double share : squared_cosines) {
            const double around = share * squared(1) + (1 - share) * squared(2);
            fitted += weight / 2 * std::sqrt(height * height * squared(0) + (1 - height * height) * around);
        }
    }
    const double factor = fitted > 0 ? mean / fitted : 0;
    for (double& area : areas) area *= factor;
}

Silhouette Silhouette::of_all(std::span<const Silhouette> parts) {
    if (parts.size() == 1) return parts.front();
    thread_local std::vector<Symmetric> storage;
    std::vector<Symmetric>& squares = storage;
    squares.clear();
    Silhouette all;
    Symmetric spread;
    for (const Silhouette& part : parts) {
        Symmetric& own = squares.emplace_back();
        for (std::size_t axis = 0; axis < 3; ++axis)
            own.add(part.axes.ways[axis], part.areas[axis] * part.areas[axis]);
        const double weight = part.mean > 0 ? 1 / part.mean : 0;
        spread = {spread.diagonal + own.diagonal * weight, spread.off + own.off * weight};
        all.mean += part.mean;
    }
    all.axes = principal_axes(spread);
    for (const Symmetric& own : squares) {
        for (std::size_t axis = 0; axis < 3; ++axis)
            all.areas[axis] += std::sqrt(std::max(along_way(own, all.axes.ways[axis]), 0.0));
    }
    all.fit_to_mean();
    return all;
}

Silhouette Silhouette::of_solid(const Part& part) {
    using std::numbers::pi;
    const double length = part.length;
    const double radius = part.radius;
    const double taper = std::abs(part.taper);
    if (part.form == Form::facet) return {{}, {0, 0, length * radius / 2}, length * radius / 4};
    if (part.form == Form::box) {
        Silhouette box{{}, {2 * radius * taper * length, 4 * radius * radius * taper, 2 * radius * length}};
        box.mean = (box.areas[0] + box.areas[1] + box.areas[2]) / 2;
        box.fit_to_mean();
        return box;
    }
    const double disc = pi * radius * radius;
    const auto round = [](double side, double depth, double end) {
        const double sides = (side + depth) / 2;
        return Silhouette{
            {}, {depth, end, side}, std::sqrt(pi * pi / 16 * sides * sides + (1 - pi * pi / 16) * end * end)};
    };
    if (part.form == Form::ovoid)
        return round(pi * radius * length / 2, pi * radius * taper * length / 2, disc * taper);
    // A tube's ends are joined to others.
    const double end = part.form == Form::tube ? disc * std::abs(1 - taper * taper) : disc;
    return round(radius * (1 + taper) * length, radius * (1 + taper) * length, end);
}

PatchForm::PatchForm(const Part& part) : surface(part) {
    std::vector<Silhouette> facets;
    double area = 0;
    for (const auto& [along, weight] : gauss_points) {
        for (const auto& [across, share] : gauss_points) {
            for (const double side : {-across, across}) {
                const Vec3 normal = surface.normal(side, along) * (weight * share / part.radius);
                const double own = std::sqrt(dot(normal, normal));
                facets.push_back({{{normal * (own > 0 ? 1 / own : 0)}}, {own, 0, 0}, own / 2});
                middle = middle + surface.point(side, along) * own;
                area += own;
            }
        }
    }
    middle = middle * (area > 0 ? 1 / area : 0);
    silhouette = Silhouette::of_all(facets);
}

const PatchForm& PatchForm::of(const Part& part) {
    constexpr int place_bits = 12;
    thread_local std::vector<std::unique_ptr<std::pair<FormKey, PatchForm>>> known(std::size_t{1}
                                                                                   << place_bits);
    const FormKey key(part);
    auto& entry = known[key.hash() >> (64 - place_bits)];
    if (!entry || entry->first != key) {
        const Part model{
            .form = Form::blade, .length = 1, .radius = key.slimness, .droop = key.droop, .patch = key.patch};
        entry = std::make_unique<std::pair<FormKey, PatchForm>>(key, model);
    }
    return entry->second;
}

}  // namespace meristem::detail::radiation
