#include "ray_caster.h"

#include <meristem/framework/detail/base/blade_area.h>

#include <cmath>
#include <numbers>
#include <random>
#include <string>

namespace meristem::test {
namespace {

constexpr double full_circle = 2 * std::numbers::pi;

DrawnWorld::Point point_of(const Vec3& place, double radius = 0) {
    return {static_cast<float>(place.x), static_cast<float>(place.y), static_cast<float>(place.z),
            static_cast<float>(radius)};
}

std::size_t corners_in_leaf(const LeafMeshing& meshing) {
    return static_cast<std::size_t>(meshing.along + 1) * static_cast<std::size_t>(meshing.across + 1);
}

// In the part's frame, row by row. A single quad is a diamond, since a blade has no width at its ends.
void mesh_blade(const Part& part, const LeafMeshing& meshing, std::vector<Vec3>& points) {
    const detail::BladeSurface surface(part);
    points.clear();
    if (meshing.along == 1) {
        points = {surface.point(0, 0), surface.point(1, 0.5), surface.point(-1, 0.5), surface.point(0, 1)};
    }
    for (int row = 0; row <= meshing.along && meshing.along > 1; ++row) {
        for (int column = 0; column <= meshing.across; ++column)
            points.push_back(surface.point(2.0 * column / meshing.across - 1, 1.0 * row / meshing.along));
    }
    if (!meshing.keeps_area) return;
    const auto width = static_cast<std::size_t>(meshing.across) + 1;
    double area = 0;
    for (std::size_t i = 0; i + width + 1 < points.size(); ++i) {
        if ((i + 1) % width != 0)
            area += norm(cross(points[i + width + 1] - points[i], points[i + width] - points[i + 1])) / 2;
    }
    const double wanted = detail::blade_area(part) / detail::solid_share(part.surface);
    for (Vec3& point : points) point.x *= wanted / area;
}

struct PlantParts {
    std::vector<DrawnWorld::Leaf> leaves;
    std::vector<DrawnWorld::Point> corners;
    std::vector<DrawnWorld::Point> tube_ends;
};

PlantParts draw_plant(const Plant& plant, std::uint32_t number, const LeafMeshing& meshing) {
    PlantParts drawn;
    Sketch sketch;
    std::vector<Vec3> points;
    for (const Limb& limb : plant.limbs()) {
        sketch.clear();
        limb.draw(sketch);
        for (const Part& part : sketch.parts()) {
            const Vec3 base = limb.base() + limb.orientation() * part.base;
            const Rotation turned = limb.orientation() * part.orientation;
            if (part.form == Form::tube) {
                drawn.tube_ends.push_back(point_of(base, part.radius));
                drawn.tube_ends.push_back(
                    point_of(base + turned.heading() * part.length, part.radius * part.taper));
            }
            if (part.form != Form::blade) continue;
            drawn.leaves.push_back({number, static_cast<float>(part.surface.lobes),
                                    static_cast<float>(part.surface.lobe_depth)});
            mesh_blade(part, meshing, points);
            const std::array axes{turned * Vec3{1, 0, 0}, turned.heading(), turned.up()};
            for (const Vec3& at : points)
                drawn.corners.push_back(point_of(base + axes[0] * at.x + axes[1] * at.y + axes[2] * at.z));
        }
    }
    return drawn;
}

// As the viewer cuts them out.
bool is_between_lobes(const DrawnWorld::Leaf& leaf, double across, double along) {
    const double lobe = std::abs(
        std::sin(std::numbers::pi * (leaf.lobes * along - (0.5 + 0.1 * leaf.lobes) * std::abs(across))));
    return leaf.lobes > 0 && std::abs(across) > 1 - leaf.lobe_depth * (1 - lobe);
}

// Roberts's sequence, which fills a cube far more evenly than random numbers do.
std::array<double, 5> even_numbers(std::size_t number) {
    constexpr double root = 1.1347241384015194;
    std::array<double, 5> numbers{};
    double step = 1;
    for (double& value : numbers) {
        step /= root;
        const double sum = 0.5 + step * static_cast<double>(number);
        value = sum - std::floor(sum);
    }
    return numbers;
}

}  // namespace

DrawnWorld::DrawnWorld(const World& world, const LeafMeshing& how) : meshing(how) {
    const std::vector<const Plant*> plants = world.plants();
    plant_count = plants.size();
    std::vector<PlantParts> parts(plants.size());
    world.in_parallel(plants.size(), [&](std::size_t i) {
        parts[i] = draw_plant(*plants[i], static_cast<std::uint32_t>(i), how);
    });
    std::vector<std::size_t> firsts;
    for (const PlantParts& plant : parts) {
        firsts.push_back(leaves.size());
        leaves.insert(leaves.end(), plant.leaves.begin(), plant.leaves.end());
        tube_ends.insert(tube_ends.end(), plant.tube_ends.begin(), plant.tube_ends.end());
    }
    const auto in_leaf = static_cast<std::size_t>(how.along) * static_cast<std::size_t>(how.across);
    const auto width = static_cast<std::uint32_t>(how.across + 1);
    corners.resize(leaves.size() * corners_in_leaf(how));
    quads.resize(leaves.size() * in_leaf);
    world.in_parallel(parts.size(), [&](std::size_t i) {
        std::ranges::copy(parts[i].corners, corners.data() + firsts[i] * corners_in_leaf(how));
        for (std::size_t quad = firsts[i] * in_leaf; quad < (firsts[i] + parts[i].leaves.size()) * in_leaf;
             ++quad) {
            const auto first = static_cast<std::uint32_t>(quad / in_leaf * corners_in_leaf(how) +
                                                          quad % in_leaf + quad % in_leaf / (width - 1));
            quads[quad] = {first, first + 1, first + width + 1, first + width};
        }
        parts[i] = {};
    });
    for (std::uint32_t end = 0; end < tube_ends.size(); end += 2) tubes.push_back(end);
}

RayCaster::RayCaster(const DrawnWorld& drawn, const World& world, RTCBuildQuality quality)
    : drawn_(drawn),
      world_(world),
      device_(rtcNewDevice(("threads=" + std::to_string(world.thread_count())).c_str())),
      scene_(rtcNewScene(device_)) {
    const auto attach = [&](RTCGeometryType type, RTCFormat point_format, const auto& points,
                            RTCFormat index_format, const auto& indices) {
        RTCGeometry geometry = rtcNewGeometry(device_, type);
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, point_format, points.data(), 0,
                                   sizeof points[0], points.size());
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, index_format, indices.data(), 0,
                                   sizeof indices[0], indices.size());
        rtcSetGeometryBuildQuality(geometry, quality);
        rtcCommitGeometry(geometry);
        rtcAttachGeometry(scene_, geometry);
        rtcReleaseGeometry(geometry);
    };
    attach(RTC_GEOMETRY_TYPE_QUAD, RTC_FORMAT_FLOAT3, drawn.corners, RTC_FORMAT_UINT4, drawn.quads);
    if (!drawn.tubes.empty())
        attach(RTC_GEOMETRY_TYPE_CONE_LINEAR_CURVE, RTC_FORMAT_FLOAT4, drawn.tube_ends, RTC_FORMAT_UINT,
               drawn.tubes);
    rtcSetSceneBuildQuality(scene_, quality);
    rtcCommitScene(scene_);
    RTCBounds box{};
    rtcGetSceneBounds(scene_, &box);
    low_ = Vec3{box.lower_x, box.lower_y, box.lower_z} - Vec3{0.01, 0.01, 0.01};
    size_ = Vec3{box.upper_x, box.upper_y, box.upper_z} + Vec3{0.01, 0.01, 0.01} - low_;
}

