#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/expression/aggregate.h>
#include <meristem/framework/detail/expression/instructions.h>
#include <meristem/framework/detail/expression/program.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace meristem::detail {
namespace {

// Registers a power of two apart would look alike to the processor's check of loads against stores.
constexpr std::size_t register_stride = Program::batch_size + lanes_in_vector;

void draw_batch(const TermNode& node, const Frame& frame, const Lanes& lanes, double* out) {
    thread_local std::vector<Draw> draws;
    draws.assign(lanes.slots.size(), {.key = frame.random_key,
                                      .tick = frame.tick_for_draws(),
                                      .number = static_cast<std::uint32_t>(node.value)});
    const std::span<Draw> each = draws;
    for (std::size_t i = 0; i < each.size(); ++i) {
        if (frame.plant != nullptr) each[i].limb = frame.plant->tree().serial(lanes.slots[i]);
        if (!lanes.copies.empty()) each[i].copy = lanes.copies[i].key;
    }
    (node.op == Op::uniform ? uniforms : normals)(each, out);
}

// Anything but a load or a pure operation.
void run_source(const Instruction& instruction, const Frame& frame, const Lanes& lanes,
                std::size_t first_lane, const double* const* views, double* out) {
    const TermNode& node = instruction.node;
    const std::size_t size = instruction.is_single ? 1 : lanes.slots.size();
    const double* const a = views[instruction.inputs[0]];
    switch (node.op) {
        case Op::constant: *out = node.value; break;
        case Op::tick: *out = static_cast<double>(frame.clock->tick()); break;
        case Op::position: *out = frame.clock->position(); break;
        case Op::start: *out = frame.clock->start(); break;
        case Op::step: *out = frame.clock->step(); break;
        case Op::world_limbs: *out = static_cast<double>(frame.totals.value().limbs); break;
        case Op::world_plants: *out = static_cast<double>(frame.totals.value().plants); break;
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
                out[i] =
                    call(node, [&](std::size_t argument) { return views[instruction.inputs[argument]][i]; });
            break;
        case Op::aggregate: {
            std::vector<const double*> arguments(node.arguments.size());
            for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = views[instruction.inputs[i]];
            node.aggregate->evaluate(frame, lanes.slots.first(size), arguments, out);
            break;
        }
        case Op::index:
            for (std::size_t i = 0; i < size; ++i) out[i] = lanes.copies.empty() ? 0 : lanes.copies[i].index;
            break;
        case Op::duration:
            std::transform(a, a + size, out,
                           [clock = *frame.clock](double ticks) { return clock.duration(ticks); });
            break;
        default: draw_batch(node, frame, lanes, out);
    }
}

using LaneList = std::array<std::uint16_t, Program::batch_size + 1>;

// Returns how many.
std::size_t list_lanes_in_need(const Instruction& instruction, const double* const* views, std::size_t count,
                               LaneList& lanes) {
    std::iota(lanes.begin(), lanes.begin() + static_cast<std::ptrdiff_t>(count), 0);
    for (const auto& [condition, is_single, wants_true] : instruction.guards) {
        const double* const values = views[condition];
        std::size_t kept = 0;
        for (const std::uint16_t lane : std::span(lanes).first(count)) {
            const double value = values[is_single ? 0 : lane];
            lanes[kept] = lane;
            kept += (wants_true ? value != 0 : !(std::abs(value) > 0)) ? 1 : 0;
        }
        count = kept;
    }
    return count;
}

// Runs a guarded instruction on the lanes that need it, side by side. False if that is all of them.
bool run_where_needed(const Instruction& instruction, const Frame& frame, const Lanes& lanes,
                      Registers& registers, double* out) {
    LaneList listed;
    const std::size_t count =
        list_lanes_in_need(instruction, registers.views.data(), lanes.slots.size(), listed);
    if (count == lanes.slots.size()) return false;
    fill_lanes(0, out, lanes.slots.size());
    if (count == 0) return true;
    const auto needed = std::span(listed).first(count);
    const auto pack = [needed](const auto* values, auto* packed) {
        for (const std::uint16_t lane : needed) *packed++ = values[lane];
    };

    registers.packed.resize(
        std::max(registers.packed.size(), (instruction.inputs.size() + 1) * Program::batch_size));
    registers.packed_views.resize(registers.views.size());
    const double** const views = registers.packed_views.data();
    double* room = registers.packed.data();
    for (const std::size_t input : instruction.inputs) {
        if (input != 0) pack(registers.views[input], room);
        views[input] = std::exchange(room, room + Program::batch_size);
    }
    std::array<Slot, Program::batch_size> slots;
    pack(lanes.slots.data(), slots.data());
    const SlotBatch batch({slots.data(), count}, false);
    if (const std::size_t* const inputs = instruction.inputs.data(); instruction.kernel != nullptr) {
        instruction.kernel(views[inputs[0]], views[inputs[1]], views[inputs[2]], room, count);
    } else if (instruction.node.op == Op::load) {
        read(instruction.node.probe, *frame.plant, batch, room, registers.scratch);
    } else {
        std::vector<Copy> copies(lanes.copies.empty() ? 0 : count);
        if (!copies.empty()) pack(lanes.copies.data(), copies.data());
        run_source(instruction, frame, {batch, copies}, 0, views, room);
    }
    for (const std::uint16_t lane : needed) out[lane] = *room++;
    return true;
}

}  // namespace

