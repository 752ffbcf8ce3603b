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
    provenance.preset = detail::SceneContents::of(scene).plain().options.preset;
    provenance.set = detail::SceneContents::of(scene).plain().options.set;
    return provenance;
}

std::string Provenance::json() const {
    using Json = nlohmann::ordered_json;
    Json values = Json::object();
    for (const Parameter& parameter : parameters)
        values[parameter.name] = parameter.choices.empty() && parameter.letters.empty()
                                     ? Json(parameter.value)
                                     : Json(parameter.text());
    const Json all{{"generator", "Meristem " MERISTEM_VERSION},
                   {"scene", scene},
                   {"title", title},
                   {"seed", seed},
                   {"dt", dt},
                   {"tick", tick},
                   {"time", time},
                   {"params", values},
                   {"preset", preset},
                   {"set", set}};
    return all.dump(-1, ' ', true, Json::error_handler_t::replace);
}

}  // namespace meristem
