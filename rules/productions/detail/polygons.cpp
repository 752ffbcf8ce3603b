#include <meristem/rules/productions/detail/polygons.h>

#include <algorithm>

namespace meristem::detail::productions {
namespace {

// Beyond this, searching for ears would be too slow, and the outline becomes a fan.
constexpr std::size_t most_clipped = 400;

bool is_ear(const std::vector<Vec3>& outline, std::size_t corner, const Vec3& normal) {
    const Vec3& a = outline[(corner + outline.size() - 1) % outline.size()];
    const Vec3& b = outline[corner];
    const Vec3& c = outline[(corner + 1) % outline.size()];
    const auto side = [&](const Vec3& from, const Vec3& to, const Vec3& point) {
        return dot(cross(to - from, point - from), normal);
    };
    return side(a, b, c) >= 0 && std::ranges::none_of(outline, [&](const Vec3& point) {
               return side(a, b, point) > 0 && side(b, c, point) > 0 && side(c, a, point) > 0;
           });
}

}  // namespace

void fill_polygon(std::vector<Vec3> outline, const Colour& colour, Sketch& sketch) {
    outline.erase(std::unique(outline.begin(), outline.end()), outline.end());
    Vec3 normal;
    for (std::size_t i = 2; i < outline.size(); ++i)
        normal = normal + cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
    std::size_t corner = 0;
    for (std::size_t misses = 0;
         outline.size() > 3 && outline.size() <= most_clipped && misses < outline.size();) {
        corner = (corner + 1) % outline.size();
        if (!is_ear(outline, corner, normal)) {
            ++misses;
            continue;
        }
        sketch.add(facet(outline[(corner + outline.size() - 1) % outline.size()], outline[corner],
                         outline[(corner + 1) % outline.size()], colour));
        outline.erase(outline.begin() + static_cast<std::ptrdiff_t>(corner));
        misses = 0;
    }
    for (std::size_t i = 2; i < outline.size(); ++i)
        sketch.add(facet(outline[0], outline[i - 1], outline[i], colour));
}

}  // namespace meristem::detail::productions