Program::Program(const Terms& terms, std::span<const Term> outputs)
    : instructions_(std::make_shared<const Instructions>(terms, outputs)) {
    for (const std::size_t result : instructions_->results) {
        packed_outputs_.push_back(outputs_.size() * batch_size);
        outputs_.push_back(result * register_stride);
    }
}

bool Program::is_costly() const {
    constexpr std::size_t least_cost = 60;
    return instructions_ && instructions_->cost >= least_cost;
}

bool Program::is_worth_sharing(const Frame& frame, std::size_t lanes) const {
    constexpr std::size_t fewest_lanes = 2 * batch_size;
    return lanes >= fewest_lanes && is_costly() && frame.plant != nullptr &&
           frame.plant->threads().count() > 1;
}

void Program::run_wave(const Frame& frame, const Lanes& lanes, std::size_t first_lane,
                       std::vector<double>& results) const {
    const std::size_t size = std::min(wave_size, lanes.slots.size() - first_lane);
    results.resize((size + batch_size - 1) / batch_size * batch_size * outputs_.size());
    frame.plant->threads().share(
        size, (size >= wave_size / 2 ? 4 : 1) * batch_size, [&](std::size_t begin, std::size_t end) {
            thread_local Registers registers;
            for (std::size_t lane = begin; lane < end; lane += batch_size) {
                const Batch batch = run_batch(frame, lanes, first_lane + lane, registers);
                for (std::size_t i = 0; i < outputs_.size(); ++i)
                    std::ranges::copy(batch[i], &results[lane * outputs_.size() + packed_outputs_[i]]);
            }
        });
}

Program::Batch Program::run_batch(const Frame& frame, const Lanes& all, std::size_t first_lane,
                                  Registers& registers) const {
    const std::size_t count = std::min(batch_size, all.slots.size() - first_lane);
    if (!instructions_) return {nullptr, outputs_, first_lane, count};
    if (registers.views.size() < instructions_->register_count) {
        registers.views.resize(instructions_->register_count);
        registers.values.resize(instructions_->register_count * register_stride);
    }
    const double** const views = registers.views.data();
    views[0] = registers.values.data();
    const Lanes lanes{all.slots.subspan(first_lane, count),
                      all.copies.empty() ? all.copies : all.copies.subspan(first_lane, count), all.live};
    const SlotBatch slots = all.rise ? SlotBatch::rising(lanes.slots) : SlotBatch(lanes.slots);
    for (const Instruction& instruction : instructions_->steps) {
        const std::size_t* const inputs = instruction.inputs.data();
        double* const out = registers.values.data() + instruction.output * register_stride;
        views[instruction.output] = out;
        if (!instruction.guards.empty() && run_where_needed(instruction, frame, lanes, registers, out))
            continue;
        if (instruction.kernel != nullptr) {
            instruction.kernel(views[inputs[0]], views[inputs[1]], views[inputs[2]], out,
                               instruction.is_single ? 1 : count);
        } else if (instruction.node.op != Op::load) {
            run_source(instruction, frame, lanes, first_lane, views, out);
        } else if (const double* block = instruction.is_result || count % lanes_in_vector != 0
                                             ? nullptr
                                             : find_block(instruction.node.probe, *frame.plant, slots)) {
            views[instruction.output] = block;
        } else {
            read(instruction.node.probe, *frame.plant, slots, out, registers.scratch);
        }
        if (instruction.is_single && instruction.is_spread) fill_lanes(*out, out, count);
    }
    return {registers.values.data(), outputs_, first_lane, count};
}

}  // namespace meristem::detail
