#include <meristem/framework/maths.h>
#include <meristem/viewer/detail/workbench/training.h>

#include <numbers>

namespace meristem::detail {
namespace {

/// Lengths are from the plant's foot.
struct ClickedPlace {
    Vec3 base;  ///< Of the limb.
    Vec3 point;
    double plant_height = 0.0;
    double row_bearing = 0.0;
};

// So that a saved event is easy to read and to edit.
double to_three_digits(double value) {
    if (value <= 0) return 0;
    const double steps = std::pow(10.0, 2 - std::floor(std::log10(value)));
    return std::round(value * steps) / steps;
}

using MakeOperation = tending::Operation (*)(const ClickedPlace&);

const std::array<std::pair<const char*, MakeOperation>, 7> trainings{{
    {"Head to a bud",
     [](const ClickedPlace& at) -> tending::Operation {
         return tending::Head{.keep = to_three_digits(distance(at.base, at.point))};
     }},
    {"Thin to the collar", [](const ClickedPlace& /*at*/) -> tending::Operation { return tending::Thin{}; }},
    {"Renew the thickest",
     [](const ClickedPlace& at) -> tending::Operation {
         constexpr double stub_over_height = 0.02;
         return tending::Renew{.stub = to_three_digits(stub_over_height * at.plant_height)};
     }},
    {"Tie down", [](const ClickedPlace& /*at*/) -> tending::Operation { return tending::Tie{}; }},
    {"Tie to a wire",
     [](const ClickedPlace& at) -> tending::Operation {
         return tending::Tie{.wire = to_three_digits(at.point.y), .bearing = at.row_bearing};
     }},
    {"Hedge the row",
     [](const ClickedPlace& at) -> tending::Operation {
         tending::Hedge hedge{.bearing = at.row_bearing};
         hedge.width = to_three_digits(2 * hedge.distance_aside(at.point));
         return hedge;
     }},
    {"Thin the fruit",
     [](const ClickedPlace& /*at*/) -> tending::Operation { return tending::ThinFruit{.share = 0.5}; }},
}};

Vec3 as_point(const osg::Vec3& point) {
    return {point.x(), point.y(), point.z()};
}

std::optional<Vec3> drawn_foot(const PlantDrawable& plant) {
    const auto root = std::ranges::find_if(plant.entries(), [](const PlantDrawable::Entry& limb) {
        return limb.serial != Serial{} && limb.parent == Slot{};
    });
    return root == plant.entries().end() ? std::nullopt : std::optional(as_point(root->base));
}

double bearing_of_row(const WorldSceneGraph& picture, const Vec3& foot) {
    Vec3 to_nearest{1, 0, 0};
    double least = HUGE_VAL;
    for (const PlantDrawable& plant : picture.plants()) {
        const Vec3 way = drawn_foot(plant).value_or(foot) - foot;
        if (const double apart = maths::hypot(way.x, way.z); apart > 0 && apart < least) {
            least = apart;
            to_nearest = way;
        }
    }
    return std::round(maths::atan2(to_nearest.x, -to_nearest.z) * 180 / std::numbers::pi);
}

}  // namespace

std::vector<std::string> training_choices() {
    std::vector<std::string> names;
    names.reserve(trainings.size());
    for (const auto& [name, make] : trainings) names.emplace_back(name);
    return names;
}

TendPlant training_at(const std::string& choice, const WorldSceneGraph& picture, const Hit& hit) {
    const PlantDrawable& plant = picture.plants()[hit.limb.plant];
    const PlantDrawable::Entry& limb = plant.entries()[hit.limb.slot];
    const Vec3 foot = drawn_foot(plant).value_or(Vec3{});
    const Vec3 base = as_point(limb.base) - foot;
    double height = 0;
    for (const PlantDrawable::Entry& next : plant.entries()) {
        if (next.serial != Serial{}) height = std::max(height, next.tip.y() - foot.y);
    }
    const ClickedPlace place{base, base + as_point(limb.tip - limb.base) * hit.along, height,
                             bearing_of_row(picture, foot)};
    const auto* const chosen =
        std::ranges::find_if(trainings, [&](const auto& training) { return choice == training.first; });
    const tending::Operation operation = chosen->second(place);
    const bool is_for_branch = tending::operation_types()[operation.index()].is_for_branch;
    return {{hit.limb.plant, is_for_branch ? hit.limb.serial : Serial{}}, operation};
}

}  // namespace meristem::detail
