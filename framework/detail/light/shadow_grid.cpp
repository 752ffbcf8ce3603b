#include <meristem/framework/detail/light/shadow_grid.h>
#include <meristem/framework/detail/plant/plant_state.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

constexpr double full_light = 1 << 24;
constexpr int deepest = 32;

}  // namespace

ShadowGrid::ShadowGrid(const LightSettings& settings) : cell_(settings.cell) {
    if (!(settings.cell > 0 && std::isfinite(settings.cell)))
        throw InvalidInput("the light's cell must be a positive size");
    if (settings.depth < 0 || settings.depth > deepest)
        throw InvalidInput("the light's depth must be from 0 to 32");
    if (!(settings.shade >= 0 && settings.shade <= 1))
        throw InvalidInput("the light's shade must be from 0 to 1");
    if (!(settings.falloff >= 1)) throw InvalidInput("the light's falloff must be at least 1");
    for (int layer = 0; layer <= settings.depth; ++layer) {
        layers_.push_back(std::llround(full_light * settings.shade * std::pow(settings.falloff, -layer)));
    }
}

std::size_t ShadowGrid::VoxelHash::operator()(const Voxel& voxel) const {
    std::size_t hash = 0;
    for (const std::int32_t part : voxel)
        hash = (hash + static_cast<std::uint32_t>(part)) * 0x9e3779b97f4a7c15;
    return hash;
}

// Voxels are centred on whole multiples of the cell, where plants tend to stand: rounding errors in a pose
// then do not pick the voxel.
ShadowGrid::Voxel ShadowGrid::voxel_of(const Vec3& point) const {
    const auto index = [this](double value) {
        return static_cast<std::int32_t>(std::clamp(std::floor(value / cell_ + 0.5), -1e9, 1e9));
    };
    return {index(point.x), index(point.y), index(point.z)};
}

ShadowGrid::Voxel ShadowGrid::brick_of(const Voxel& voxel) {
    return {voxel[0] & -brick_side, voxel[1] & -brick_side, voxel[2] & -brick_side};
}

std::size_t ShadowGrid::place_in_brick(const Voxel& voxel) {
    const auto within = [&](std::size_t axis) {
        return static_cast<std::size_t>(voxel[axis] & (brick_side - 1));
    };
    return (within(1) * brick_side + within(2)) * brick_side + within(0);
}

ShadowGrid::Brick& ShadowGrid::touch(const Voxel& voxel) {
    Brick& brick = bricks_[brick_of(voxel)];
    if (!std::exchange(brick.is_dirty, true)) dirty_.push_back(&brick);
    return brick;
}

// Each layer is a square, done one brick's share at a time.
void ShadowGrid::cast(const Voxel& from, std::int64_t sign) {
    const auto next_brick = [](std::int32_t index) { return (index & -brick_side) + brick_side; };
    for (std::int32_t layer = 0; layer < std::ssize(layers_); ++layer) {
        const std::int64_t shade = sign * layers_[static_cast<std::size_t>(layer)];
        const std::int32_t y = from[1] - layer;
        for (std::int32_t z0 = from[2] - layer; z0 <= from[2] + layer; z0 = next_brick(z0)) {
            for (std::int32_t x0 = from[0] - layer; x0 <= from[0] + layer; x0 = next_brick(x0)) {
                Brick& brick = touch({x0, y, z0});
                const auto width =
                    static_cast<std::size_t>(std::min(next_brick(x0), from[0] + layer + 1) - x0);
                for (std::int32_t z = z0; z < std::min(next_brick(z0), from[2] + layer + 1); ++z) {
                    for (std::int64_t& total :
                         std::span(brick.shade).subspan(place_in_brick({x0, y, z}), width))
                        total += shade;
                }
            }
        }
    }
}

void ShadowGrid::update(PlantState& plant, const SlotSet& changed) {
    if (plant.id() >= placements_.next_id()) placements_.resize(index_of(plant.id()) + 1);
    IdVector<Slot, Placement>& placements = placements_[plant.id()];
    placements.resize(plant.tree().slot_count());
    changed.for_each([&](Slot slot) {
        const LightRole* role =
            plant.tree().alive(slot) ? plant.species().light_role(plant.kind(slot)) : nullptr;
        const Placement now =
            role != nullptr ? Placement{voxel_of(plant.poses().tip(slot)), true, role->casts} : Placement{};
        const Placement before = std::exchange(placements[slot], now);
        if (now.present) touch(now.voxel);
        if (now == before) return;
        if (before.present) std::erase(touch(before.voxel).residents, Resident{&plant, slot});
        if (before.casts) cast(before.voxel, -1);
        if (now.present) touch(now.voxel).residents.push_back({&plant, slot});
        if (now.casts) cast(now.voxel, 1);
    });
}

double ShadowGrid::light_under(std::int64_t shade) {
    return std::max(1 - static_cast<double>(shade) / full_light, 0.0);
}

void ShadowGrid::deliver() {
    for (Brick* brick : dirty_) {
        brick->is_dirty = false;
        for (const auto& [plant, slot] : brick->residents) {
            const Placement& placement = placements_[plant->id()][slot];
            const double light = light_under(brick->shade[place_in_brick(placement.voxel)] -
                                             (placement.casts ? layers_[0] : 0));
            const LightRole& role = *plant->species().light_role(plant->kind(slot));
            if (light == plant->column(role.attribute)[slot]) continue;
            plant->set(role.attribute, slot, light);
            ++plant->agendas[role.rule].fired;
        }
    }
    dirty_.clear();
}

std::int64_t ShadowGrid::shade_in(const Voxel& voxel) const {
    const auto brick = bricks_.find(brick_of(voxel));
    return brick == bricks_.end() ? 0 : brick->second.shade[place_in_brick(voxel)];
}

double ShadowGrid::light_at(const Vec3& point) const {
    return light_under(shade_in(voxel_of(point)));
}

// By shade rather than light, which cannot tell one side of a deep shadow from the other.
Vec3 ShadowGrid::brighter_side(const Vec3& point) const {
    const Voxel middle = voxel_of(point);
    std::array<std::int64_t, 3> sum{};
    std::int64_t total = 0;
    for (std::int32_t neighbour = 0; neighbour < 27; ++neighbour) {
        const Voxel offset{neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1};
        const std::int64_t shade =
            shade_in({middle[0] + offset[0], middle[1] + offset[1], middle[2] + offset[2]});
        for (std::size_t axis = 0; axis < 3; ++axis) sum[axis] -= offset[axis] * shade;
        total += shade;
    }
    return total == 0 ? Vec3{}
                      : unit({static_cast<double>(sum[0]), static_cast<double>(sum[1]),
                              static_cast<double>(sum[2])});
}

}  // namespace meristem::detail
