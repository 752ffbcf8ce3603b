#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/detail/vector_loops.h>

#include <map>
#include <memory>
#include <set>

namespace meristem::detail {
namespace {

// Registers have the room, and a few idle lanes cost less than a loop's ragged end.
constexpr std::size_t whole_vectors(std::size_t size) {
    return (size + 7) / 8 * 8;
}

MERISTEM_WIDEST_VECTORS void fill_batch(double value, double* out, std::size_t size) {
    std::fill_n(out, whole_vectors(size), value);
}

// Roughly, in additions.
constexpr std::size_t dear = 100;
constexpr std::size_t cost_of(Op op) {
    if (op == Op::uniform || op == Op::normal || op == Op::call || op == Op::table || op == Op::modulo ||
        op == Op::power || op == Op::atan2 || (op >= Op::exp && op <= Op::atan))
        return dear;
    return op == Op::load || op == Op::divide || op == Op::sqrt ? 4 : 1;
}

template <Op op>
MERISTEM_WIDEST_VECTORS void compute_batch(const double* __restrict a, const double* __restrict b,
                                           const double* __restrict c, double* __restrict out,
                                           std::size_t size) {
    // Closed forms take the exponential of one rate and one span for a whole batch.
    if constexpr (op == Op::exp || op == Op::exprel) {
        if (std::count(a, a + size, a[0]) == static_cast<std::ptrdiff_t>(size)) {
            std::fill_n(out, size, compute<op>(a[0], 0, 0));
            return;
        }
    }
    if constexpr (cost_of(op) < dear) size = whole_vectors(size);
    for (std::size_t i = 0; i < size; ++i) out[i] = compute<op>(a[i], b[i], c[i]);
}

bool is_same_in_all_lanes(const TermNode& node) {
    if (node.op == Op::load) return node.probe.quantity == Quantity::parameter;
    return node.op != Op::live && node.op != Op::index && !is_draw(node);
}

void draw_batch(const TermNode& node, const Frame& frame, const Lanes& lanes, double* out) {
    Draw draw{.key = frame.random_key,
              .tick = frame.tick_for_draws(),
              .number = static_cast<std::uint32_t>(node.value)};
    for (std::size_t i = 0; i < lanes.slots.size(); ++i) {
        if (frame.plant != nullptr) draw.limb = frame.plant->tree().serial(lanes.slots[i]);
        if (!lanes.copies.empty()) draw.copy = lanes.copies[i].key;
        out[i] = node.op == Op::uniform ? uniform(draw) : normal(draw);
    }
}

}  // namespace

Program::Program(const Terms& terms, std::span<const Term> outputs) {
    const std::vector<Term> needed = terms.needed_for(outputs);
    std::map<Term, std::size_t> uses_left;
    for (const Term term : needed) {
        for (const Term input : terms[term].arguments) ++uses_left[input];
    }
    for (const Term output : outputs) ++uses_left[output];

    // Register 0 is never written: it stands in for the arguments that an operation lacks.
    std::map<Term, std::size_t> register_of;
    std::vector<std::size_t> spare;
    for (const Term term : needed) {
        Instruction instruction{
            terms[term], std::vector<std::size_t>(std::max<std::size_t>(terms[term].arguments.size(), 3))};
        if (spare.empty()) spare.push_back(std::exchange(register_space_, register_space_ + batch_size));
        instruction.output = register_of[term] = spare.back();
        spare.pop_back();
        std::size_t position = 0;
        for (const Term input : terms[term].arguments) {
            instruction.inputs[position++] = register_of[input];
            if (--uses_left[input] == 0) spare.push_back(register_of[input]);
        }
        with_operation(instruction.node.op,
                       [&](auto known) { instruction.kernel = compute_batch<decltype(known)::value>; });
        instructions_.push_back(instruction);
    }
    find_scalars(terms, needed, outputs);
    for (const Term output : outputs) {
        packed_outputs_.push_back(outputs_.size() * batch_size);
        outputs_.push_back(register_of[output]);
    }
}

void Program::find_scalars(const Terms& terms, std::span<const Term> needed, std::span<const Term> outputs) {
    const auto instruction_of = [&](Term term) -> Instruction& {
        return instructions_[static_cast<std::size_t>(std::ranges::lower_bound(needed, term) -
                                                      needed.begin())];
    };
    for (const Term term : needed) {
        const TermNode& node = terms[term];
        const bool is_scalar =
            is_same_in_all_lanes(node) &&
            std::ranges::all_of(node.arguments, [&](Term input) { return instruction_of(input).is_scalar; });
        instruction_of(term).is_scalar = is_scalar;
        if (is_scalar) continue;
        cost_ += cost_of(node.op);
        for (const Term input : node.arguments) instruction_of(input).is_spread = true;
    }
    for (const Term output : outputs) instruction_of(output).is_spread = true;
}

bool Program::is_worth_sharing(const Frame& frame, std::size_t lanes) const {
    return lanes >= wave_size / 4 && is_costly() && frame.plant != nullptr &&
           frame.plant->world().threads().count() > 1;
}

void Program::run_wave(const Frame& frame, const Lanes& lanes, std::size_t first_lane,
                       std::vector<double>& results) const {
    const std::size_t size = std::min(wave_size, lanes.slots.size() - first_lane);
    results.resize(wave_size * outputs_.size());
    frame.plant->world().threads().share(
        size, 4 * batch_size, [&](std::size_t begin, std::size_t end, Workspace& helper) {
            for (std::size_t lane = begin; lane < end; lane += batch_size) {
                const Batch batch = run_batch(frame, lanes, first_lane + lane, helper.registers);
                for (std::size_t i = 0; i < outputs_.size(); ++i)
                    std::ranges::copy(batch[i], &results[lane * outputs_.size() + packed_outputs_[i]]);
            }
        });
}

Program::Batch Program::run_batch(const Frame& frame, const Lanes& all, std::size_t first_lane,
                                  Registers& registers) const {
    if (registers.values.size() < register_space_) registers.values.resize(register_space_);
    double* const values = registers.values.data();
    const std::size_t count = std::min(batch_size, all.slots.size() - first_lane);
    const Lanes lanes{all.slots.subspan(first_lane, count),
                      all.copies.empty() ? all.copies : all.copies.subspan(first_lane, count), all.live};
    const SlotBatch slots(lanes.slots);
    for (const Instruction& instruction : instructions_) {
        const TermNode& node = instruction.node;
        const std::vector<std::size_t>& inputs = instruction.inputs;
        double* const out = values + instruction.output;
        const double* const a = values + inputs[0];
        const std::size_t size = instruction.is_scalar ? 1 : count;
        const auto fill = [&](auto value) { *out = static_cast<double>(value); };
        switch (node.op) {
            case Op::constant: fill(node.value); break;
            case Op::load: read(node.probe, *frame.plant, slots, out, registers.scratch); break;
            case Op::tick: fill(frame.clock->tick()); break;
            case Op::position: fill(frame.clock->position()); break;
            case Op::start: fill(frame.clock->start()); break;
            case Op::step: fill(frame.clock->step()); break;
            case Op::live:
                std::copy_n(&std::ranges::find(lanes.live, node.probe.attribute, &LiveValues::attribute)
                                 ->values[first_lane],
                            size, out);
                break;
            case Op::table:
                std::transform(a, a + size, out, [&](double time) { return node.table->at(time); });
                break;
            case Op::call:
                for (std::size_t i = 0; i < size; ++i)
                    out[i] = call(node, [&](std::size_t argument) { return values[inputs[argument] + i]; });
                break;
            case Op::world_limbs: fill(frame.totals.value().limbs); break;
            case Op::world_plants: fill(frame.totals.value().plants); break;
            case Op::uniform:
            case Op::normal: draw_batch(node, frame, lanes, out); break;
            case Op::index:
                for (std::size_t i = 0; i < size; ++i)
                    out[i] = lanes.copies.empty() ? 0 : lanes.copies[i].index;
                break;
            case Op::duration:
                std::transform(a, a + size, out,
                               [clock = *frame.clock](double ticks) { return clock.duration(ticks); });
                break;
            default: instruction.kernel(a, values + inputs[1], values + inputs[2], out, size);
        }
        if (instruction.is_scalar && instruction.is_spread) fill_batch(*out, out, count);
    }
    return {values, outputs_, first_lane, count};
}

}  // namespace meristem::detail
