#include <meristem/framework/detail/base/counted.h>
#include <meristem/viewer/detail/workbench/tools.h>
#include <meristem/viewer/detail/workbench/training.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

std::vector<WorldPart> tinted(std::vector<WorldPart> pieces, const osg::Vec3& colour) {
    for (WorldPart& piece : pieces) {
        piece.colour = colour;
        if (piece.form != Form::tube) continue;
        piece.surface = {};
        piece.shape.z() = 0;
    }
    return pieces;
}

bool is_same_ray(const std::optional<Ray>& a, const std::optional<Ray>& b) {
    return a && b ? a->origin == b->origin && a->direction == b->direction : !a && !b;
}

}  // namespace

std::vector<std::string> Tools::choices() const {
    const Scene& scene = *bench_.status().version;
    std::vector<std::string> names;
    if (tool == Tool::insect) {
        for (const InsectSpecies& insect : scene.all_insects()) names.push_back(insect.name());
    } else if (tool == Tool::train) {
        names = training_choices();
    } else if (tool == Tool::plant) {
        // Those that are planted already come first.
        for (const RuleTally& rule : bench_.status().rules) names.push_back(rule.species);
        for (const Species& species : scene.all_species()) {
            if (species.can_be_planted()) names.push_back(species.name());
        }
    }
    std::set<std::string> listed;
    std::erase_if(names, [&](const std::string& name) { return !listed.insert(name).second; });
    return names;
}

std::string Tools::choice() const {
    const std::vector<std::string> names = choices();
    const auto chosen = chosen_.find(tool);
    if (chosen != chosen_.end() && std::ranges::find(names, chosen->second) != names.end())
        return chosen->second;
    return names.empty() ? "" : names.front();
}

std::vector<WorldPart> Tools::marks_under_pointer() {
    prospect_.clear();
    if (ground_) {
        prospect_ = fmt::format("Plant {} at {:.3g}, {:.3g}", choice(), ground_->x, ground_->z);
        return {WorldPart({.base = *ground_,
                           .length = 36 * pixel_there_,
                           .radius = 2 * pixel_there_,
                           .colour = {1, 1, 1}})};
    }
    if (!hit_) return {};
    if (tool == Tool::shears) {
        Cutting cutting = what_would_fall(bench_.picture(), *hit_);
        prospect_ = cutting.limbs == 0 ? "Shorten it" : "Cut off " + counted(cutting.limbs, "limb");
        return tinted(std::move(cutting.pieces), {1, 0.25F, 0.15F});
    }
    if (tool == Tool::inspect) return {};
    prospect_ = tool == Tool::train ? choice() : "Place " + choice();
    return tinted(pieces_of(bench_.picture(), hit_->limb), {1, 0.85F, 0.2F});
}

bool Tools::point(const std::optional<Ray>& ray, bool picture_changed) {
    const bool has_news = picture_changed || marked_tool_ != tool || marked_selection_ != bench_.selection();
    if (is_same_ray(std::exchange(ray_, ray), ray) && !has_news) return false;
    const WorldSceneGraph& picture = bench_.picture();
    const bool is_planting = ray && tool == Tool::plant && !choice().empty();
    const auto hit = ray && tool != Tool::plant && tool != Tool::inspect ? pick(picture, *ray) : std::nullopt;
    const double reach = 20 * (bench_.orbit.viewpoint().distance + or_unit_box(picture.bounds()).radius());
    const auto spot = is_planting ? pick_ground(picture.terrain(), *ray, reach) : std::nullopt;
    if (hit == hit_ && spot == ground_ && !has_news) return false;
    hit_ = hit;
    ground_ = spot;
    if (spot) pixel_there_ = ray->pixel_size * (osg::Vec3d(to_float(*spot)) - ray->origin).length();
    marked_tool_ = tool;
    marked_selection_ = bench_.selection();

    std::vector<WorldPart> marks = marks_under_pointer();
    if (marked_selection_ && tool == Tool::inspect)
        marks = tinted(pieces_of(picture, *marked_selection_), {0.1F, 0.85F, 1});
    if (!std::exchange(has_marks_, !marks.empty()) && !has_marks_) return false;
    bench_.picture().set_marks(std::move(marks));
    return true;
}

void Tools::click() {
    if (tool == Tool::inspect && ray_) {
        const std::optional<Hit> hit = pick(bench_.picture(), *ray_);
        bench_.select(hit ? std::optional(hit->limb) : std::nullopt);
    } else if (tool == Tool::plant && ground_) {
        const double steps = std::pow(10.0, std::ceil(-std::log10(pixel_there_)));
        bench_.act(AddPlant{
            choice(), {std::round(ground_->x * steps) / steps, 0, std::round(ground_->z * steps) / steps}});
    } else if (hit_ && !bench_.status().goal) {
        const LimbNumber limb{hit_->limb.plant, hit_->limb.serial};
        if (tool == Tool::train) return bench_.act(training_at(choice(), bench_.picture(), *hit_));
        bench_.act(tool == Tool::shears ? EventAction(CutLimb{limb, hit_->along})
                                        : PlaceInsect{choice(), limb, hit_->along});
    }
}

}  // namespace meristem::detail
