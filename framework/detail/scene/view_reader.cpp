#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/view_reader.h>

#include <algorithm>

namespace meristem::detail {
namespace {

std::optional<Camera> read_camera(const Node& view, const Parameters& parameters) {
    const Node* field = view.find("field_of_view");
    if (view.find("eye") == nullptr && view.find("target") == nullptr && field == nullptr)
        return std::nullopt;
    Camera camera{point(view.require("eye", "a view with a camera"), parameters),
                  point(view.require("target", "a view with a camera"), parameters)};
    at_place(view.where, [&] { camera.check(); });
    if (field == nullptr) return camera;
    camera.field_of_view = number(*field, parameters);
    at_place(field->where, [&] { camera.check(); });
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
                                     {"wind", &lighting.wind},
                                     {"metre", &lighting.setting.metre}}) {
        const Node* given = view.find(key);
        if (given == nullptr) continue;
        *value = number(*given, parameters);
        at_place(given->where, [&] { lighting.check(); });
    }
    if (const Node* ground = view.find("ground"))
        lighting.setting.ground =
            static_cast<appearance::Ground>(place_among_choices(*ground, Syntax::view, "ground"));
    if (const Node* cutaway = view.find("cutaway"))
        lighting.setting.cutaway = number(*cutaway, parameters) != 0;
    if (const Node* figure = view.find("figure")) lighting.setting.figure = number(*figure, parameters) != 0;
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
