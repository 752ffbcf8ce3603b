#include <meristem/framework/detail/base/names.h>
#include <meristem/rules/productions/detail/cpfg/view_file.h>

#include <fmt/format.h>

#include <cmath>

namespace meristem::detail::productions::cpfg {
namespace {

// These set up cpfg's own camera, lights and output, or name things that only a refused module can use.
const std::vector<std::string>& presentation_keys() {
    static const std::vector<std::string> keys{"viewpoint",
                                               "view reference point",
                                               "twist",
                                               "projection",
                                               "front distance",
                                               "back distance",
                                               "scale factor",
                                               "z buffer",
                                               "cue range",
                                               "shade mode",
                                               "light direction",
                                               "diffuse reflection",
                                               "surface ambient",
                                               "surface diffuse",
                                               "box",
                                               "background color",
                                               "ambient light",
                                               "font",
                                               "winfont",
                                               "polygonization level",
                                               "light",
                                               "texture",
                                               "render mode",
                                               "tapered lines",
                                               "contour sides",
                                               "contour",
                                               "viewing angle",
                                               "background scene",
                                               "twist of cylinders",
                                               "interpretation step",
                                               "rayshade objects",
                                               "rayshade scale",
                                               "environment display",
                                               "curve",
                                               "antialiasing",
                                               "min zoom",
                                               "max zoom",
                                               "generate on view change",
                                               "concave polygons",
                                               "shadow map",
                                               "PS linecap"};
    return keys;
}

class ViewReader {
public:
    explicit ViewReader(SceneStore& files) : files_(files) {}

    void read(const SourceLine& line) {
        Scanner scanner(line);
        const Location where = scanner.where();
        const std::size_t colon = scanner.rest().find(':');
        if (colon == std::string_view::npos) scanner.fail_expecting("a setting, as 'NAME: VALUE'");
        const std::string key(scanner.take(colon));
        scanner.expect(":");
        if (read_number(key, scanner) || read_style(key, scanner) || read_files(key, scanner) ||
            std::ranges::count(presentation_keys(), key) > 0)
            return;
        if (key == "line" || key == "tsurface" || key == "blob")
            throw InvalidInput(where, fmt::format("'{}:' is not supported", key));
        std::vector<std::string> known = presentation_keys();
        for (const auto& [name, value] : numbers()) known.emplace_back(name);
        known.insert(known.end(), {"angle factor", "initial line width", "line style", "tropism", "torque",
                                   "tropism direction", "surface", "function", "function set"});
        throw InvalidInput(where, unknown_name("view setting", key, known));
    }

    View view;

private:
    std::array<std::pair<std::string_view, double*>, 8> numbers() {
        DrawingStyle& style = view.style;
        return {{{"angle increment", &style.angle},
                 {"initial color", &style.colour},
                 {"color increment", &style.colour_step},
                 {"line width increment", &style.width_step},
                 {"initial scale", &style.scale},
                 {"scale multiplier", &style.scale_step},
                 {"initial elasticity", &style.sag.elasticity},
                 {"elasticity increment", &style.sag.elasticity_step}}};
    }

    bool read_number(const std::string& key, Scanner& scanner) {
        for (const auto& [name, value] : numbers()) {
            if (name != key) continue;
            *value = scanner.signed_number();
            return true;
        }
        return false;
    }

    static Vec3 read_direction(Scanner& scanner) {
        std::array<double, 3> parts{};
        for (double& part : parts) {
            part = scanner.signed_number();
            scanner.accept(",");
        }
        return unit({parts[0], parts[1], parts[2]});
    }

    bool read_style(const std::string& key, Scanner& scanner) {
        DrawingStyle& style = view.style;
        if (key == "angle factor") {
            style.angle = 360 / scanner.signed_number();
            if (!std::isfinite(style.angle)) scanner.fail("the angle factor cannot be 0");
        } else if (key == "initial line width") {
            style.width = std::max(scanner.signed_number(), 0.0);
            style.in_pixels = scanner.sees("p");
        } else if (key == "line style") {
            style.in_pixels = scanner.sees("pixel");
        } else if (key == "interpretation past %") {
            style.draws_past_cut = scanner.sees("on");
        } else if (key == "tropism direction") {
            style.sag.direction = read_direction(scanner);
        } else if (key == "tropism" || key == "torque") {
            read_tropism(scanner, {.direction = {}, .is_torque = key == "torque"});
        } else {
            return false;
        }
        return true;
    }

    void read_tropism(Scanner& scanner, Pull pull) {
        if (view.style.pulls.size() == most_pulls)
            scanner.fail(fmt::format("there can be at most {} tropisms", most_pulls));
        while (!scanner.is_at_end()) {
            if (std::string_view("TIAES").find(scanner.rest().front()) == std::string_view::npos)
                scanner.fail_expecting("T:, I:, A:, E: or S:");
            const char part = scanner.name().front();
            scanner.accept(":");
            if (part == 'T') pull.direction = read_direction(scanner);
            if (part == 'I') pull.direction = pull.direction * std::clamp(scanner.signed_number(), -1.0, 1.0);
            if (part == 'A') pull.angle = scanner.signed_number();
            if (part == 'E') pull.elasticity = scanner.signed_number();
            if (part == 'S') pull.elasticity_step = scanner.signed_number();
        }
        if (pull.direction == Vec3{}) scanner.fail("a tropism needs a direction, as T: X Y Z");
        view.style.pulls.push_back(pull);
    }

    const StoredFile& named_file(Scanner& scanner) {
        const Location where = scanner.where();
        if (scanner.is_at_end()) scanner.fail_expecting("a file's name");
        return files_.fetch(Node::of_text(std::string(scanner.field()), where), SceneStore::Use::model);
    }

    bool read_files(const std::string& key, Scanner& scanner) {
        const auto count = [&] { return static_cast<int>(std::min(scanner.number().value_or(0), 10'000.0)); };
        if (key == "surface") {
            const std::string name = "~" + std::string(scanner.character());
            const StoredFile& file = named_file(scanner);
            const double size = scanner.signed_number();
            const int rows = count();
            const int columns = count();
            view.style.surfaces[name] =
                read_surface_file(file, size > 0 ? size : 1, columns > 0 ? rows : 0, columns);
            return true;
        }
        if (key != "function" && key != "function set") return false;
        const StoredFile& file = named_file(scanner);
        if (key == "function set") view.curves.clear();
        view.names_curves = view.names_curves || key == "function set";
        std::ranges::move(read_curves(file, count()), std::back_inserter(view.curves));
        return true;
    }

    SceneStore& files_;
};

}  // namespace

View read_view_file(const std::vector<SourceLine>& lines, SceneStore& files) {
    ViewReader reader(files);
    for (const SourceLine& line : lines) {
        if (!line.is_blank()) reader.read(line);
    }
    return std::move(reader.view);
}

}  // namespace meristem::detail::productions::cpfg
