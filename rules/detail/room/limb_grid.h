#pragma once

#include <meristem/framework/plant_view.h>

#include <array>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace meristem::detail {

/// A limb as a cylinder with rounded ends.
struct Rod {
    PlantId plant{};
    Slot slot{};  ///< The ground stands for no limb.
    Vec3 base{};
    Vec3 tip{};
    double radius = 0.0;

    [[nodiscard]] static Rod of(const PlantView& plant, Slot slot);
    /// Negative inside.
    [[nodiscard]] double distance_from(const Vec3& point) const;
};

/// Whether the way along the plant, from the tip of one limb to the nearer end of another, is at most so
/// long. The ground's tip is the plant's foot.
[[nodiscard]] bool is_kin(const PlantView& plant, Slot from, Slot other, double longest);

/// The limbs of all plants, in cubic cells. Nothing that it tells depends on the order in which they came.
class LimbGrid {
public:
    explicit LimbGrid(double reach) : side_(reach) {}

    /// Takes the limbs as they now are, or as gone.
    void update(const PlantView& plant, std::span<const Slot> slots);
    /// In place of any that it has for that limb. Throws InvalidInput if it spans too many cells.
    void put(const Rod& rod);
    void remove(PlantId plant, Slot slot);

    /// Visits all that come within the distance, some of them several times, and some others.
    template <class Visit>
    void for_each_near(const Vec3& point, double distance, Visit visit) const {
        for_each_cell(point, point, distance, [&](const Cell& cell) {
            const auto found = cells_.find(cell);
            if (found == cells_.end()) return;
            for (const Rod& rod : found->second) visit(rod);
        });
    }

    /// The limbs whose tips may be within the reach of any that has come or gone since the last call, by
    /// plant and slot.
    [[nodiscard]] std::vector<Rod> take_tips_near_changes();

private:
    using Cell = std::array<std::int64_t, 3>;
    struct CellHash {
        std::size_t operator()(const Cell& cell) const;
    };

    [[nodiscard]] Cell cell_of(const Vec3& point) const;
    /// The corners of the cells that the box around both points touches.
    [[nodiscard]] std::pair<Cell, Cell> cells_around(const Vec3& a, const Vec3& b, double margin) const;
    template <class Visit>
    void for_each_cell(const Vec3& a, const Vec3& b, double margin, Visit visit) const {
        const auto [low, high] = cells_around(a, b, margin);
        for (Cell cell = low; cell[0] <= high[0]; ++cell[0]) {
            for (cell[1] = low[1]; cell[1] <= high[1]; ++cell[1]) {
                for (cell[2] = low[2]; cell[2] <= high[2]; ++cell[2]) visit(cell);
            }
        }
    }
    [[nodiscard]] std::vector<Cell> cells_of(const Rod& rod) const;

    double side_;
    std::unordered_map<Cell, std::vector<Rod>, CellHash> cells_;
    std::map<std::pair<PlantId, Slot>, Rod> rods_;
    std::unordered_set<Cell, CellHash> changed_;
};

}  // namespace meristem::detail
