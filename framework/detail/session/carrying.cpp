#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/session/carrying.h>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace meristem::detail {
namespace {

// Null for an action that names none.
LimbNumber* limb_named_by(EventAction& action) {
    if (auto* cut = std::get_if<CutLimb>(&action)) return &cut->limb;
    if (auto* tending = std::get_if<TendPlant>(&action)) return &tending->limb;
    auto* insect = std::get_if<PlaceInsect>(&action);
    return insect != nullptr ? &insect->limb : nullptr;
}

// In the order of their ids. A plant's random numbers go by its rank in its species too, so one that keeps
// its name grows as it did.
std::vector<PlantName> plant_names(const Timeline& timeline) {
    std::set<std::pair<double, double>> added;
    for (const SceneEvent& event : timeline.experiment()->events) {
        if (const auto* plant = std::get_if<AddPlant>(&event.action)) added.emplace(plant->at.x, plant->at.z);
    }
    std::vector<PlantName> names;
    std::map<std::pair<std::string, decltype(PlantName::planted_at)>, std::size_t> counts;
    const PlantHeaders& headers = WorldState::of(timeline.world()).plants().headers;
    headers.for_each_id([&](PlantId id) {
        PlantName& name = names.emplace_back(PlantName{headers.species(id)->name});
        if (const std::pair place(headers.foot(id).x, headers.foot(id).z); added.contains(place))
            name.planted_at = place;
        name.rank = counts[{name.species, name.planted_at}]++;
    });
    return names;
}

bool has_limb(const World& world, const LimbNumber& number) {
    if (number.plant >= WorldState::of(world).plants().next_id()) return false;
    if (number.serial == Serial{}) return true;
    const LimbList limbs = world.plant(number.plant).limbs();
    return std::any_of(limbs.begin(), limbs.end(),
                       [&](const Limb& limb) { return limb.id().serial == number.serial; });
}

bool has_rule(const SceneContents& scene, const SwitchRule& flip) {
    const auto& rules = SpeciesModel::of(find_species(scene.species, flip.species))->rules;
    return std::ranges::find(rules, flip.rule, &RuleEntry::name) != rules.end();
}

// In the numbers of this world; nothing if what it acts on is not there.
std::optional<EventAction> action_for(const Timeline& trial, const CarriedEvent& carried) {
    EventAction action = carried.event.action;
    if (const auto* flip = std::get_if<SwitchRule>(&action);
        flip != nullptr && !has_rule(SceneContents::of(trial.version()), *flip))
        return std::nullopt;
    LimbNumber* const limb = limb_named_by(action);
    if (limb == nullptr) return action;
    if (carried.plant) {
        const std::vector<PlantName> names = plant_names(trial);
        limb->plant = static_cast<PlantId>(std::ranges::find(names, *carried.plant) - names.begin());
    }
    return has_limb(trial.world(), *limb) ? std::optional(action) : std::nullopt;
}

bool try_to_perform(Timeline& trial, const CarriedEvent& carried) {
    try {
        const std::optional<EventAction> action = action_for(trial, carried);
        if (action) trial.perform(*action);
        return action.has_value();
    } catch (const InvalidInput&) {
        return false;
    }
}

// False if a rule fails on the way.
bool try_to_reach(Timeline& trial, Tick tick) {
    try {
        trial.approach(tick);
        while (trial.world().ticks() < tick) trial.tick();
        return true;
    } catch (const InvalidInput&) {
        return false;
    }
}

}  // namespace

std::vector<CarriedEvent> to_carry(const Timeline& timeline, const SceneEvents& events) {
    const std::vector<PlantName> names = plant_names(timeline);
    std::vector<CarriedEvent> carried;
    for (const SceneEvent& event : events) {
        CarriedEvent& next = carried.emplace_back(CarriedEvent{event});
        const LimbNumber* const limb = limb_named_by(next.event.action);
        if (limb != nullptr && index_of(limb->plant) < names.size())
            next.plant = names[index_of(limb->plant)];
    }
    return carried;
}

Experiment carried_into(Experiment experiment, std::vector<CarriedEvent> events) {
    if (events.empty()) return experiment;
    std::ranges::stable_sort(events, {}, [](const CarriedEvent& carried) { return carried.event.tick; });
    Timeline trial(experiment, {.bytes = 0});
    bool grows = true;
    for (CarriedEvent& carried : events) {
        grows = grows && try_to_reach(trial, carried.event.tick);
        if (!grows || !try_to_perform(trial, carried)) experiment.set_aside.push_back(std::move(carried));
    }
    experiment.events = trial.experiment()->events;
    return experiment;
}

std::string tally_of(const SceneEvents& events) {
    using Noun = std::pair<const char*, const char*>;
    // In the order of EventAction's alternatives.
    constexpr std::array<Noun, std::variant_size_v<EventAction>> nouns{
        {{"cut", "cuts"},
         {"insect", "insects"},
         {"added plant", "added plants"},
         {"parameter change", "parameter changes"},
         {"rule switch", "rule switches"},
         {"reload", "reloads"},
         {"training step", "training steps"}}};
    std::vector<std::string> parts;
    for (std::size_t kind = 0; kind < nouns.size(); ++kind) {
        const auto count =
            std::ranges::count(events, kind, [](const SceneEvent& event) { return event.action.index(); });
        if (count > 0)
            parts.push_back(fmt::format("{} {}", count, count == 1 ? nouns[kind].first : nouns[kind].second));
    }
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i)
        text += (i == 0 ? "" : (i + 1 == parts.size() ? " and " : ", ")) + parts[i];
    return text;
}

std::string tally_of(const std::vector<CarriedEvent>& events) {
    SceneEvents bare;
    for (const CarriedEvent& carried : events) bare.push_back(carried.event);
    return tally_of(bare);
}

}  // namespace meristem::detail
