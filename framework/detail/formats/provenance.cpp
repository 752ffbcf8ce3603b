#include <meristem/framework/detail/base/parameters_json.h>
#include <meristem/framework/detail/scene/scene_contents.h>
#include <meristem/framework/exports.h>
#include <meristem/framework/version.h>

#include <nlohmann/json.hpp>

namespace meristem {

Provenance Provenance::of(const World& world) {
    return {.seed = world.settings().seed,
            .dt = world.settings().dt,
            .tick = world.ticks(),
            .time = world.time()};
}

Provenance Provenance::of(const Scene& scene, const World& world) {
    return of(scene, world.ticks(), world.time());
}

Provenance Provenance::of(const Scene& scene, Tick tick, double time) {
    Provenance provenance{
        .seed = scene.settings().seed, .dt = scene.settings().dt, .tick = tick, .time = time};
    provenance.scene = scene.file();
    provenance.title = scene.title();
    provenance.parameters = scene.parameters();
    provenance.species_parameters = scene.species_parameters();
    provenance.preset = detail::SceneContents::of(scene).plain().options.preset;
    provenance.set = detail::SceneContents::of(scene).plain().options.set;
    return provenance;
}

std::string Provenance::json() const {
    using Json = nlohmann::ordered_json;
    Json by_species = Json::object();
    for (const auto& [species, own] : species_parameters) by_species[species] = detail::parameters_json(own);
    const Json all{{"generator", "Meristem " MERISTEM_VERSION},
                   {"scene", scene},
                   {"title", title},
                   {"seed", seed},
                   {"dt", dt},
                   {"tick", tick},
                   {"time", time},
                   {"params", detail::parameters_json(parameters)},
                   {"species_params", by_species},
                   {"preset", preset},
                   {"set", set}};
    return all.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace meristem
