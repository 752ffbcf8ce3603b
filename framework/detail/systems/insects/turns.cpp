// Which insects act when, and on which thread.

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// Steps lie on a grid that starts at time 0, so they are the same for any dt. The margin keeps rounding from
// moving one to another tick.
Tick steps_ended_by(double time, double pace) {
    return static_cast<Tick>(std::floor(time / pace + 1e-6));
}

// Looking at each insect is a fair part of a turn's cost, since they lie all over the memory.
template <class Value, class Look>
std::vector<Value> look_at_each(std::span<const std::unique_ptr<Insect>> insects, Threads& threads,
                                Look look) {
    constexpr std::size_t grain = 4096;
    std::vector<Value> values(insects.size());
    threads.share(insects.size(), grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) values[i] = look(InsectState::of(*insects[i]));
    });
    return values;
}

}  // namespace

void Swarm::run(Phase phase, WorldView& /*world*/) {
    if (phase == Phase::before_rules && !models_.empty()) pass_tick();
    if (phase == Phase::end_of_tick && !insects_.empty()) free_dead(true);
}

void Swarm::free_dead(bool has_tick_ended) {
    const auto are_gone = look_at_each<char>(insects_, world_.threads(), [=](const InsectState& insect) {
        return static_cast<char>(insect.plant == nullptr && (has_tick_ended || insect.model->has_life_cycle));
    });
    for (std::size_t i = 0; i < are_gone.size(); ++i) {
        if (are_gone[i] != 0) insects_[i].reset();
    }
    std::erase(insects_, nullptr);
}

void Swarm::pass_tick() {
    const Clock& clock = world_.clock();
    const Period whole_tick{clock, clock.tick()};
    if (last_id_ != InsectId{}) take_turns(whole_tick, 0);

    // Releases and sprays fall between the steps, at their own times, and in that order.
    const double start = clock.duration(clock.start());
    const double margin = clock.duration(1e-9);
    std::multimap<double, std::function<void(const Period&)>> dated;
    for (std::size_t number = 0; number < releases_.size(); ++number) {
        const std::optional<Release>& release = releases_[number];
        if (release && release->model->has_life_cycle && is_ready(*release))
            dated.emplace(release->time, [this, number](const Period& moment) { let_loose(number, moment); });
    }
    for (std::size_t number = 0; number < sprays_.size(); ++number) {
        const double time = sprays_[number].time;
        if ((time > start + margin || clock.tick() == 1) && time <= clock.time() + margin)
            dated.emplace(time, [this, number](const Period& moment) { spray(number, moment); });
    }
    double now = start;
    for (const auto& [time, happen] : dated) {
        const double then = std::clamp(time, now, clock.time());
        take_steps(std::exchange(now, then), then);
        const double position = then / clock.duration(1);
        happen({clock.between(position, position)});
    }
    take_steps(now, clock.time());

    for (std::size_t number = 0; number < releases_.size(); ++number) {
        const std::optional<Release>& release = releases_[number];
        if (release && is_ready(*release)) let_loose(number, whole_tick);
    }
}

double Swarm::pace_of(const InsectModel& model) const {
    if (!model.has_life_cycle) return 0;
    return step_of(model) * days_in(model.settings.unit.value_or(world_unit())) / days_in(world_unit());
}

void Swarm::take_steps(double from, double to) {
    constexpr double most_steps_in_tick = 1e6;
    std::map<double, Tick> steps_done;
    for (const auto& model : models_) {
        const double pace = pace_of(*model);
        if (pace == 0) continue;
        if ((to - from) / pace > most_steps_in_tick || to / pace > static_cast<double>(never))
            throw GrowthError(model->where,
                              fmt::format("insect '{}' would take over {} steps in a tick; give it a longer "
                                          "'step', or the scene a shorter dt",
                                          model->settings.name, most_steps_in_tick));
        steps_done[pace] = steps_ended_by(from, pace);
    }
    const auto end_of_next = [](const auto& entry) {
        return static_cast<double>(entry.second + 1) * entry.first;
    };
    const auto is_through = [to](const auto& entry) {
        return entry.second >= steps_ended_by(to, entry.first);
    };
    for (std::erase_if(steps_done, is_through); !steps_done.empty(); std::erase_if(steps_done, is_through)) {
        world_.check_abandoned();
        const auto next = std::ranges::min_element(steps_done, {}, end_of_next);
        const double end = end_of_next(*next);
        const double pace = next->first;
        if (!take_turns({world_.clock().amid(end - pace, end), ++next->second}, pace)) steps_done.erase(next);
        free_dead(false);
    }
}

