#pragma once

#include <meristem/framework/detail/base/cell_grid.h>
#include <meristem/framework/detail/engine/plant_headers.h>

#include <map>
#include <vector>

namespace meristem::detail {

/// Finds living plants by where they stand. It makes a grid for each size of search that it is asked for, so
/// a world without seeds or flights has none.
class PlantFinder {
public:
    explicit PlantFinder(const PlantHeaders& headers) : headers_(headers) {}

    /// After its header has been added, or marked.
    void note_living(PlantId plant);
    void note_death();

    /// It changes whenever a plant comes or goes.
    [[nodiscard]] std::size_t version() const { return version_; }
    /// True only if no plant is further from the place than this.
    [[nodiscard]] bool are_all_within(const Vec3& place, double range) const;
    /// In the order of their ids.
    [[nodiscard]] std::vector<PlantId> living();
    [[nodiscard]] std::vector<PlantId> within(const Vec3& place, double range);
    /// Whether no plant stands nearer than this, seen from above.
    [[nodiscard]] bool has_room(const Vec3& place, double clearance);

private:
    template <class Visit>
    void for_each_near(const Vec3& place, double reach, Visit visit);
    void drop_dead();

    const PlantHeaders& headers_;
    /// Both hold some that have died.
    std::vector<PlantId> plants_;
    std::map<int, CellGrid<PlantId>> grids_;  ///< By the logarithm of their cells' side.
    std::size_t dead_ = 0;
    std::size_t version_ = 0;
    /// A box around all that have ever stood.
    Vec3 low_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high_{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

}  // namespace meristem::detail
