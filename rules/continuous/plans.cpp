#include <meristem/framework/detail/base/lane_filter.h>
#include <meristem/framework/detail/engine/plant_tick.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/rules/continuous/plans.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// A size that shrinks to nothing overshoots by the error of its event's location.
constexpr double overshoot = 1e-7;

}  // namespace

struct Plans::Storage {
    Planner planner;
    std::deque<Plan> plans{1};  ///< By PlanId; the first is not used.
    std::size_t used = 1;
    std::vector<PlanId> spare;
    IdVector<Slot, PlanId> plan_ids;
    std::map<const Law*, std::vector<Slot>> batches;
    SlotSet batched;
    SlotSet in_group;
    std::vector<Slot> retired;
    std::vector<Slot> relatives;
    std::vector<Group::Member> members;
    Sample sample;
    Group single;
    std::vector<std::size_t> changed;
    SlotSet stirred;

    Plan& operator[](PlanId id) { return plans[index_of(id)]; }
};

Plans::Plans(const EquationSystem& system, PassState& pass)
    : system_(system),
      pass_(pass),
      plant_(pass.plant),
      clock_(*pass.frame.clock),
      storage_(pass.workspace.storage<Storage>()) {}

Plans::~Plans() {
    for (std::size_t i = 1; i < storage_.used; ++i) {
        for (const Group::Member& member : storage_.plans[i].group.members())
            plan_id(member.slot) = PlanId::none;
    }
    storage_.used = 1;
    storage_.spare.clear();
    for (auto& [law, slots] : storage_.batches) slots.clear();
    storage_.batched.clear();
    storage_.stirred.clear();
    storage_.retired.clear();
}

const Law* Plans::law_of(Slot slot) const {
    return system_.law(plant_.kind(slot), plant_.kinds());
}

// A limb that an earlier rule bore in this tick belongs to its end.
bool Plans::takes_part(Slot slot, double position) const {
    return plant_.tree().alive(slot) && law_of(slot) != nullptr && plant_.birth_tick(slot) <= position;
}

Plans::PlanId& Plans::plan_id(Slot slot) {
    if (slot >= storage_.plan_ids.next_id()) storage_.plan_ids.resize(plant_.tree().slot_count());
    return storage_.plan_ids[slot];
}

void Plans::begin(std::span<const Slot> slots) {
    const bool has_events = !system_.equations().events.empty();
    std::vector<Slot> others;
    while (!slots.empty()) {
        const KindId kind = plant_.kind(slots.front());
        const auto is_alike = [&](Slot slot) {
            return plant_.kind(slot) == kind && !plant_.newborn().contains(slot);
        };
        const auto run =
            slots.first(static_cast<std::size_t>(std::ranges::find_if_not(slots, is_alike) - slots.begin()));
        const Law& law = *law_of(slots.front());
        std::vector<Slot>& list = !run.empty() && law.whole_tick && (law.reads_only_itself || !has_events)
                                      ? storage_.batches[&law]
                                      : others;
        list.insert(list.end(), slots.begin(), slots.begin() + std::max<std::ptrdiff_t>(std::ssize(run), 1));
        if (&list != &others) storage_.batched.insert(run);
        slots = slots.subspan(std::max<std::size_t>(run.size(), 1));
    }
    for (const Slot slot : others) {
        if (plan_id(slot) == PlanId::none && takes_part(slot, clock_.start())) plan(slot, clock_.start());
    }
}

bool Plans::reads(Slot reader, Whose whose, Slot other) const {
    const bool is_next = plant_.tree().next(reader) == other;
    return std::ranges::any_of(law_of(reader)->tape.links(), [&](const Tape::Link& link) {
        const bool reaches = link.probe.whose == whose || (link.probe.whose == Whose::next && is_next);
        return reaches && law_of(other)->find_variable(link.probe.attribute);
    });
}

void Plans::collect_group(Slot slot, double position) {
    std::vector<Group::Member>& members = storage_.members;
    members.assign(1, {slot, law_of(slot)});
    if (!system_.is_coupled()) return;
    storage_.in_group.insert(slot);
    const auto join = [&](Slot parent, Slot child, Slot candidate) {
        if (storage_.in_group.contains(candidate) || !takes_part(candidate, position)) return;
        if (!reads(child, Whose::parent, parent) && !reads(parent, Whose::children, child)) return;
        storage_.in_group.insert(candidate);
        members.push_back({candidate, law_of(candidate)});
    };
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows
    for (std::size_t i = 0; i < members.size(); ++i) {
        const Slot member = members[i].slot;
        join(plant_.tree().parent(member), member, plant_.tree().parent(member));
        storage_.relatives.clear();
        plant_.tree().append_children(member, storage_.relatives);
        for (const Slot child : storage_.relatives) join(member, child, child);
    }
    storage_.in_group.clear();
    std::ranges::sort(members, {}, &Group::Member::slot);
}

