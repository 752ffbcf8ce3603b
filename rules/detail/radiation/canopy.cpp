#include <meristem/rules/detail/radiation/canopy.h>
#include <meristem/rules/detail/radiation/memory_check.h>
#include <meristem/rules/detail/radiation/sampling.h>

#include <fmt/format.h>

#include <cmath>

namespace meristem::detail::radiation {
namespace {

double mean_of(const Brightness& light, const char* source, const std::pair<double, double>& span) {
    const double mean = light.mean(span.first, span.second);
    if (!(mean >= 0 && std::isfinite(mean)))
        throw InvalidInput(
            fmt::format("the light of the {} must be a number of 0 or more, but is {}; to pass over negative "
                        "readings, write max(..., 0)",
                        source, mean));
    return mean;
}

void list_by_chunk(PlantId plant, std::span<const Slot> slots, std::vector<ChunkChange>& changes) {
    for (const Slot slot : slots) {
        const auto chunk = static_cast<std::uint32_t>(index_of(slot) / limbs_in_chunk);
        if (changes.empty() || changes.back().plant != plant || changes.back().chunk != chunk)
            changes.push_back({plant, chunk});
        changes.back().limbs.push_back(static_cast<std::uint8_t>(index_of(slot) % limbs_in_chunk));
    }
}

}  // namespace

Canopy::Canopy(const RadiationSettings& settings, const WorldSettings& world)
    : settings_(settings),
      team_(world.team),
      field_(settings, world.terrain),
      unshaded_sensors_(settings.sensors.size()) {
    daylight_.absorptance = std::max(1 - settings.leaves.reflect - settings.leaves.transmit, 0.0);
    for (const Sensor& sensor : settings.sensors) {
        try {
            std::ignore = field_.spacing().voxel_at(sensor.at);
        } catch (const InvalidInput& error) {
            throw InvalidInput(fmt::format("sensor '{}': {}", sensor.name, error.cause()));
        }
    }
    if (settings.beam && !settings.beam->zenith && !(world.calendar && world.site)) {
        throw InvalidInput(
            fmt::format("a beam without a 'zenith' follows the sun, which needs {} at the top of the scene",
                        world.calendar ? "'site: {latitude: ...}'" : "'calendar: {start: ...}'"));
    }
}

void Canopy::add_plant(const PlantView& plant, const WorldView& world) {
    delivery_.add_plant(plant, world);
    if (!settings_.sky && delivery_.is_wanted(plant.plant().id(), Value::sky))
        throw InvalidInput("'radiation.sky' needs a 'sky' here; its light may be 0");
}

// Before the first tick, the light is that of the first.
bool Canopy::follow_clock(const WorldView& world) {
    const WorldSettings& around = world.settings();
    const std::pair span = world.tick() == 0
                               ? std::pair(0.0, around.dt)
                               : std::pair(std::max(world.time() - world.dt(), 0.0), world.time());
    const std::pair last = std::exchange(tick_span_, span);
    if (last == span) return false;
    const std::optional<BeamSettings>& beam = settings_.beam;
    std::optional<SunPath> sun;
    if (beam && beam->zenith) {
        const Vec3 way = way_at(*beam->zenith, beam->azimuth);
        sun = SunPath{{{way}}, 1, way};
    } else if (around.calendar && around.site) {
        const bool is_known = spans_year(*around.calendar, last.first, last.second) &&
                              spans_year(*around.calendar, span.first, span.second);
        sun = is_known ? sun_
                       : sun_path(*around.calendar, *around.site, span.first, span.second,
                                  beam ? static_cast<std::size_t>(beam->directions) : 1);
    }
    const bool has_turned = beam && sun && (!sun_ || sun_->directions != sun->directions);
    sun_ = std::move(sun);
    daylight_.daytime = sun_ ? sun_->daytime : 1;
    daylight_.brightness = {settings_.sky ? mean_of(settings_.sky->light, "sky", span) : 0,
                            beam && daylight_.daytime > 0 ? mean_of(beam->light, "beam", span) : 0};
    return has_turned;
}

// Each process draws its own limbs, and all keep the whole field: low light crosses any border.
bool Canopy::take_in_changes(const WorldView& world) {
    constexpr std::size_t chunks_in_wave = 256;
    std::vector<ChunkChange> changes;
    world.for_each_change([&](PlantView plant, std::span<const Slot> slots) {
        const PlantId id = plant.plant().id();
        list_by_chunk(id, slots, changes);
        if (!world.plant(id)) delivery_.remove_plant(id);
    });
    if (changes.empty() && !team_.is_divided()) return false;
    MemoryCheck memory(changes, field_, world);
    bool has_any = false;
    for (std::size_t first = 0;
         team_.is_divided() ? team_.any(first < changes.size()) : first < changes.size();
         first += chunks_in_wave) {
        memory.check_growth();
        std::vector<ChunkChange> wave;
        for (std::size_t i = first; i < std::min(first + chunks_in_wave, changes.size()); ++i)
            wave.push_back(std::move(changes[i]));
        world.in_parallel(wave.size(), [&](std::size_t i) {
            if (const std::optional<PlantView> plant = world.plant(wave[i].plant))
                sample_limbs(*plant, field_.spacing(), delivery_.senses(wave[i].plant), wave[i]);
        });
        store_.apply(team_.pool(std::move(wave)), field_, world);
        has_any = true;
    }
    return has_any;
}

void Canopy::refresh(const WorldView& world) {
    const bool has_turned = follow_clock(world);
    if (has_turned) {
        field_.turn_beam(sun_.value().directions, store_.lists(), world);
        for (auto& unshaded : unshaded_sensors_) unshaded[of_beam].clear();
    }
    const bool has_changed = take_in_changes(world) || has_turned;
    if (has_changed) {
        cells_traced_ += field_.trace(world);
        sums_.reset();
        readings_.clear();
    }
    delivery_.deliver(store_, field_, daylight_, has_changed, world);
    store_.forget_empty_plants(world);
}

Radiation::Budget Canopy::budget() const {
    if (!sums_) sums_.emplace(field_.budget(), store_.caught_by_leaves(field_));
    const auto& [cells, leaves] = *sums_;
    const double unit = field_.spacing().area_unit();
    const double first = daylight_.brighten(cells.first_caught) * unit;
    Radiation::Budget budget;
    budget.incoming = settings_.plot ? daylight_.brighten(BySource<double>{1, 1}) * (*settings_.plot)[0] *
                                           (*settings_.plot)[1]
                                     : first;
    budget.leaves = daylight_.absorptance * daylight_.brighten(leaves) * unit;
    if (field_.has_wood())
        budget.wood = std::max(
            daylight_.absorptance * (first + daylight_.brighten(cells.caught_again) * unit) - budget.leaves,
            0.0);
    budget.reflected = daylight_.brighten(cells.leaving.up) * unit;
    budget.ground = std::max(budget.incoming - first, 0.0) + daylight_.brighten(cells.leaving.down) * unit;
    return budget;
}

std::vector<double> Canopy::readings() const {
    for (std::size_t i = readings_.size(); i < settings_.sensors.size(); ++i) {
        const Sensor& sensor = settings_.sensors[i];
        BySource<std::vector<double>>& unshaded = unshaded_sensors_[i];
        for (const std::size_t source : {of_sky, of_beam}) {
            if (unshaded[source].empty()) unshaded[source] = field_.past_obstacles(sensor, source);
        }
        readings_.push_back(field_.on_sensor(sensor, unshaded));
    }
    std::vector<double> values;
    values.reserve(readings_.size());
    for (const BySource<double>& reading : readings_) values.push_back(daylight_.brighten(reading));
    return values;
}

Radiation::Cost Canopy::cost() const {
    return {cells_traced_, field_.grid().id_count() * field_.bytes_in_cell() + field_.grid().bytes(),
            store_.bytes()};
}

}  // namespace meristem::detail::radiation
