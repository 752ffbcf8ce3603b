#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/level_of_detail.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// In pixels: across a piece of mean area, and of a trunk's radius.
constexpr double least_piece_as_geometry = 3;
constexpr double visible_trunk = 2;
constexpr double wide_trunk = 8;
// In radii of a plant's bounds.
constexpr double near_reach = 3.5;

double pixel_on(const PlantDrawable& figure, const Lens& lens) {
    const double radius = figure.bounds().radius();
    return std::max((lens.viewpoint.eye() - figure.bounds().center()).length() - radius / 2, radius / 4) *
           lens.pixel_size();
}

std::size_t pieces_afforded(Quality quality) {
    if (quality == Quality::low) return most_pieces_as_geometry / 4;
    return quality == Quality::high ? 4 * most_pieces_as_geometry : most_pieces_as_geometry;
}

}  // namespace

std::vector<DrawingChoice> choose_treatments(std::span<const PlantDrawable* const> figures, const Lens& lens,
                                             const FrameSettings& settings) {
    if (settings.full_detail) return {figures.size(), {Solid::all}};
    std::vector<std::pair<double, std::size_t>> by_size;
    std::size_t in_sight = 0;
    for (std::size_t i = 0; i < figures.size(); ++i) {
        if (figures[i]->piece_count() == 0 || !lens.sees(figures[i]->bounds())) continue;
        by_size.emplace_back(std::fmax(figures[i]->piece_size() / pixel_on(*figures[i], lens), 0), i);
        in_sight += figures[i]->piece_count();
    }
    std::ranges::sort(by_size, std::greater<>());

    const std::size_t afforded = pieces_afforded(settings.quality);
    const bool has_few = in_sight <= std::min(afforded, most_pieces_as_geometry);
    std::vector<DrawingChoice> treatments(figures.size());
    std::size_t so_far = 0;
    for (const auto& [size, i] : by_size) {
        const PlantDrawable& figure = *figures[i];
        const double away = (lens.viewpoint.eye() - figure.foot()).length();
        const double trunk = figure.trunk_radius() / (away * lens.pixel_size());
        const bool is_worth_it =
            size >= least_piece_as_geometry || (settings.quality == Quality::high && trunk >= wide_trunk);
        if (has_few || (is_worth_it && so_far + figure.piece_count() <= afforded) ||
            !Impostors::is_far_enough(figure, lens.viewpoint.eye())) {
            treatments[i] = {Solid::all};
            so_far += figure.piece_count();
            continue;
        }
        const double reach =
            near_reach * figure.bounds().radius() / (settings.quality == Quality::low ? 2 : 1);
        const bool keeps_trunk = figure.tally().stout_pieces > 0 &&
                                 (trunk >= wide_trunk || (trunk >= visible_trunk && away < reach));
        treatments[i] = {keeps_trunk ? Solid::stout_wood : Solid::none, true};
    }
    return treatments;
}

}  // namespace meristem::detail
