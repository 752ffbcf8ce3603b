#include <meristem/rules/detail/radiation/settings.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail::radiation {
namespace {

/// What is wrong with one key's value.
struct Complaint {
    const char* key;
    std::string cause;
};
using Verdict = std::optional<Complaint>;

Verdict unless_within(const char* key, double value, double least, double most) {
    if (value >= least && value <= most) return std::nullopt;
    return Complaint{key, fmt::format("{} must be from {} to {}, but is {}", key, least, most, value)};
}

Verdict unless_size(const char* key, double value) {
    if (value >= 1e-9 && value <= 1e9) return std::nullopt;
    return Complaint{key,
                     fmt::format("{} must be a positive length, from 1e-9 to 1e9, but is {}", key, value)};
}

Verdict judge(const BeamSettings& beam) {
    if (auto complaint = unless_within("zenith", beam.zenith.value_or(0), 0, 89)) return complaint;
    if (auto complaint = unless_within("azimuth", beam.azimuth, -360, 360)) return complaint;
    return unless_within("directions", beam.directions, 1, 256);
}

Verdict judge(const SkySettings& sky) {
    return unless_within("directions", sky.directions, 8, 512);
}

Verdict judge(const LeafOptics& leaves) {
    if (auto complaint = unless_within("reflect", leaves.reflect, 0, 1)) return complaint;
    if (auto complaint = unless_within("transmit", leaves.transmit, 0, 1)) return complaint;
    if (leaves.reflect + leaves.transmit <= 1 + 1e-12) return std::nullopt;
    return Complaint{"transmit",
                     "leaves cannot reflect and transmit more than all the light that meets them"};
}

Verdict judge(const Sensor& sensor) {
    if (sensor.name == interception_name ||
        std::ranges::any_of(budget_parts, [&](const auto& part) { return sensor.name == part.first; }))
        return Complaint{
            "at",
            fmt::format("'radiation.{}' is already a measure; give this sensor another name", sensor.name)};
    if (!(norm(sensor.facing) > 0 && std::isfinite(norm(sensor.facing))))
        return Complaint{"facing", "facing must be a direction, such as [0, 1, 0]"};
    return std::nullopt;
}

Verdict judge(const RadiationSettings& settings) {
    if (auto complaint = unless_size("cell", settings.cell)) return complaint;
    if (!settings.plot) return std::nullopt;
    for (const double side : *settings.plot) {
        if (auto complaint = unless_size("plot", side)) return complaint;
    }
    return std::nullopt;
}

template <class Section>
Section accepted(Section section, const RuleSettings& source) {
    if (const Verdict complaint = judge(section)) source.reject(complaint->key, complaint->cause);
    return section;
}

Brightness read_light(const RuleSettings& section) {
    if (!section.has("light")) return {};
    section.check_range("light");
    return section.over_time("light");
}

BeamSettings read_beam(const RuleSettings& section) {
    BeamSettings beam{read_light(section)};
    if (section.has("zenith")) beam.zenith = section.number("zenith");
    if (section.has("azimuth") && !beam.zenith)
        section.reject("azimuth", "an azimuth needs a 'zenith' too; with neither, the beam follows the sun");
    if (section.has("azimuth")) beam.azimuth = section.number("azimuth");
    if (section.has("directions")) beam.directions = section.whole_number("directions");
    return accepted(beam, section);
}

SkySettings read_sky(const RuleSettings& section) {
    SkySettings sky{read_light(section)};
    if (section.has("pattern"))
        sky.pattern = static_cast<SkyPattern>(section.choice("pattern", {"overcast", "uniform"}));
    if (section.has("directions")) sky.directions = section.whole_number("directions");
    return accepted(sky, section);
}

LeafOptics read_optics(const RuleSettings& section) {
    const auto share = [&](const char* key) { return section.has(key) ? section.number(key) : 0; };
    return accepted(LeafOptics{share("reflect"), share("transmit")}, section);
}

Sensor read_sensor(const std::string& name, const RuleSettings& section) {
    Sensor sensor{name, section.point("at")};
    if (section.has("facing")) sensor.facing = section.point("facing");
    return accepted(sensor, section);
}

}  // namespace

RadiationSettings read_settings(const RuleSettings& settings) {
    RadiationSettings read;
    if (settings.has("cell")) read.cell = settings.number("cell");
    if (settings.has("plot")) {
        const std::vector<double> sides = settings.numbers("plot");
        if (sides.size() > 2) settings.reject("plot", "expected a side, or [along x, along z]");
        if (sides != std::vector{0.0}) read.plot = {sides.front(), sides.back()};
    }
    const auto section = [&](const char* key, const std::vector<RuleKey>& keys, const auto& visit) {
        if (settings.has(key)) settings.in_section(key, keys, visit);
    };
    section("beam", {{"light", ""}, {"zenith", ""}, {"azimuth", ""}, {"directions", ""}},
            [&](const RuleSettings& own) { read.beam = read_beam(own); });
    section("sky", {{"light", ""}, {"pattern", ""}, {"directions", ""}},
            [&](const RuleSettings& own) { read.sky = read_sky(own); });
    section("leaves", {{"reflect", ""}, {"transmit", ""}},
            [&](const RuleSettings& own) { read.leaves = read_optics(own); });
    read.shapes = settings.shapes("shapes");
    if (settings.has("sensors")) {
        settings.for_each_section("sensors", {{"at", ""}, {"facing", ""}},
                                  [&](const std::string& name, const RuleSettings& own) {
                                      read.sensors.push_back(read_sensor(name, own));
                                  });
    }
    return accepted(std::move(read), settings);
}

void check(const RadiationSettings& settings) {
    std::vector<Verdict> verdicts{judge(settings), judge(settings.leaves)};
    if (settings.beam) verdicts.push_back(judge(*settings.beam));
    if (settings.sky) verdicts.push_back(judge(*settings.sky));
    for (const Sensor& sensor : settings.sensors) verdicts.push_back(judge(sensor));
    for (const Verdict& complaint : verdicts) {
        if (complaint) throw InvalidInput(complaint->cause);
    }
}

}  // namespace meristem::detail::radiation
