#pragma once

#include <meristem/framework/world.h>

#include <embree3/rtcore.h>

#include <array>
#include <optional>
#include <vector>

// An independent check of radiation: Embree casts rays at the leaves and stems as they are drawn.
namespace meristem::test {

struct LeafMeshing {
    int along = 8;  ///< Quads in a leaf.
    int across = 4;
    /// Widens each mesh to its leaf's area, which a coarse one with its corners on the leaf falls short of.
    bool keeps_area = true;
};

/// A world's blades as quads, and its tubes as cones, in the form that Embree takes.
struct DrawnWorld {
    DrawnWorld(const World& world, const LeafMeshing& how);

    struct Leaf {
        std::uint32_t plant = 0;
        float lobes = 0;
        float lobe_depth = 0;
    };
    using Point = std::array<float, 4>;  ///< With a radius, or padding.

    LeafMeshing meshing;
    std::size_t plant_count = 0;
    std::vector<Leaf> leaves;
    std::vector<Point> corners;
    std::vector<std::array<std::uint32_t, 4>> quads;
    std::vector<Point> tube_ends;
    std::vector<std::uint32_t> tubes;
};

struct RayLight {
    std::optional<Vec3> beam{};  ///< The way to it; without one, an overcast sky.
    double reflect = 0.0;
    double transmit = 0.0;
};

class RayCaster {
public:
    /// Builds Embree's scene, with the world's number of threads. Both must outlive it.
    RayCaster(const DrawnWorld& drawn, const World& world,
              RTCBuildQuality quality = RTC_BUILD_QUALITY_MEDIUM);
    RayCaster(const RayCaster&) = delete;
    RayCaster& operator=(const RayCaster&) = delete;
    ~RayCaster();

    /// What each plant's leaves absorb, for light of 1 on level ground.
    [[nodiscard]] std::vector<double> absorbed(const RayLight& light, std::size_t rays) const;

private:
    struct Hit {
        Vec3 point;
        Vec3 normal;
        std::optional<std::uint32_t> plant;  ///< Of a leaf.
    };
    [[nodiscard]] std::optional<Hit> cast(const Vec3& from, const Vec3& way) const;
    void follow(const RayLight& light, std::size_t number, std::vector<double>& sums) const;

    const DrawnWorld& drawn_;
    const World& world_;
    RTCDevice device_;
    RTCScene scene_;
    Vec3 low_;
    Vec3 size_;
};

/// The sum of an attribute over each plant's limbs.
[[nodiscard]] std::vector<double> sums_by_plant(const World& world, const char* attribute);

}  // namespace meristem::test
