#include <meristem/framework/detail/base/free_memory.h>
#include <meristem/framework/maths.h>
#include <meristem/rules/detail/radiation/memory_check.h>
#include <meristem/rules/detail/radiation/silhouette.h>

#include <fmt/format.h>

#include <cmath>

namespace meristem::detail::radiation {
namespace {

// Asking the system for less than this would take longer than the work.
constexpr double surely_free = 8e6;

}  // namespace

MemoryCheck::MemoryCheck(std::span<const ChunkChange> changes, const LightField& field,
                         const WorldView& world)
    : field_(field) {
    std::size_t count = 0;
    for (const ChunkChange& change : changes) count += change.limbs.size();
    // Odd, or limbs that are born in pairs would all be of one kind.
    const std::size_t stride = (count / (64 + count / 256)) | 1U;
    limbs_for_each_ = static_cast<double>(stride);
    std::size_t number = 0;
    for (const ChunkChange& change : changes) {
        const std::optional<PlantView> plant = world.plant(change.plant);
        for (std::size_t i = 0; plant && i < change.limbs.size(); ++i) {
            if (number++ % stride == 0) add(*plant, change.slot_of(change.limbs[i]));
        }
    }
    if (const VoxelBox& known = field.grid().bounds(); !known.is_empty()) {
        include(field.spacing().centre_of(known.low), 0);
        include(field.spacing().centre_of(known.high), 0);
    }
    const Need need = need_at(field.spacing().sides().y, Guess::least);
    if (count == 0 || !std::isfinite(need.bytes) || need.bytes - held_ < surely_free) return;
    const double room = held_ + static_cast<double>(free_memory());
    if (need.bytes > room || need.cells > CellGrid::most_cells) refuse(room);
}

void MemoryCheck::check_growth() {
    const double growth = bytes_held() - std::exchange(held_, bytes_held());
    if (growth < surely_free) return;
    const auto free = static_cast<double>(free_memory());
    if (2 * growth > free) refuse(held_ + free);
}

void MemoryCheck::add(const PlantView& plant, Slot slot) {
    if (index_of(slot) >= plant.slot_count() || !plant.is_alive(slot)) return;
    const std::size_t first = sample_.parts().size();
    plant.limb(slot).draw(sample_);
    for (const Part& part : std::span(sample_.parts()).subspan(first)) {
        include(plant.tip(slot), part.radius);
        include(plant.tip(plant.parent(slot)), part.radius);
    }
}

void MemoryCheck::include(const Vec3& point, double margin) {
    for (const auto axis : {&Vec3::x, &Vec3::y, &Vec3::z}) {
        low_.*axis = std::min(low_.*axis, point.*axis - margin);
        high_.*axis = std::max(high_.*axis, point.*axis + margin);
    }
}

double MemoryCheck::bytes_held() const {
    return static_cast<double>(field_.grid().id_count() * field_.bytes_in_cell());
}

MemoryCheck::Need MemoryCheck::need_at(double cell, Guess guess) const {
    if (low_.x > high_.x) return {};
    const Spacing& spacing = field_.spacing();
    const auto voxels_along = [&](double Vec3::*axis, std::int32_t period) {
        return std::min(high_.*axis - low_.*axis, period > 0 ? period * spacing.sides().*axis : HUGE_VAL) /
                   cell +
               1;
    };
    const double columns =
        voxels_along(&Vec3::x, spacing.period().x) * voxels_along(&Vec3::z, spacing.period().z);
    const double voxels = columns * voxels_along(&Vec3::y, 0);
    double pieces = 0;
    for (const Part& part : sample_.parts()) {
        const double least = guess == Guess::most || part.length > 2 * cell ? 1 : 0;
        const double wide = std::max(least, 2 * part.radius / cell);
        pieces += limbs_for_each_ * std::max(least, part.length / cell) * wide *
                  (is_flat(part) ? 1 : std::max(wide, 1.0));
    }
    if (guess == Guess::least) pieces /= 2;
    const double finer = spacing.sides().y / cell;
    const double cells =
        std::min(std::max(pieces, static_cast<double>(field_.grid().id_count()) * finer * finer), voxels);
    // A tile's table has an entry for each of its voxels, and the list of tiles half a byte for each column.
    const double tables =
        sizeof(CellId) * std::min(voxels, (guess == Guess::least ? 1 : 256) * cells) + columns / 2;
    return {cells, cells * static_cast<double>(field_.bytes_in_cell()) + pieces * sizeof(Piece) + tables};
}

void MemoryCheck::refuse(double room) const {
    const double cell = field_.spacing().sides().y;
    const auto fits = [&](double side) {
        const Need need = need_at(side, Guess::most);
        return side > cell && need.bytes <= room / 2 && need.cells <= CellGrid::most_cells;
    };
    std::string advice = "use a larger one";
    for (int power = 9; power >= -9; --power) {
        for (const double round : {5, 2, 1}) {
            if (const double side = round * maths::pow(10, power); fits(side))
                advice = fmt::format("a cell of {:g} would fit the plants as they are now", side);
        }
    }
    throw InvalidInput(fmt::format("a cell of {:g} is too fine for the {:.3g} GB of memory that there is; {}",
                                   cell, room / 1e9, advice));
}

}  // namespace meristem::detail::radiation
