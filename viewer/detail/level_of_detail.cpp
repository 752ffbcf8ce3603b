#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/level_of_detail.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr std::size_t most_fine_pieces = 60'000;

// In pixels, across a piece of mean area.
constexpr double least_fine_size = 10;
constexpr double least_medium_size = 3;

double apparent_piece_size(const PlantDrawable& figure, const Lens& lens) {
    const double radius = figure.bounds().radius();
    const double distance =
        std::max((lens.viewpoint.eye() - figure.bounds().center()).length() - radius / 2, radius / 4);
    return std::fmax(figure.piece_size() / (distance * lens.pixel_size()), 0);
}

}  // namespace

std::vector<DrawingChoice> choose_treatments(std::span<const PlantDrawable* const> figures, const Lens& lens,
                                             const FrameSettings& settings) {
    const bool full_detail = settings.full_detail;
    const std::size_t weight = settings.quality == Quality::low ? 4 : 1;
    std::vector<std::pair<double, std::size_t>> by_size;
    std::size_t in_sight = 0;
    for (std::size_t i = 0; i < figures.size(); ++i) {
        if (figures[i]->piece_count() == 0 || !(full_detail || lens.sees(figures[i]->bounds()))) continue;
        by_size.emplace_back(apparent_piece_size(*figures[i], lens), i);
        in_sight += weight * figures[i]->piece_count();
    }
    std::ranges::sort(by_size, std::greater<>());

    std::vector<DrawingChoice> treatments(figures.size());
    std::size_t so_far = 0;
    for (const auto& [size, i] : by_size) {
        so_far += weight * figures[i]->piece_count();
        const bool can_afford = full_detail || so_far <= most_pieces_as_geometry;
        if (size >= least_fine_size && (full_detail || so_far <= most_fine_pieces)) {
            treatments[i].detail = Detail::fine;
        } else if (in_sight <= most_pieces_as_geometry || (size >= least_medium_size && can_afford)) {
            treatments[i].detail = Detail::medium;
        } else if (full_detail || !Impostors::is_far_enough(*figures[i], lens.viewpoint.eye())) {
            treatments[i].detail = Detail::coarse;
        } else {
            treatments[i].is_impostor = true;
        }
    }
    return treatments;
}

}  // namespace meristem::detail
