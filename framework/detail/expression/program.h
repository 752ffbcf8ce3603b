#pragma once

#include <meristem/framework/detail/expression/terms.h>
#include <meristem/framework/detail/tick/census.h>
#include <meristem/framework/detail/tick/clock.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

/// What is the same for every limb that a program runs over.
struct Frame {
    const PlantState* plant = nullptr;  ///< Null only for programs that read no limb.
    const Clock* clock = nullptr;
    std::uint64_t random_key = 0;
    std::optional<WorldTotals> totals;  ///< Known only in an ordered pass.
    std::optional<Tick> draw_tick{};    ///< What keys random numbers in place of the clock's tick.

    [[nodiscard]] Tick tick_for_draws() const { return draw_tick.value_or(clock->tick()); }
};

/// Which copy of a repeated shoot or plant is being worked out.
struct Copy {
    std::uint32_t index = 0;
    std::uint32_t key = 0;  ///< Also tells apart the copies borne by different copies.
};

/// An attribute's trial values, one for each lane.
struct LiveValues {
    AttributeId attribute{};
    std::span<const double> values;
};

/// The limbs to run over. One may appear several times, as different copies.
struct Lanes {
    std::span<const Slot> slots;
    std::span<const Copy> copies{};  ///< Empty, or one for each slot.
    std::span<const LiveValues> live{};
};

struct Registers {
    std::vector<double> values;
    ProbeScratch scratch;
};

/// Terms compiled to instructions, each of which works on a whole batch of limbs.
class Program {
public:
    static constexpr std::size_t batch_size = 256;

    /// One batch's results, valid until the registers are used again.
    class Batch {
    public:
        Batch(const Program& program, const Registers& registers, std::size_t first_lane, std::size_t lanes)
            : first(first_lane), size(lanes), program_(program), registers_(registers) {}

        std::span<const double> operator[](std::size_t output) const {
            return std::span(registers_.values).subspan(program_.outputs_[output], size);
        }

        std::size_t first;
        std::size_t size;

    private:
        const Program& program_;
        const Registers& registers_;
    };

    Program() = default;
    Program(const Terms& terms, std::span<const Term> outputs);
    Program(const Terms& terms, Term output) : Program(terms, std::span(&output, 1)) {}

    template <class Consume>
    void run(const Frame& frame, const Lanes& lanes, Registers& registers, Consume consume) const {
        for (std::size_t first = 0; first < lanes.slots.size(); first += batch_size) {
            const std::size_t size = std::min(batch_size, lanes.slots.size() - first);
            const auto copies = lanes.copies.empty() ? lanes.copies : lanes.copies.subspan(first, size);
            run_batch(frame, {lanes.slots.subspan(first, size), copies, lanes.live}, first, registers);
            consume(Batch(*this, registers, first, size));
        }
    }

    /// The first output, for a single lane.
    [[nodiscard]] double evaluate(const Frame& frame, const Lanes& lane, Registers& registers) const {
        run_batch(frame, lane, 0, registers);
        return registers.values[outputs_[0]];
    }

private:
    /// Registers are given as offsets into Registers::values.
    struct Instruction {
        TermNode node;
        std::vector<std::size_t> inputs;  ///< At least three.
        std::size_t output = 0;
    };

    void run_batch(const Frame& frame, const Lanes& lanes, std::size_t first_lane,
                   Registers& registers) const;

    std::vector<Instruction> instructions_;
    std::vector<std::size_t> outputs_;
    std::size_t register_space_ = batch_size;
};

}  // namespace meristem::detail