RayCaster::~RayCaster() {
    rtcReleaseScene(scene_);
    rtcReleaseDevice(device_);
}

std::optional<RayCaster::Hit> RayCaster::cast(const Vec3& from, const Vec3& way) const {
    const auto single = [](double value) { return static_cast<float>(value); };
    for (float nearest = 1e-4F;;) {
        RTCIntersectContext context{};
        rtcInitIntersectContext(&context);
        RTCRayHit found{};
        found.ray = {single(from.x),
                     single(from.y),
                     single(from.z),
                     nearest,
                     single(way.x),
                     single(way.y),
                     single(way.z),
                     0,
                     HUGE_VALF,
                     ~0U,
                     0,
                     0};
        found.hit.geomID = RTC_INVALID_GEOMETRY_ID;
        rtcIntersect1(scene_, &context, &found);
        const Vec3 point = from + way * found.ray.tfar;
        if (found.hit.geomID == RTC_INVALID_GEOMETRY_ID || point.y < 0) return std::nullopt;
        const Vec3 normal{found.hit.Ng_x, found.hit.Ng_y, found.hit.Ng_z};
        if (found.hit.geomID != 0) return Hit{point, normal, std::nullopt};
        const auto [along, across, keeps_area] = drawn_.meshing;
        const auto quad = static_cast<int>(found.hit.primID % static_cast<unsigned>(along * across));
        const int row = quad / across;
        const DrawnWorld::Leaf& leaf =
            drawn_.leaves[found.hit.primID / static_cast<unsigned>(along * across)];
        if (leaf.lobes == 0 || !is_between_lobes(leaf, 2 * (quad % across + double{found.hit.u}) / across - 1,
                                                 (row + double{found.hit.v}) / along))
            return Hit{point, normal, leaf.plant};
        nearest = found.ray.tfar * (1 + 1e-6F) + 1e-5F;
    }
}

