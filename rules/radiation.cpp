#include <meristem/rules/detail/radiation/canopy.h>
#include <meristem/rules/detail/radiation/settings.h>
#include <meristem/rules/radiation.h>

namespace meristem {

Radiation::Radiation(RadiationSettings settings) : settings_(std::move(settings)) {
    if (!settings_.beam && !settings_.sky) settings_.sky = SkySettings{};
    detail::radiation::check(settings_);
}

Radiation::Radiation(const Radiation& other) : Radiation(other.settings_) {}

Radiation::Radiation(const RuleSettings& settings) : Radiation(detail::radiation::read_settings(settings)) {}

Radiation::~Radiation() = default;

void Radiation::describe(SystemType<Radiation>& type) {
    type.key("cell", "The side of the grid's cells");
    type.key("plot", "The sides along x and z of a plot whose edges wrap round");
    type.key("beam", "Direct light: its 'light' on level ground, and any fixed 'zenith' and 'azimuth'");
    type.key("sky", "Diffuse light: its 'light' on level ground, and its 'pattern'");
    type.key("leaves", "The shares that leaves 'reflect' and 'transmit'");
    type.key("shapes", "Those that cast shade; by default, all that have a colour");
    type.key("sensors", "Points at which the light is measured, by name");
    for (const auto& [name, meaning] : detail::radiation::value_texts) type.value(name, meaning);
    type.totals(&Radiation::report);
}

detail::radiation::Canopy& Radiation::canopy_in(const WorldView& world) {
    if (!canopy_) canopy_ = std::make_unique<detail::radiation::Canopy>(settings_, world.settings());
    return *canopy_;
}

void Radiation::add_plant(PlantView plant, WorldView& world) {
    canopy_in(world).add_plant(plant, world);
}

void Radiation::run(Phase phase, WorldView& world) {
    // Insects have had their turns by the second, and a leaf that they have eaten catches nothing.
    if (phase == Phase::refresh || phase == Phase::before_rules) canopy_in(world).refresh(world);
}

std::optional<Vec3> Radiation::sun() const {
    if (!canopy_) return std::nullopt;
    const auto& path = canopy_->sun();
    return path ? std::optional(path->middle) : std::nullopt;
}

const Radiation& Radiation::of(const PlantView& plant) {
    const auto* const system = plant.find_system<Radiation>();
    if (system == nullptr) throw InvalidInput("the world has no Radiation among its systems");
    return *system;
}

double Radiation::sky_at(const Vec3& point) const {
    if (!settings_.sky)
        throw InvalidInput(
            "this goes by the share of the sky, so 'radiation' needs a 'sky'; its light may be 0");
    return canopy_ && canopy_->has_been_refreshed() ? canopy_->field().sky_at(point) : 1;
}

Vec3 Radiation::brightest_at(const Vec3& point) const {
    if (!canopy_ || !canopy_->has_been_refreshed()) return {};
    return canopy_->daylight().brightest_in(canopy_->field().view_from(point));
}

Radiation::Budget Radiation::budget() const {
    return canopy_ ? canopy_->budget() : Budget{};
}

NamedNumbers Radiation::report() const {
    NamedNumbers numbers;
    const Budget sums = budget();
    for (const auto& [name, part] : detail::radiation::budget_parts) numbers.emplace_back(name, sums.*part);
    if (settings_.plot)
        numbers.emplace_back(detail::radiation::interception_name,
                             sums.incoming > 0 ? 1 - sums.ground / sums.incoming : 0);
    const std::vector<double> readings =
        canopy_ ? canopy_->readings() : std::vector<double>(settings_.sensors.size());
    for (std::size_t i = 0; i < readings.size(); ++i)
        numbers.emplace_back(settings_.sensors[i].name, readings[i]);
    return numbers;
}

Radiation::Cost Radiation::cost() const {
    return canopy_ ? canopy_->cost() : Cost{};
}

}  // namespace meristem
