#pragma once

#include <meristem/framework/detail/engine/plant_state.h>

#include <map>
#include <string>
#include <vector>

namespace meristem::detail {

struct SceneContents;

/// The user's own columns from a scene's files of plants, such as ids and treatments.
class PlantLabels {
public:
    /// Null for a world that came from no scene.
    explicit PlantLabels(const SceneContents* scene);

    /// As the files spell them.
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    /// Its cells in those columns as CSV, each after a comma. They are empty for a plant that no file lists.
    [[nodiscard]] std::string cells_of(const PlantState& plant) const;

private:
    std::vector<std::string> names_;
    /// By the plant's random key, which tells it from all others in any process, and after any resume.
    std::map<std::uint64_t, std::vector<std::string>> rows_;
};

}  // namespace meristem::detail