template <class Step>
void Plans::integrating(const Group& group, Step step) const {
    try {
        step();
    } catch (const Integrator::Failure& failure) {
        const Group::Member& member = group.owner(failure.value);
        const Variable& variable = member.law->variables[failure.value - member.first_value];
        throw rule_error(
            plant_, variable.rules.front(),
            fmt::format("the rate of {} is not finite, or changes too fast to follow, on {}",
                        plant_.kinds().attribute_names()[variable.attribute], plant_.describe(member.slot)));
    }
}

void Plans::plan(Slot slot, double position) {
    plant_.world().check_abandoned();
    collect_group(slot, position);
    for (const Group::Member& member : storage_.members) {
        if (position == clock_.start() && plan_id(member.slot) == PlanId::none) {
            storage_.batched.erase(member.slot);
        } else {
            retire(member.slot, position);
        }
    }
    if (storage_.spare.empty()) {
        if (storage_.used == storage_.plans.size()) storage_.plans.emplace_back();
        storage_.spare.push_back(static_cast<PlanId>(storage_.used++));
    }
    const PlanId id = storage_.spare.back();
    storage_.spare.pop_back();
    Plan& fresh = storage_[id];
    assemble(fresh.group, storage_.members, position);
    for (const Group::Member& member : storage_.members) plan_id(member.slot) = id;
    fresh.is_current = true;
    limbs_planned_ += storage_.members.size();
    integrating(fresh.group,
                [&] { storage_.planner.look_ahead(fresh.group, clock_.position(), fresh.prediction); });
    if (fresh.prediction.is_cut_short) stops_.emplace(fresh.prediction.end.position, id);
}

void Plans::assemble(Group& group, std::span<const Group::Member> members, double position) {
    const Clock from_there = clock_.between(position, position);
    Frame frame = pass_.frame;
    frame.clock = &from_there;
    group.assemble(members, frame, system_.equations().event_count, pass_.workspace.registers);
}

std::optional<double> Plans::next_stop() {
    for (; !stops_.empty(); stops_.pop()) {
        const auto& [position, id] = stops_.top();
        const Plan& plan = storage_[id];
        if (plan.is_current && plan.prediction.is_cut_short && plan.prediction.end.position == position)
            return position;
    }
    return std::nullopt;
}

void Plans::take_next(std::vector<Firing>& firings) {
    const PlanId id = stops_.top().second;
    const Prediction& prediction = storage_[id].prediction;
    firings.insert(firings.end(), prediction.firings.begin(), prediction.firings.end());
    last_switch_ = prediction.switched;
    close(id, prediction.end);
}

void Plans::retire(Slot slot, double position) {
    Sample& sample = storage_.sample;
    if (storage_.batched.contains(slot)) {
        storage_.batched.erase(slot);
        if (!plant_.tree().alive(slot) || law_of(slot) == nullptr) return;
        const Group::Member member{slot, law_of(slot)};
        assemble(storage_.single, std::span(&member, 1), clock_.start());
        storage_.planner.advance(storage_.single, position, sample);
        return write(storage_.single, sample);
    }
    const PlanId id = plan_id(slot);
    if (id == PlanId::none) return;
    Group& group = storage_[id].group;
    integrating(group, [&] { storage_.planner.advance(group, position, sample); });
    close(id, sample);
}

void Plans::close(PlanId id, const Sample& values) {
    Plan& plan = storage_[id];
    write(plan.group, values);
    for (const Group::Member& member : plan.group.members()) plan_id(member.slot) = PlanId::none;
    plan.is_current = false;
    storage_.spare.push_back(id);
}

void Plans::write(const Group& group, const Sample& values) {
    for_each_change(group, values, [this](AttributeId attribute, Slot slot, double value) {
        plant_.set(attribute, slot, value);
    });
    for (const Group::Member& member : group.members()) storage_.retired.push_back(member.slot);
}

