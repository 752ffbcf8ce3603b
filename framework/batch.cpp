#include <meristem/framework/batch.h>
#include <meristem/framework/detail/engine/bound_program.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <algorithm>
#include <numeric>

namespace meristem {
namespace {

// By counting, unless a few limbs span very many levels.
void sort_by_level(const detail::Tree& tree, std::span<const Slot> slots, std::vector<Slot>& sorted,
                   std::vector<std::size_t>& starts) {
    sorted.assign(slots.begin(), slots.end());
    if (slots.empty()) return;
    const auto level_of = [&](Slot slot) { return tree.level(slot); };
    const std::size_t highest = level_of(std::ranges::max(slots, {}, level_of));
    if (highest > 4 * slots.size()) {
        std::ranges::sort(sorted, {}, level_of);
        return;
    }
    starts.assign(highest + 2, 0);
    for (const Slot slot : slots) ++starts[level_of(slot) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Slot slot : slots) sorted[starts[level_of(slot)]++] = slot;
}

void list_awake(const detail::PassState& pass, Batch::Order order, std::vector<Slot>& slots) {
    thread_local std::vector<std::size_t> starts;
    pass.plant.report_writes();
    detail::SlotSet& awake = pass.workspace.marks;
    awake.insert(pass.agenda.awake);
    awake.insert(pass.slots);
    std::vector<Slot>& listed = order == Batch::Order::any ? slots : pass.workspace.scratch;
    pass.plant.list_covered(pass.rule, awake, listed);
    awake.clear();
    if (order != Batch::Order::any) sort_by_level(pass.plant.tree(), listed, slots, starts);
}

void list_all(const detail::PassState& pass, Batch::Order order, std::vector<Slot>& slots) {
    detail::PlantState& plant = pass.plant;
    const detail::RuleEntry& rule = plant.species().rules[pass.rule];
    slots.clear();
    if (order == Batch::Order::any) {
        for (const KindId kind : rule.kinds) plant.limbs_of(kind).append_to(slots);
    } else {
        for (const KindId kind : rule.kinds) pass.workspace.marks.insert(plant.limbs_of(kind));
        plant.tree().extend_top_down(pass.workspace.marks, slots);
        pass.workspace.marks.clear();
        std::erase_if(slots, [&](Slot slot) {
            return std::ranges::find(rule.kinds, plant.kind(slot)) == rule.kinds.end();
        });
    }
    if (!rule.dependencies.visits_newborn)
        std::erase_if(slots, [&](Slot slot) { return plant.newborn().contains(slot); });
    plant.turn.visited += slots.size() - pass.slots.size();
}

}  // namespace

const detail::BoundProgram& BoundFormulas::bound() const {
    if (!bound_) throw InvalidInput("no formulas have been bound");
    return *bound_;
}

Batch::Batch(Pass& pass) : PlantView(pass.state().plant), pass_(&pass), slots_(pass.state().slots) {
    state().hold_writes();
}

std::span<const Slot> Batch::departed() const {
    return pass_->state().workspace.departed;
}

void Batch::list(Which which, Order order, std::vector<Slot>& slots) {
    (which == Which::awake ? list_awake : list_all)(pass_->state(), order, slots);
    if (order == Order::tips_first) std::ranges::reverse(slots);
}

bool Batch::covers(Slot slot) const {
    return state().is_covered(pass_->state().rule, slot);
}

Tick Batch::tick() const {
    return state().clock().tick();
}

double Batch::duration(double ticks) const {
    return state().clock().duration(ticks);
}

TickPart Batch::whole_tick() const {
    const detail::Clock& clock = state().clock();
    return {clock.start(), clock.position(), clock.position()};
}

std::vector<TickPart> Batch::tick_between_rows(const BoundFormulas& formulas) const {
    std::vector<TickPart> parts;
    for (TickPart rest = whole_tick(); rest.start < rest.end; rest.start = parts.back().end)
        parts.push_back(formulas.bound().breaks.shorten(rest, state().clock()));
    return parts;
}

void Batch::evaluate(const BoundFormulas& formulas, std::span<const Slot> slots, Columns& values,
                     const Trial& trial) const {
    const detail::BoundProgram& bound = formulas.bound();
    const detail::PassState& pass = pass_->state();
    std::vector<detail::LiveValues> inputs;
    for (std::size_t i = 0; i < bound.input_count; ++i) {
        if (i >= trial.inputs.size() || trial.inputs[i].size() < slots.size())
            throw InvalidInput("the formulas need a value of each input for each limb");
        inputs.push_back({static_cast<AttributeId>(i), trial.inputs[i]});
    }
    if (!trial.copies.empty() && trial.copies.size() < slots.size())
        throw InvalidInput("there are fewer copies than limbs");
    std::vector<detail::Copy> copies;
    copies.reserve(trial.copies.size());
    for (const std::uint32_t index : trial.copies) copies.push_back({index, index + 1});
    detail::Frame frame = pass.frame;
    std::optional<detail::Clock> clock;
    if (trial.during)
        frame.clock = &clock.emplace(frame.clock->between(trial.during->first, trial.during->second));

    // Spare columns keep their memory, for scratch that serves several rules.
    const std::size_t count = bound.outputs.size();
    values.resize(std::max(values.size(), count));
    for (std::vector<double>& column : values) column.clear();
    bound.program.run(frame, {slots, copies, inputs}, pass.workspace.registers,
                      [&](const detail::Program::Batch& part) {
                          for (std::size_t i = 0; i < count; ++i)
                              values[i].insert(values[i].end(), part[i].begin(), part[i].end());
                      });
}

double Batch::evaluate(const BoundFormulas& formulas, Slot slot) const {
    const detail::BoundProgram& bound = formulas.bound();
    if (bound.outputs.empty() || bound.input_count > 0)
        throw InvalidInput("this takes a formula without inputs");
    return bound.program.evaluate(pass_->state().frame, {std::span(&slot, 1)},
                                  pass_->state().workspace.registers);
}

void Batch::write(AttributeId attribute, std::span<const Slot> slots, std::span<const double> values) {
    if (values.size() < slots.size()) throw InvalidInput("there are fewer values than limbs");
    values = values.first(slots.size());
    detail::Write& write = pass_->state().edits.writes_to(attribute);
    if (detail::is_run(slots) &&
        state().stage(attribute, {slots.front(), slots.size()}, values.data(), write))
        return;
    write.slots.insert(write.slots.end(), slots.begin(), slots.end());
    write.values.insert(write.values.end(), values.begin(), values.end());
}

void Batch::write(AttributeId attribute, Slot slot, double value) {
    pass_->state().edits.write(attribute, slot, value);
}

void Batch::keep_awake(std::span<const Slot> slots) {
    pass_->state().keep_awake(slots);
}

// An alarm only asks a rule's forecast, if it has one, and that knows nothing of this wish.
void Batch::wake_at(Slot slot, Tick tick) {
    const detail::PassState& pass = pass_->state();
    if (state().species().rules[pass.rule].dependencies.forecast) return keep_awake(std::span(&slot, 1));
    if (tick < detail::never) pass.agenda.set_alarm(tick, std::span(&slot, 1));
}

void Batch::fired(std::size_t times) {
    pass_->state().agenda.fired += times;
}

void Batch::count_tried(std::size_t limbs) {
    state().turn.visited += limbs;
}

void Batch::check_room(std::size_t limbs) const {
    state().check_room(limbs);
}

void Batch::check_abandoned() const {
    state().world().check_abandoned();
}

std::shared_ptr<void>& Batch::scratch(const std::type_info& type) const {
    return pass_->state().workspace.storages[type];
}

}  // namespace meristem
