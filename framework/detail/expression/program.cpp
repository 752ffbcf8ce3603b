#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/tick/random.h>

#include <map>

// Both versions give the same bits: the build forbids fused multiply-add and reordering.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define MERISTEM_WIDEST_VECTORS [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define MERISTEM_WIDEST_VECTORS
#endif

namespace meristem::detail {
namespace {

MERISTEM_WIDEST_VECTORS void compute_batch(Op op, const double* __restrict a, const double* __restrict b,
                                           const double* __restrict c, double* __restrict out,
                                           std::size_t size) {
    with_operation(op, [&](auto known) {
        // Closed forms take the exponential of one rate and one span for a whole batch.
        if constexpr (known == Op::exp || known == Op::exprel) {
            if (std::count(a, a + size, a[0]) == static_cast<std::ptrdiff_t>(size)) {
                std::fill_n(out, size, compute<decltype(known)::value>(a[0], 0, 0));
                return;
            }
        }
        for (std::size_t i = 0; i < size; ++i) out[i] = compute<decltype(known)::value>(a[i], b[i], c[i]);
    });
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
        instructions_.push_back(instruction);
    }
    for (const Term output : outputs) outputs_.push_back(register_of[output]);
}

void Program::run_batch(const Frame& frame, const Lanes& lanes, std::size_t first_lane,
                        Registers& registers) const {
    if (registers.values.size() < register_space_) registers.values.resize(register_space_);
    double* const values = registers.values.data();
    const std::size_t size = lanes.slots.size();
    for (const Instruction& instruction : instructions_) {
        const TermNode& node = instruction.node;
        const std::vector<std::size_t>& inputs = instruction.inputs;
        double* const out = values + instruction.output;
        const double* const a = values + inputs[0];
        const auto fill = [&](auto value) { std::fill_n(out, size, static_cast<double>(value)); };
        switch (node.op) {
            case Op::constant: fill(node.value); break;
            case Op::load: read(node.probe, *frame.plant, lanes.slots, out, registers.scratch); break;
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
            default: compute_batch(node.op, a, values + inputs[1], values + inputs[2], out, size);
        }
    }
}

}  // namespace meristem::detail
