#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/adoption.h>
#include <meristem/framework/detail/session/event_queue.h>
#include <meristem/framework/detail/session/scene_versions.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// Null if it has been removed, or is another process's.
const Limb* limb_numbered(const LimbNumber& number, const WorldState& world) {
    world.plants().check_id(number.plant);
    if (number.serial == Serial{}) throw InvalidInput("limbs count from 1");
    if (world.plants()[number.plant] == nullptr || world.plants()[number.plant]->tree().size() == 0)
        return nullptr;
    const PlantState& plant = *world.plants()[number.plant];
    if (number.serial > plant.tree().last_serial())
        throw InvalidInput(
            fmt::format("plant {} has no limb {} yet", index_of(number.plant), index_of(number.serial)));
    for (const Slot slot : plant.slots()) {
        if (plant.tree().serial(slot) == number.serial) return plant.limb(slot);
    }
    return nullptr;
}

void tend(const TendPlant& task, WorldState& world) {
    const PlantList& plants = world.plants();
    const PlantId id = task.limb.plant;
    if (tending::operation_types()[task.operation.index()].is_for_branch) {
        if (const Limb* limb = limb_numbered(task.limb, world))
            plants[id]->facade().tend(limb->id(), task.operation);
        return;
    }
    plants.check_id(id);
    const auto* const hedge = std::get_if<tending::Hedge>(&task.operation);
    if (hedge == nullptr || hedge->width == HUGE_VAL) return void(plants.facade(id).tend(task.operation));
    for (const PlantState* plant : plants) {
        if (hedge->distance_aside(plants.headers.foot(plant->id()) - plants.headers.foot(id)) <=
            hedge->width / 2)
            plant->facade().tend(*hedge);
    }
}

void place_insect(const PlaceInsect& insect, const SceneContents& scene, WorldState& world) {
    const Limb* limb = limb_numbered(insect.limb, world);
    if (world.plants().headers.owner(insect.limb.plant) != world.collectives().rank())
        return Swarm::of(world).add_elsewhere(InsectModel::of(scene.insects.find(insect.species)));
    if (limb == nullptr) throw InvalidInput("the limb for the insect is gone");
    Swarm::of(world).add(InsectModel::of(scene.insects.find(insect.species)),
                         *world.plants()[insect.limb.plant], limb->id().slot, insect.along,
                         Swarm::of(world).next_key(insect.species));
}

}  // namespace

EventQueue& EventQueue::of(WorldState& world) {
    return world.systems().get<EventQueue>();
}

void EventQueue::start(std::shared_ptr<const SceneContents> version, bool is_revised) {
    version_ = std::move(version);
    is_revised_ = is_revised;
}

void EventQueue::schedule(const SceneEvents& events) {
    events_ = merged({events_.begin() + static_cast<std::ptrdiff_t>(std::exchange(done_, 0)), events_.end()},
                     events);
}

void EventQueue::schedule_only(const SceneEvents& events, Tick after) {
    events_.assign(std::ranges::upper_bound(events, after, {}, &SceneEvent::tick), events.end());
    done_ = 0;
}

void EventQueue::catch_up(WorldState& world) {
    while (done_ < events_.size() && events_[done_].tick <= world.clock().tick()) {
        const SceneEvent& event = events_[done_++];
        try {
            perform(event.action, world);
        } catch (const InvalidInput& error) {
            throw GrowthError(event.where,
                              fmt::format("the event in tick {}: {}", event.tick, error.cause()));
        }
    }
}

void EventQueue::perform(const EventAction& action, WorldState& world) {
    std::visit(
        Overloaded{[&](const CutLimb& cut) {
                       if (const Limb* limb = limb_numbered(cut.limb, world))
                           world.plants()[cut.limb.plant]->facade().cut(limb->id(), cut.at);
                   },
                   [&](const TendPlant& task) { tend(task, world); },
                   [&](const PlaceInsect& insect) { place_insect(insect, *version_, world); },
                   [&](const AddPlant& plant) {
                       const Vec3 ground_there{0, world.settings().terrain.height(plant.at.x, plant.at.z), 0};
                       world.add_plant(plantable_species(*version_, plant.species), plant.at + ground_there);
                   },
                   [&](const auto& /*revision*/) {
                       const SceneEvent event{0, action};
                       SceneVersion next = version_after(version_, std::span(&event, 1));
                       adopt(world, *version_, *next);
                       start(std::move(next), true);
                   }},
        action);
    // Only planting and a new version go by the light.
    const auto is_blind = [](const SceneEvent& other) {
        return std::holds_alternative<CutLimb>(other.action) ||
               std::holds_alternative<TendPlant>(other.action) ||
               std::holds_alternative<PlaceInsect>(other.action);
    };
    const bool can_wait =
        done_ < events_.size() && events_[done_].tick <= world.clock().tick() && is_blind(events_[done_]);
    if (!can_wait) world.refresh();
}

}  // namespace meristem::detail
