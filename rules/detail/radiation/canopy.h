#pragma once

#include <meristem/framework/detail/base/collectives.h>
#include <meristem/rules/detail/radiation/delivery.h>

namespace meristem::detail::radiation {

/// All that a Radiation knows of its world, and the order of its work.
class Canopy {
public:
    /// The settings must outlive it. Throws InvalidInput if the world lacks what they need.
    Canopy(const RadiationSettings& settings, const WorldSettings& world);

    void add_plant(const PlantView& plant, const WorldView& world);
    void refresh(const WorldView& world);

    /// Until then, what it knows depends on which plants this process holds.
    [[nodiscard]] bool has_been_refreshed() const { return tick_span_.second > 0; }
    [[nodiscard]] const LightField& field() const { return field_; }
    [[nodiscard]] const Daylight& daylight() const { return daylight_; }
    [[nodiscard]] const std::optional<SunPath>& sun() const { return sun_; }
    [[nodiscard]] Radiation::Budget budget() const;
    /// In the order of the settings.
    [[nodiscard]] std::vector<double> readings() const;
    [[nodiscard]] Radiation::Cost cost() const;

private:
    /// True if the beam has turned.
    bool follow_clock(const WorldView& world);
    /// True if any limb has changed, on any process.
    bool take_in_changes(const WorldView& world);

    const RadiationSettings& settings_;
    Collectives team_;
    LightField field_;
    BodyStore store_;
    Delivery delivery_;
    Daylight daylight_;
    std::optional<SunPath> sun_;  ///< Without a site or a zenith, there is none.
    std::pair<double, double> tick_span_;
    std::size_t cells_traced_ = 0;

    /// @name Worked out when they are first asked for after a change
    /// @{
    mutable std::optional<std::pair<LightField::Budget, BySource<double>>> sums_;
    mutable std::vector<BySource<double>> readings_;
    mutable std::vector<BySource<std::vector<double>>> unshaded_sensors_;
    /// @}
};

}  // namespace meristem::detail::radiation
