#include <meristem/framework/detail/base/free_memory.h>
#include <meristem/rules/detail/radiation/memory_check.h>
#include <meristem/rules/detail/radiation/sampling.h>

#include <fmt/format.h>

#include <cmath>

namespace meristem::detail::radiation {
namespace {

/// The limbs that are about to come in, as far as their memory depends on it.
class Arrivals {
public:
    Arrivals(std::span<const ChunkChange> changes, const LightField& field, const WorldView& world)
        : field_(field) {
        std::size_t count = 0;
        for (const ChunkChange& change : changes) count += change.limbs.size();
        // Odd, or limbs that are born in pairs would all be of one kind.
        const std::size_t stride = (count / (64 + count / 256)) | 1U;
        std::size_t number = 0;
        for (const ChunkChange& change : changes) {
            const std::optional<PlantView> plant = world.plant(change.plant);
            for (std::size_t i = 0; plant && i < change.limbs.size(); ++i) {
                if (number++ % stride == 0) add(*plant, change.slot_of(change.limbs[i]));
            }
        }
        limbs_for_each_ = static_cast<double>(stride);
        if (const VoxelBox& known = field.grid().bounds(); !known.is_empty()) {
            include(field.spacing().centre_of(known.low), 0);
            include(field.spacing().centre_of(known.high), 0);
        }
    }

    struct Need {
        double cells = 0.0;
        double bytes = 0.0;
    };

    /// For all plants.
    [[nodiscard]] Need need_at(double cell) const {
        if (low_.x > high_.x) return {};
        const Spacing& spacing = field_.spacing();
        const auto voxels_along = [&](double Vec3::*axis, std::int32_t period) {
            return std::min(high_.*axis - low_.*axis,
                            period > 0 ? period * spacing.sides().*axis : HUGE_VAL) /
                       cell +
                   1;
        };
        const double columns =
            voxels_along(&Vec3::x, spacing.period().x) * voxels_along(&Vec3::z, spacing.period().z);
        const double layers = voxels_along(&Vec3::y, 0);
        double pieces = 0;
        for (const Part& part : sketch_.parts()) pieces += limbs_for_each_ * cells_in(part, cell);
        const double finer = spacing.sides().y / cell;
        const double cells =
            std::min(std::max(pieces, static_cast<double>(field_.grid().id_count()) * finer * finer),
                     columns * layers);
        // A tile's table has an entry for each of its voxels, and the list of tiles about half a byte a
        // column.
        const double tables = sizeof(CellId) * std::min(columns * layers, 256 * cells) + columns / 2;
        return {cells, cells * static_cast<double>(field_.bytes_in_cell() + sizeof(Voxel)) +
                           pieces * sizeof(Piece) + tables};
    }

private:
    void add(const PlantView& plant, Slot slot) {
        if (index_of(slot) >= plant.slot_count() || !plant.is_alive(slot)) return;
        const std::size_t first = sketch_.parts().size();
        plant.limb(slot).draw(sketch_);
        for (const Part& part : std::span(sketch_.parts()).subspan(first)) {
            include(plant.tip(slot), part.radius);
            include(plant.tip(plant.parent(slot)), part.radius);
        }
    }

    void include(const Vec3& point, double margin) {
        for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
            low_.*axis = std::min(low_.*axis, point.*axis - margin);
            high_.*axis = std::max(high_.*axis, point.*axis + margin);
        }
    }

    const LightField& field_;
    Sketch sketch_;
    double limbs_for_each_ = 1.0;
    Vec3 low_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
    Vec3 high_{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

}  // namespace

void check_memory(std::span<const ChunkChange> changes, const LightField& field, const WorldView& world) {
    constexpr double surely_free = 32e6;
    if (changes.empty()) return;
    const Arrivals arrivals(changes, field, world);
    const double cell = field.spacing().sides().y;
    const Arrivals::Need need = arrivals.need_at(cell);
    const auto held = static_cast<double>(field.grid().id_count() * field.bytes_in_cell());
    if (!std::isfinite(need.bytes) || need.bytes - held < surely_free) return;
    const double room = held + static_cast<double>(free_memory());
    const auto fits = [&](const Arrivals::Need& wanted, double share) {
        return wanted.bytes <= share * room && wanted.cells <= share * CellGrid::most_cells;
    };
    if (fits(need, 1)) return;
    // A round number, with room to spare since this is a rough guess.
    double larger = 0;
    for (int step = 3 * static_cast<int>(std::floor(std::log10(cell)));
         larger <= cell || !fits(arrivals.need_at(larger), 0.5); ++step) {
        const int rest = (step % 3 + 3) % 3;
        larger = std::array{1, 2, 5}[static_cast<std::size_t>(rest)] * std::pow(10, (step - rest) / 3);
        if (!std::isfinite(larger)) return;
    }
    throw InvalidInput(fmt::format(
        "a cell of {:g} is too fine: the grid would take about {:.3g} GB, and there is room for {:.3g} GB; "
        "a cell of {:g} would fit the plants as they are now",
        cell, need.bytes / 1e9, std::min(room, need.bytes / need.cells * CellGrid::most_cells) / 1e9,
        larger));
}

}  // namespace meristem::detail::radiation
