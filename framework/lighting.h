#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/framework/errors.h>

#include <cmath>

namespace meristem {

/// The light, weather and ground of pictures. Plants feel none of this.
struct Lighting {
    double hour = 10 + 1.0 / 3;  ///< The sun rises at 6 and sets at 18.
    double day = 0.0;            ///< A day lasts so long in the scene's time; with 0, the hour stays.
    double bearing = 0.0;        ///< Degrees about +y from +z to the sun at noon.
    double haze = 1.0;           ///< 0 for clear air.
    double wind = 0.0;           ///< 1 is a fresh breeze.
    appearance::Setting setting{};

    /// Throws InvalidInput if a value is out of range.
    void check() const {
        if (!(hour >= 0 && hour <= 24)) throw InvalidInput("hour must be from 0 to 24");
        if (!(day >= 0 && std::isfinite(day))) throw InvalidInput("day must not be negative");
        if (!std::isfinite(bearing)) throw InvalidInput("bearing must be finite");
        if (!(haze >= 0 && haze <= 20)) throw InvalidInput("haze must be from 0 to 20");
        if (!(wind >= 0 && wind <= 3)) throw InvalidInput("wind must be from 0 to 3");
        if (!(setting.metre >= 1e-6 && setting.metre <= 1e9))
            throw InvalidInput("metre must be from 1e-6 to 1e9");
    }

    /// Unless it does, pictures go by World::sun, where there is one.
    [[nodiscard]] bool moves_sun() const {
        const Lighting usual;
        return hour != usual.hour || day != usual.day || bearing != usual.bearing;
    }

    [[nodiscard]] double hour_at(double time) const {
        return day > 0 ? std::fmod(hour + 24 * std::fmod(time, day) / day, 24) : hour;
    }

    friend bool operator==(const Lighting&, const Lighting&) = default;
};

}  // namespace meristem