// The ray enters the box around the plants by one of the three faces that its light meets.
void RayCaster::follow(const RayLight& light, std::size_t number, std::vector<double>& sums) const {
    const auto [first, second, third, fourth, fifth] = even_numbers(number);
    const double level = std::sqrt(1 - first);
    const double height = std::sqrt(first);
    const Vec3 up = light.beam.value_or(
        Vec3{level * std::cos(full_circle * second), height, level * std::sin(full_circle * second)});
    const Vec3 faces{std::abs(up.x) * size_.y * size_.z, up.y * size_.x * size_.z,
                     std::abs(up.z) * size_.x * size_.y};
    const double face = third * (faces.x + faces.y + faces.z);
    const Vec3 share = face < faces.y             ? Vec3{fourth, 1, fifth}
                       : face < faces.y + faces.x ? Vec3{up.x > 0 ? 1.0 : 0.0, fourth, fifth}
                                                  : Vec3{fourth, fifth, up.z > 0 ? 1.0 : 0.0};
    Vec3 from = low_ + Vec3{share.x * size_.x, share.y * size_.y, share.z * size_.z};
    Vec3 way = up * -1;
    double power = (faces.x + faces.y + faces.z) / up.y * (light.beam ? 1 : 3.0 / 7 * (1 + 2 * height));

    const double albedo = light.reflect + light.transmit;
    std::minstd_rand dice(static_cast<std::uint32_t>((number * 0x9e3779b97f4a7c15) >> 33U) + 1);
    std::uniform_real_distribution<double> draw;
    double left = 1;
    while (const std::optional<Hit> hit = cast(from, way)) {
        if (hit->plant) sums[*hit->plant] += power * (1 - albedo);
        power *= albedo;
        left *= albedo;
        if (left < 0.002) return;
        const bool is_reflected = draw(dice) * albedo < light.reflect;
        const Vec3 side = unit(hit->normal) * ((dot(hit->normal, way) < 0) == is_reflected ? 1 : -1);
        const double y = 2 * draw(dice) - 1;
        const double turn = full_circle * draw(dice);
        way = unit(side +
                   Vec3{std::sqrt(1 - y * y) * std::cos(turn), y, std::sqrt(1 - y * y) * std::sin(turn)});
        from = hit->point + side * 1e-4;
    }
}

std::vector<double> RayCaster::absorbed(const RayLight& light, std::size_t rays) const {
    constexpr std::size_t jobs = 16;
    std::vector<std::vector<double>> parts(jobs, std::vector<double>(drawn_.plant_count));
    world_.in_parallel(jobs, [&](std::size_t job) {
        for (std::size_t number = job * rays / jobs; number < (job + 1) * rays / jobs; ++number)
            follow(light, number, parts[job]);
    });
    std::vector<double> sums(drawn_.plant_count);
    for (const std::vector<double>& part : parts) {
        for (std::size_t plant = 0; plant < sums.size(); ++plant)
            sums[plant] += part[plant] / static_cast<double>(rays);
    }
    return sums;
}

std::vector<double> sums_by_plant(const World& world, const char* attribute) {
    std::vector<double> sums;
    for (const Plant* plant : world.plants()) {
        double& sum = sums.emplace_back();
        for (const Limb& limb : plant->limbs()) sum += limb.get(attribute);
    }
    return sums;
}

}  // namespace meristem::test
