#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/room/giving_way.h>
#include <meristem/rules/detail/room/limb_grid.h>
#include <meristem/rules/room.h>

#include <fmt/format.h>

namespace meristem {
namespace {

using detail::LimbGrid;
using detail::Rod;

double room_at_tip(const LimbGrid& grid, const Rod& own, const PlantView& plant,
                   const RoomSettings& settings) {
    const double kin = settings.kin.value_or(2 * settings.reach);
    double nearest = settings.reach;
    grid.for_each_near(own.tip, settings.reach, [&](const Rod& other) {
        const double gap = other.distance_from(own.tip);
        if (gap < nearest && (other.plant != own.plant || !detail::is_kin(plant, own.slot, other.slot, kin)))
            nearest = gap;
    });
    return std::max(nearest, 0.0);
}

}  // namespace

Room::Room(const RoomSettings& settings)
    : settings_(settings), grid_(std::make_unique<LimbGrid>(settings.reach)) {
    if (!(settings.reach > 0) || !std::isfinite(settings.reach))
        throw InvalidInput(fmt::format("reach must be a positive length, but is {}", settings.reach));
    if (!(settings.kin.value_or(0) >= 0)) throw InvalidInput("kin must not be negative");
}

Room::Room(const Room& other) : Room(other.settings_) {}

Room::~Room() = default;

void Room::describe(SystemType<Room>& type) {
    type.key("reach", "How far a tip senses other limbs");
    type.key("kin", "Limbs nearer than this along the plant are left out; twice the reach by default");
    // Until a newborn limb has a place, nothing is to take it for crowded.
    type.value("distance", "From the limb's tip to the nearest limb that is not its close kin",
               RoomSettings{}.reach, "reach");
}

Room::Room(const RuleSettings& settings)
    : Room(RoomSettings{settings.has("reach") ? settings.number("reach") : RoomSettings{}.reach,
                        settings.has("kin") ? std::optional(settings.number("kin")) : std::nullopt}) {}

void Room::add_plant(PlantView plant, WorldView& world) {
    world.watch(plant, {core::radius});
}

void Room::run(Phase phase, WorldView& world) {
    if (phase == Phase::after_rules) {
        take_in_changes(world);
        detail::give_way(world, *grid_);
    } else if (phase == Phase::refresh) {
        take_in_changes(world);
        measure(world);
    }
}

void Room::take_in_changes(WorldView& world) {
    world.for_each_change(
        [this](PlantView plant, std::span<const Slot> slots) { grid_->update(plant, slots); });
}

void Room::measure(WorldView& world) {
    constexpr std::size_t tips_in_job = 64;
    const std::vector<Rod> tips = grid_->take_tips_near_changes();
    std::vector<double> distances(tips.size());
    world.in_parallel((tips.size() + tips_in_job - 1) / tips_in_job, [&](std::size_t job) {
        for (std::size_t i = job * tips_in_job; i < std::min((job + 1) * tips_in_job, tips.size()); ++i)
            distances[i] = room_at_tip(*grid_, tips[i], world.plant(tips[i].plant).value(), settings_);
    });
    world.count_visited(tips.size());
    std::vector<Slot> slots;
    for (std::size_t first = 0; first < tips.size(); first += slots.size()) {
        slots.clear();
        for (std::size_t i = first; i < tips.size() && tips[i].plant == tips[first].plant; ++i)
            slots.push_back(tips[i].slot);
        const PlantView plant = world.plant(tips[first].plant).value();
        plant.set(world.value(plant, "distance"), slots, std::span(distances).subspan(first, slots.size()));
    }
}

void Avoid::describe(RuleType<Avoid>& type) {
    type.let_key();
    type.key("when", "When a limb turns; by default, in the tick of its birth");
    type.key("clearance", "The gap to keep from other limbs");
    type.key("reach", "How far ahead a limb looks");
}

Avoid::Avoid(const RuleSettings& settings) {
    settings_ = {settings.formula("clearance", settings_.clearance),
                 settings.formula("reach", settings_.reach), settings.formula("when", settings_.when)};
    for (const char* key : {"clearance", "reach"}) settings.check_range(key);
}

std::shared_ptr<const Rule> Avoid::compile(RuleBuilder& builder) const {
    builder.needs_system("room", "{reach: 1}");
    const Formula when = builder.resolve(settings_.when);
    const BoundFormulas values = builder.bind({when, settings_.reach, settings_.clearance});
    builder.acts_only_when(when);
    builder.reads().newborn();
    return builder.finish([values, is_steady = !builder.changes_by_itself(when)](Batch& batch) {
        if (batch.find_system<Room>() == nullptr)
            throw InvalidInput("the world has no Room among its systems");
        auto& columns = batch.scratch<Columns>();
        batch.evaluate(values, batch.slots(), columns);
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            if (columns[0][i] == 0) continue;
            const detail::WayWanted way{batch.slots()[i], columns[1][i], columns[2][i]};
            if (!std::isfinite(columns[0][i] + way.reach + way.clearance) || way.reach < 0 ||
                way.clearance < 0)
                throw InvalidInput("a formula is negative or not finite on " + batch.describe(way.slot));
            batch.data<detail::WaysWanted>().ways.push_back(way);
            batch.fired();
            // Other limbs move without waking it.
            if (is_steady) batch.keep_awake(std::span(&way.slot, 1));
        }
    });
}

}  // namespace meristem