// Within their turns, insects on different plants cannot meet, so neither threads nor processes need wait for
// one another. A class of the user's may reach further.
bool Swarm::take_turns(const Period& period, double pace) {
    std::vector<const InsectModel*> at_pace;
    for (const auto& model : models_) {
        if (pace_of(*model) == pace) at_pace.push_back(model.get());
    }
    std::atomic<bool> are_all_plain = true;
    const auto places =
        look_at_each<InsectsByLimb*>(insects_, world_.threads(), [&](const InsectState& state) {
            const bool is_due = state.plant != nullptr && std::ranges::count(at_pace, state.model.get()) > 0;
            const Insect& insect = *state.insect;
            if (is_due && typeid(insect) != typeid(Insect)) are_all_plain = false;
            return is_due ? state.on_plant : nullptr;
        });
    std::vector<Insect*> due;
    std::vector<InsectsByLimb*> hosts;
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (places[i] == nullptr) continue;
        if (places[i]->due.empty()) hosts.push_back(places[i]);
        places[i]->due.push_back(due.emplace_back(insects_[i].get()));
    }
    if (!world_.collectives().any(!due.empty())) return false;
    const InsectId last_before = last_id_;
    std::vector<InsectId> parents =
        are_all_plain ? take_turns_by_plant(period, hosts, due.size()) : take_turns_in_order(period, due);
    for (InsectsByLimb* host : hosts) host->due.clear();
    check_budget(world_.collectives().sum(insects_.size()));
    number_newborn(last_before, std::move(parents));
    world_.sync_deaths_and_counts();
    land(period);
    world_.sync_deaths_and_counts();
    return true;
}

std::vector<InsectId> Swarm::take_turns_in_order(const Period& period, std::span<Insect* const> due) {
    const std::size_t born_before = insects_.size();
    std::vector<InsectId> parents;
    InsectRound round(*this, period);
    for (Insect* insect : due) {
        if (!insect->is_alive()) continue;
        ++world_.systems().visited;
        round.take_turn(*insect);
        parents.resize(insects_.size() - born_before, insect->id());
    }
    return parents;
}

std::vector<InsectId> Swarm::take_turns_by_plant(const Period& period, std::span<InsectsByLimb* const> hosts,
                                                 std::size_t due) {
    nurseries_.resize(hosts.size());
    in_nurseries_ = 0;
    std::atomic<std::size_t> turns = 0;
    const auto take_on_plant = [&](std::size_t i) {
        InsectRound round(*this, period, &nurseries_[i]);
        std::size_t taken = 0;
        for (Insect* insect : hosts[i]->due) {
            if (!insect->is_alive()) continue;
            round.take_turn(*insect);
            ++taken;
        }
        turns += taken;
    };
    // A few turns take less time than waking a thread does.
    constexpr std::size_t fewest_to_share = 32;
    if (due >= fewest_to_share) {
        world_.threads().run(hosts.size(), take_on_plant);
    } else {
        for (std::size_t i = 0; i < hosts.size(); ++i) take_on_plant(i);
    }
    world_.active().sort();
    world_.systems().visited += turns;

    std::vector<InsectRound::Newborn> newborn;
    for (auto& nursery : nurseries_)
        std::ranges::move(std::exchange(nursery, {}), std::back_inserter(newborn));
    std::ranges::stable_sort(newborn, {}, &InsectRound::Newborn::parent);
    const std::size_t born_before = insects_.size();
    std::vector<InsectId> parents;
    for (auto& [parent, insect] : newborn) {
        parents.push_back(parent);
        insects_.push_back(std::move(insect));
    }
    if (const std::size_t budget = world_.settings().max_insects; insects_.size() > budget)
        InsectRound(*this, period).on_behalf_of(*insects_[std::max(budget, born_before - 1)], [this] {
            check_budget(insects_.size());
        });
    return parents;
}

}  // namespace meristem::detail