template <class Write>
void Plans::for_each_change(const Group& group, const Sample& values, Write write_value) {
    for (const Group::Member& member : group.members()) {
        if (!plant_.tree().alive(member.slot) || law_of(member.slot) != member.law) continue;
        const auto is_changed = [&](std::size_t i) {
            const std::size_t value = member.first_value + i;
            const double before = group.start().values[value];
            // What another limb's event has written to this one stands.
            return values.values[value] != before &&
                   plant_.column(member.law->variables[i].attribute)[member.slot] == before;
        };
        storage_.changed.clear();
        for (std::size_t i = 0; i < member.law->variables.size(); ++i) {
            if (is_changed(i)) storage_.changed.push_back(i);
        }
        // In the order of a commit, so that a concentration is written after the growth that dilutes it.
        std::ranges::sort(storage_.changed, {},
                          [&](std::size_t i) { return member.law->variables[i].attribute; });
        for (const std::size_t i : storage_.changed) {
            const Variable& variable = member.law->variables[i];
            write_value(variable.attribute, member.slot,
                        checked(member.slot, variable, values.values[member.first_value + i]));
            count_change(variable, std::span(&member.slot, 1));
        }
    }
}

double Plans::checked(Slot slot, const Variable& variable, double value) const {
    if (objection(plant_.kinds()[plant_.kind(slot)].fields[variable.attribute], value) == nullptr)
        return value;
    if (value < 0 && value > -overshoot) return 0;
    throw rule_error(plant_, variable.rules.front(), plant_.refusal(variable.attribute, slot, value));
}

void Plans::count_change(const Variable& variable, std::span<const Slot> limbs) {
    if (plant_.kinds().is_internal(variable.attribute)) return;
    for (const RuleId rule : variable.rules) {
        plant_.agendas[rule].fired += limbs.size();
        plant_.credit(rule, limbs);
    }
}

void Plans::renew(std::span<const Slot> woken, double position) {
    for (const Slot slot : woken) retire(slot, position);
    std::vector<Slot>& pending = storage_.retired;
    pending.insert(pending.end(), woken.begin(), woken.end());
    // Planning one limb can retire others, which join the list.
    for (std::size_t done = 0; done < pending.size();) {
        const Slot slot = pending[done++];
        if (plan_id(slot) == PlanId::none && takes_part(slot, position)) plan(slot, position);
    }
    storage_.stirred.insert(pending);
    pending.clear();
}

void Plans::finish() {
    // Whatever was planned anew has new inputs, so its old alarms mean nothing.
    pass_.agenda.awake.insert(storage_.stirred);
    for (std::size_t i = 1; i < storage_.used; ++i) {
        const Plan& plan = storage_.plans[i];
        if (!plan.is_current) continue;
        for_each_change(plan.group, plan.prediction.end,
                        [this](AttributeId attribute, Slot slot, double value) {
                            pass_.edits.write(attribute, slot, value);
                        });
    }
    for (auto& [law, slots] : storage_.batches) {
        if (!slots.empty()) finish_batch(*law, slots);
    }
}

void Plans::finish_batch(const Law& law, std::vector<Slot>& slots) {
    if (storage_.used > 1) {
        std::erase_if(slots, [this](Slot slot) {
            return !storage_.batched.contains(slot) || !plant_.tree().alive(slot);
        });
    }
    std::array<double, Program::batch_size> changes{};
    law.whole_tick->run(pass_.frame, {slots}, pass_.workspace.registers, [&](const Program::Batch& batch) {
        const std::span<const Slot> lanes = std::span(slots).subspan(batch.first, batch.size);
        for (std::size_t i = 0; i < law.variables.size(); ++i) {
            const Variable& variable = law.variables[i];
            plant_.column(variable.attribute).gather(lanes, changes.data());
            std::ranges::transform(batch[i], changes, changes.begin(), std::minus<>());
            Write& queued = pass_.edits.writes_to(variable.attribute);
            const std::size_t earlier = queued.slots.size();
            append_where(lanes, std::span(changes).first(batch.size), queued.slots);
            append_where(batch[i], std::span(changes).first(batch.size), queued.values);
            for (std::size_t j = earlier; j < queued.slots.size(); ++j) {
                double& value = queued.values[j];
                if (!(value >= 0 && value < HUGE_VAL)) value = checked(queued.slots[j], variable, value);
            }
            count_change(variable, std::span(queued.slots).subspan(earlier));
        }
    });
}

}  // namespace meristem::detail
