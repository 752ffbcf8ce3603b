#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/sections.h>
#include <meristem/framework/detail/scene/view_reader.h>

#include <algorithm>

namespace meristem::detail {
namespace {

std::optional<Camera> read_camera(const Node& view, const Parameters& parameters) {
    if (view.find("eye") == nullptr && view.find("target") == nullptr) return std::nullopt;
    const Camera camera{point(view.require("eye", "a view with a camera"), parameters),
                        point(view.require("target", "a view with a camera"), parameters)};
    at_place(view.where, [&] { camera.check(); });
    return camera;
}

std::string read_colour_by(const Node& view, const std::vector<Species>& all) {
    const Node* name = view.find("color_by") != nullptr ? view.find("color_by") : view.find("colour_by");
    if (name == nullptr) return "";
    std::vector<std::string> names{"age", "level", "order"};
    for (const Species& species : all) {
        std::ranges::copy(SpeciesModel::of(species)->kinds.public_attribute_names(),
                          std::back_inserter(names));
    }
    if (std::ranges::find(names, name->text("the name of an attribute")) == names.end()) {
        name->fail(unknown_name("attribute", name->scalar, names));
    }
    return name->scalar;
}

Lighting read_lighting(const Node& view, const Parameters& parameters) {
    Lighting lighting;
    for (const auto& [key, value] : {std::pair{"hour", &lighting.hour},
                                     {"day", &lighting.day},
                                     {"bearing", &lighting.bearing},
                                     {"haze", &lighting.haze},
                                     {"wind", &lighting.wind}}) {
        const Node* given = view.find(key);
        if (given == nullptr) continue;
        *value = number(*given, parameters);
        at_place(given->where, [&] { lighting.check(); });
    }
    return lighting;
}

}  // namespace

void read_view(const Node& view, const Parameters& parameters, SceneContents& scene) {
    check_keys(view, Syntax::view);
    scene.colour_by = read_colour_by(view, scene.species);
    scene.camera = read_camera(view, parameters);
    scene.lighting = read_lighting(view, parameters);
}

}  // namespace meristem::detail
