#include <meristem/framework/detail/base/csv_cell.h>
#include <meristem/framework/detail/scene/plant_labels.h>
#include <meristem/framework/detail/scene/scene_contents.h>

#include <algorithm>

namespace meristem::detail {

PlantLabels::PlantLabels(const SceneContents* scene) {
    const auto has_labels = [](const Planting& planting) { return !planting.labels().empty(); };
    if (scene == nullptr || std::ranges::none_of(scene->plantings, has_labels)) return;
    const std::vector<std::vector<std::uint64_t>> keys = scene->survey().random_keys;
    for (std::size_t entry = 0; entry < keys.size(); ++entry) {
        for (const auto& [name, cells] : scene->plantings[entry].labels()) {
            const auto place = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
            if (place == names_.size()) names_.push_back(name);
            for (std::size_t row = 0; row < cells.size(); ++row) {
                std::vector<std::string>& own = rows_[keys[entry][row]];
                own.resize(names_.size());
                own[place] = cells[row];
            }
        }
    }
}

std::string PlantLabels::cells_of(const PlantState& plant) const {
    const auto row = rows_.find(plant.random_key());
    std::string text;
    for (std::size_t i = 0; i < names_.size(); ++i)
        text += "," + (row != rows_.end() && i < row->second.size() ? value_cell(row->second[i]) : "");
    return text;
}

}  // namespace meristem::detail
