#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/world_system.h>

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// Light that leaves and wood catch by their real area and angle. docs/radiation.md has the method and its
// limits.
namespace meristem {

namespace detail::radiation {
class Canopy;
}

/// The light on open, level ground, in any unit: a number, or its mean between any two times.
struct Brightness {
    Brightness(double steady = 1) : mean([steady](double, double) { return steady; }) {}
    Brightness(MeanOverTime varying) : mean(std::move(varying)) {}

    MeanOverTime mean;
};

struct BeamSettings {
    Brightness light{};
    /// Degrees from straight up. Without it, the beam follows the sun at the world's site and dates.
    std::optional<double> zenith{};
    double azimuth = 180;  ///< With a zenith: degrees clockwise from north, which is -z.
    int directions = 16;   ///< The most that stand for the sun's path over one tick.
};

enum class SkyPattern { overcast, uniform };

struct SkySettings {
    Brightness light{};
    SkyPattern pattern = SkyPattern::overcast;
    int directions = 40;
};

/// Shares of the light that meets a leaf. Wood scatters as leaves do.
struct LeafOptics {
    double reflect = 0.0;
    double transmit = 0.0;
};

/// A small flat light meter, which casts no shade.
struct Sensor {
    std::string name;
    Vec3 at{};
    Vec3 facing{0, 1, 0};
};

struct RadiationSettings {
    double cell = 0.25;  ///< The side of the grid's cells.
    /// Its sides along x and z. It is centred on the origin, and its edges wrap round.
    std::optional<std::array<double, 2>> plot{};
    /// With neither, there is an overcast sky whose light is 1.
    std::optional<BeamSettings> beam{};
    std::optional<SkySettings> sky{};
    LeafOptics leaves{};
    std::vector<Shape> shapes{};  ///< They cast shade, as the terrain does.
    std::vector<Sensor> sensors{};
};

/// Follows light through all limbs of all plants. It has no state of its own: the light follows from the
/// limbs as they are, and only the rays that pass a change are followed again. A program adds it to a world
/// as "radiation".
///
/// What it tells is as of the last tick or `settle`, and is a mean over that tick.
class Radiation final : public WorldSystem {
public:
    /// Light times area. Without a plot, only light that meets a plant is counted.
    struct Budget {
        double incoming = 0.0;
        double leaves = 0.0;
        double wood = 0.0;
        double reflected = 0.0;
        double ground = 0.0;  ///< Shapes count as ground.
    };
    struct Cost {
        std::size_t cells_traced = 0;  ///< Changed cells through which the light has been followed, so far.
        std::size_t grid_bytes = 0;
        std::size_t limb_bytes = 0;
    };

    /// Throws InvalidInput if a setting is out of range.
    explicit Radiation(RadiationSettings settings = {});
    /// Of the settings alone.
    Radiation(const Radiation& other);
    Radiation& operator=(const Radiation&) = delete;
    ~Radiation() override;

    static void describe(SystemType<Radiation>& type);
    explicit Radiation(const RuleSettings& settings);

    void add_plant(PlantView plant, WorldView& world) override;
    void run(Phase phase, WorldView& world) override;
    [[nodiscard]] std::optional<Vec3> sun() const override;
    [[nodiscard]] bool can_be_divided() const override { return true; }

    /// @name For rules too, on any thread
    /// @{
    /// Throws InvalidInput if the plant's world has none.
    [[nodiscard]] static const Radiation& of(const PlantView& plant);
    /// The share of the open sky's light that a level surface gets there. Throws InvalidInput without a sky.
    [[nodiscard]] double sky_at(const Vec3& point) const;
    /// The mean direction that the light there comes from, of length 1; zero if none does.
    [[nodiscard]] Vec3 brightest_at(const Vec3& point) const;
    /// @}

    /// @name Between ticks
    /// @{
    [[nodiscard]] Budget budget() const;
    /// The budget, a plot's interception, and then each sensor's light, by name.
    [[nodiscard]] NamedNumbers report() const;
    [[nodiscard]] Cost cost() const;
    /// @}

private:
    detail::radiation::Canopy& canopy_in(const WorldView& world);

    RadiationSettings settings_;
    std::unique_ptr<detail::radiation::Canopy> canopy_;  ///< Null until it has met its world.
};

/// Gives each of its limbs what its leaves absorb, as light times area. The world needs a Radiation.
class AbsorbRadiation : public CompiledRule {
public:
    explicit AbsorbRadiation(std::string attribute = "absorbed") : attribute_(std::move(attribute)) {}

    static void describe(RuleType<AbsorbRadiation>& type);
    explicit AbsorbRadiation(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    std::string attribute_;
};

struct PhotosynthesisSettings {
    /// For a unit of leaf area. It reads the light that falls on that as `light`.
    Formula rate = "farquhar(light, 25, 300)";
    std::string attribute = "assimilation";
};

/// Gives each of its limbs its leaf area times the mean of a rate. The rate is worked out apart for sunlit
/// leaves, shaded leaves and the night, since it does not rise in step with the light.
class Photosynthesis : public CompiledRule {
public:
    explicit Photosynthesis(PhotosynthesisSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Photosynthesis>& type);
    explicit Photosynthesis(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    PhotosynthesisSettings settings_;
};

}  // namespace meristem
