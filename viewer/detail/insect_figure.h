#pragma once

#include <meristem/viewer/detail/plant_drawable.h>

#include <map>

namespace meristem::detail {

/// All insects as one figure. Each sits on its limb's surface as that is drawn.
class InsectFigure {
public:
    /// After the plants have taken the update. False if there neither are nor were any insects.
    bool apply(const SceneGraphUpdate& update, const IdVector<PlantId, PlantDrawable>& plants, float stamp);

    [[nodiscard]] PlantDrawable& figure() { return figure_; }
    [[nodiscard]] const PlantDrawable& figure() const { return figure_; }

private:
    void give_slots(std::span<const InsectId> ids, PlantUpdate& insects);

    PlantDrawable figure_;
    std::map<InsectId, Slot> slots_;
    std::vector<Slot> free_slots_;
};

}  // namespace meristem::detail
