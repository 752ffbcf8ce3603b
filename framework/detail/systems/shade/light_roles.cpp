#include <meristem/framework/detail/systems/shade/light_roles.h>

namespace meristem::detail {

LightRoles::LightRoles(const SpeciesModel& species) : by_kind(species.kinds.kinds().size()) {
    species.rules.for_each_id([&](RuleId rule) {
        const auto* request = std::any_cast<LightRequest>(&species.rules[rule].request);
        if (request == nullptr || species.rules[rule].request_kinds.empty()) return;
        if (!(request->opacity >= 0 && request->opacity <= LightRequest::most_opacity))
            throw InvalidInput(species.rules[rule].where, "the opacity is out of range");
        attributes.push_back(request->attribute);
        for (const KindId kind : species.rules[rule].request_kinds) {
            std::vector<LightSensor>& sensors = by_kind[kind].sensors;
            std::erase_if(
                sensors, [&](const LightSensor& earlier) { return earlier.attribute == request->attribute; });
            sensors.push_back({*request, rule});
        }
    });
    for (LightRole& role : by_kind) {
        for (const LightSensor& sensor : role.sensors)
            role.opacity = sensor.opacity > 0 ? sensor.opacity : role.opacity;
    }
}

}  // namespace meristem::detail
