#include <meristem/framework/detail/base/ranges.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/shade/shadow_grid.h>
#include <meristem/framework/maths.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

constexpr double full_light = 1 << 24;
constexpr int deepest_shadow = 32;

// Lists for the limbs of all plants at once would take more memory than the grid.
template <class Plant, class Visit>
void for_each_wave(const std::vector<Plant>& plants, const Threads& threads, Visit visit) {
    const std::size_t wave = 32 * static_cast<std::size_t>(threads.count());
    for (std::size_t first = 0; first < plants.size(); first += wave)
        visit(std::span(plants).subspan(first, std::min(wave, plants.size() - first)));
}

template <class Id, class T>
Id take_place(IdVector<Id, T>& list, std::vector<Id>& free) {
    if (free.empty()) {
        free.push_back(list.next_id());
        list.emplace_back();
    }
    const Id place = free.back();
    free.pop_back();
    return place;
}

}  // namespace

ShadowGrid::ShadowGrid(const LightSettings& settings) : cell_(settings.cell) {
    if (!(settings.cell > 0 && std::isfinite(settings.cell)))
        throw InvalidInput("the light's cell must be a positive size");
    if (settings.depth < 0 || settings.depth > deepest_shadow)
        throw InvalidInput("the light's depth must be from 0 to 32");
    check_share(settings.shade, "the light's shade must be from 0 to 1");
    if (!(settings.falloff >= 1)) throw InvalidInput("the light's falloff must be at least 1");
    for (int layer = 0; layer <= settings.depth; ++layer) {
        layers_.push_back(std::llround(full_light * settings.shade * maths::pow(settings.falloff, -layer)));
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
Voxel ShadowGrid::voxel_of(const Vec3& point) const {
    const auto index = [this](double value) {
        // In this order, it bounds the NaN of a pose that has overflowed too.
        return static_cast<std::int32_t>(std::max(-1e9, std::min(1e9, std::floor(value / cell_ + 0.5))));
    };
    return {index(point.x), index(point.y), index(point.z)};
}

Brick& ShadowGrid::touch(const Voxel& voxel) {
    const Voxel corner = Brick::corner_of(voxel);
    if (last_touched_ == nullptr || last_touched_->corner != corner) last_touched_ = &bricks_[corner];
    Brick& brick = *last_touched_;
    if (brick.id == Brick::Id::none) {
        brick.corner = corner;
        brick.id = take_place(bricks_by_id_, free_ids_);
        bricks_by_id_[brick.id] = &brick;
    }
    if (!std::exchange(brick.is_dirty, true)) dirty_.push_back(&brick);
    return brick;
}

void ShadowGrid::add_plant(PlantView plant, WorldView& world) {
    const SpeciesModel& species = plant.state().species();
    const LightRoles& roles = roles_.try_emplace(&species, species).first->second;
    if (!roles.attributes.empty()) world.watch(plant, roles.attributes);
}

// All plants' changes go in before any light is read, so their order cannot matter.
void ShadowGrid::run(Phase phase, WorldView& world) {
    if (phase == Phase::refresh && follow(world.state())) deliver(world.state());
}

void ShadowGrid::rebuild(WorldState& world) {
    follow(world);
    tidy_dirty_bricks();
}

// Those with no limb and no shade go, so that the grid's size follows what stands, and not what has stood.
void ShadowGrid::tidy_dirty_bricks() {
    for (Brick* brick : dirty_) {
        brick->is_dirty = false;
        if (!brick->residents.empty() || std::ranges::any_of(brick->shade, std::identity())) continue;
        free_ids_.push_back(brick->id);
        bricks_.erase(Voxel(brick->corner));
    }
    dirty_.clear();
    last_touched_ = nullptr;
}

// Each step on all threads works on plants or on bricks, which do not touch one another.
bool ShadowGrid::follow(WorldState& world) {
    const std::vector<PlantState*> plants = world.systems().changed_plants(*this);
    if (plants.empty() && !world.collectives().is_divided()) return false;
    Threads& threads = world.threads();
    for_each_wave(plants, threads, [&](std::span<PlantState* const> some) { move_limbs(some, world); });
    threads.run(dirty_.size(), [&](std::size_t i) {
        forget_leavers(*dirty_[i]);
        if (dirty_[i]->is_changed) dirty_[i]->merge_changes();
    });
    for (const PlantState* plant : plants) forget_if_dead(*plant);
    if (world.collectives().is_divided()) cross_borders(world);
    cast_shadows(threads);
    for (Brick* source : changed_) {
        source->changes = std::vector<Brick::Change>();
        source->is_changed = false;
    }
    changed_.clear();
    return true;
}

void ShadowGrid::move_limbs(std::span<PlantState* const> plants, WorldState& world) {
    std::vector<PlantPlace> places;
    places.reserve(plants.size());
    for (PlantState* plant : plants) places.push_back(place_of(*plant));
    std::vector<std::vector<Move>> moves(plants.size());
    world.threads().run(plants.size(), [&](std::size_t i) { moves[i] = list_moves(plants_[places[i]]); });
    for (std::size_t i = 0; i < plants.size(); ++i) {
        for (const Move& move : moves[i]) carry_out(places[i], move);
        world.systems().visited += moves[i].size();
    }
}

// All at once, which spares each limb a note of its place in the list.
void ShadowGrid::forget_leavers(Brick& brick) const {
    if (!std::exchange(brick.has_leavers, false)) return;
    std::erase_if(brick.residents, [&](const Brick::Resident& resident) {
        return plants_[resident.plant].placements[resident.slot].brick != brick.id;
    });
}

void ShadowGrid::forget_if_dead(const PlantState& plant) {
    if (plant.tree().size() > 0) return;
    free_places_.push_back(places_.extract(plant.id()).mapped());
    plants_[free_places_.back()] = {};
}

Brick::PlantPlace ShadowGrid::place_of(PlantState& plant) {
    if (const auto known = places_.find(plant.id()); known != places_.end()) return known->second;
    const PlantPlace place = take_place(plants_, free_places_);
    plants_[place] = {&plant, &roles_.at(&plant.species())};
    return places_[plant.id()] = place;
}

std::vector<ShadowGrid::Move> ShadowGrid::list_moves(PlantShadowState& state) {
    PlantState& plant = *state.plant;
    grow_column(plant.tree().slot_count(), state.placements);
    std::vector<Move> moves;
    SlotSet& light_dirty = *plant.systems.changes_for(*this);
    light_dirty.for_each([&](Slot slot) {
        const LightRole* role = plant.tree().alive(slot) ? &state.roles->by_kind[plant.kind(slot)] : nullptr;
        if (role != nullptr && !role->sensors.empty()) {
            moves.push_back({slot, voxel_of(plant.poses().tip(slot)),
                             static_cast<std::uint16_t>(std::lround(role->opacity * opacity_steps)), true});
        } else if (state.placements[slot].brick != Brick::Id::none) {
            moves.push_back({slot});
        }
    });
    light_dirty.clear();
    return moves;
}

void ShadowGrid::carry_out(PlantPlace plant, const Move& move) {
    GridPlace& placement = plants_[plant].placements[move.slot];
    note_change(placement, -1);
    const Brick::Id former = std::exchange(placement, {}).brick;
    if (move.is_present) {
        widen_window(move.voxel);
        placement = {touch(move.voxel).id, Brick::place_of(move.voxel), move.opacity};
        note_change(placement, 1);
    }
    if (placement.brick == former) return;
    if (former != Brick::Id::none) touch(bricks_by_id_[former]->corner).has_leavers = true;
    if (!move.is_present) return;
    std::vector<Brick::Resident>& residents = bricks_by_id_[placement.brick]->residents;
    residents.reserve(capacity_for(residents.size() + 1, residents.capacity()));
    residents.push_back({plant, move.slot});
}

void ShadowGrid::note_change(const GridPlace& placement, std::int64_t sign) {
    if (placement.opacity == 0) return;
    Brick& brick = *bricks_by_id_[placement.brick];
    if (!std::exchange(brick.is_changed, true)) changed_.push_back(&brick);
    brick.add_change({placement.place, sign * placement.opacity});
}

void ShadowGrid::cast_shadows(Threads& threads) {
    std::map<std::int32_t, ShadowSlab> by_height;
    for (const Brick* source : changed_) reach_out(*source, by_height);
    std::vector<const ShadowSlab*> slabs;
    slabs.reserve(by_height.size());
    for (const auto& [height, slab] : by_height) slabs.push_back(&slab);
    const ShadowSlab::Find find = [this](const Voxel& corner) {
        const auto brick = bricks_.find(corner);
        return brick == bricks_.end() ? nullptr : &brick->second;
    };
    threads.run(slabs.size(), [&](std::size_t i) { slabs[i]->apply(layers_, find); });
}

// To every brick that a pyramid under the box around its changes meets. A square's far corners lie just
// beyond it.
void ShadowGrid::reach_out(const Brick& source, std::map<std::int32_t, ShadowSlab>& slabs) {
    if (source.changes.empty()) return;
    Voxel low = source.voxel_at(source.changes.front().place);
    Voxel high = low;
    for (const Brick::Change& change : source.changes) {
        const Voxel voxel = source.voxel_at(change.place);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            low[axis] = std::min(low[axis], voxel[axis]);
            high[axis] = std::max(high[axis], voxel[axis]);
        }
    }
    const auto depth = static_cast<std::int32_t>(layers_.size()) - 1;
    for (std::int32_t y = (low[1] - depth) & -Brick::side; y <= high[1]; y += Brick::side) {
        const std::int32_t reach = std::min(depth, high[1] - y);
        ShadowSlab::Cast cast{&source, Brick::corner_of({low[0] - reach, y, low[2] - reach})};
        cast.row = static_cast<std::size_t>(high[0] + reach + 1 - cast.first[0]) / Brick::side + 1;
        for (std::int32_t z = cast.first[2]; z <= high[2] + reach + 1; z += Brick::side) {
            for (std::int32_t x = cast.first[0]; x <= high[0] + reach + 1; x += Brick::side)
                cast.bricks.push_back(&touch({x, y, z}));
        }
        slabs[y].add(std::move(cast));
    }
}

double ShadowGrid::light_under(std::int64_t shade) {
    return std::max(1 - static_cast<double>(shade) / (full_light * opacity_steps), 0.0);
}

void ShadowGrid::deliver(WorldState& world) {
    std::vector<PlantPlace> plants;
    for (Brick* brick : dirty_) {
        world.systems().visited += brick->residents.size();
        for (const auto& [plant, slot] : brick->residents) {
            if (plants_[plant].slots_to_relight.empty()) plants.push_back(plant);
            plants_[plant].slots_to_relight.insert(slot);
        }
    }
    tidy_dirty_bricks();
    for_each_wave(plants, world.threads(), [&](std::span<const PlantPlace> some) {
        std::vector<std::vector<NewLight>> news(some.size());
        world.threads().run(some.size(), [&](std::size_t i) { news[i] = find_new_light(plants_[some[i]]); });
        for (std::size_t i = 0; i < some.size(); ++i) {
            if (!news[i].empty()) world.activate(*plants_[some[i]].plant);
        }
        world.threads().run(some.size(),
                            [&](std::size_t i) { write_new_light(*plants_[some[i]].plant, news[i]); });
    });
}

std::vector<ShadowGrid::NewLight> ShadowGrid::find_new_light(PlantShadowState& state) const {
    const PlantState& plant = *state.plant;
    std::vector<NewLight> all_news;
    state.slots_to_relight.for_each([&](Slot slot) {
        const GridPlace& placement = state.placements[slot];
        const std::int64_t shade = bricks_by_id_[placement.brick]->shade[index_of(placement.place)];
        const double light = light_under(shade - placement.opacity * layers_[0]);
        for (const LightSensor& sensor : state.roles->by_kind[plant.kind(slot)].sensors) {
            if (light == plant.column(sensor.attribute)[slot]) continue;
            auto news =
                std::ranges::find(all_news, sensor.rule, [](const NewLight& of) { return of.sensor.rule; });
            if (news == all_news.end()) news = all_news.insert(news, NewLight{sensor});
            news->slots.push_back(slot);
            news->lights.push_back(light);
        }
    });
    state.slots_to_relight.clear();
    return all_news;
}

void ShadowGrid::write_new_light(PlantState& plant, const std::vector<NewLight>& news) const {
    if (news.empty()) return;
    for (const auto& [sensor, slots, lights] : news) {
        plant.agendas[sensor.rule].fired += slots.size();
        plant.credit(sensor.rule, slots);
        plant.set(sensor.attribute, slots, lights);
    }
    // These writes, unlike any other, need no putting right.
    plant.systems.changes_for(*this)->clear();
}

double ShadowGrid::light_at(const Vec3& point) const {
    const Voxel voxel = voxel_of(point);
    const auto brick = bricks_.find(Brick::corner_of(voxel));
    return light_under(brick == bricks_.end() ? 0 : brick->second.shade[index_of(Brick::place_of(voxel))]);
}

// By shade rather than light, which cannot tell one side of a deep shadow from the other.
Vec3 ShadowGrid::brighter_side(const Vec3& point) const {
    const Voxel middle = voxel_of(point);
    if (!windows_.empty()) check_known(middle);
    std::array<std::int64_t, 3> sum{};
    // The voxels lie in two bricks at most along each axis.
    const Voxel first = Brick::corner_of({middle[0] - 1, middle[1] - 1, middle[2] - 1});
    const Voxel last = Brick::corner_of({middle[0] + 1, middle[1] + 1, middle[2] + 1});
    for (Voxel corner = first; corner[0] <= last[0]; corner[0] += Brick::side) {
        for (corner[1] = first[1]; corner[1] <= last[1]; corner[1] += Brick::side) {
            for (corner[2] = first[2]; corner[2] <= last[2]; corner[2] += Brick::side) {
                if (const auto brick = bricks_.find(corner); brick != bricks_.end())
                    brick->second.add_slope_around(middle, sum);
            }
        }
    }
    return unit({static_cast<double>(sum[0]), static_cast<double>(sum[1]), static_cast<double>(sum[2])});
}

}  // namespace meristem::detail
