#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/expression/terms.h>

#include <boost/align/aligned_allocator.hpp>

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace meristem::detail {

struct Instructions;

/// What is the same for every limb that a program runs over.
struct Frame {
    const PlantStore* plant = nullptr;  ///< Null only for programs that read no limb.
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
    bool rise = false;  ///< A promise that the slots do, which spares a look at them.
};

struct Registers {
    /// Aligned, so that no vector straddles two cache lines.
    std::vector<double, boost::alignment::aligned_allocator<double, 64>> values;
    /// Where each register's lanes are: in `values`, or still in a plant's column.
    std::vector<const double*> views;
    ProbeScratch scratch;
    /// For an instruction that only some lanes need: its arguments and its result, in those lanes alone.
    std::vector<double> packed;
    std::vector<const double*> packed_views;
};

/// Terms compiled to instructions, each of which works on a whole batch of limbs.
class Program {
public:
    static constexpr std::size_t batch_size = 512;

    /// One batch's results, valid until the registers are used again.
    class Batch {
    public:
        Batch(const double* values, std::span<const std::size_t> offsets, std::size_t first_lane,
              std::size_t lanes)
            : first(first_lane), size(lanes), values_(values), offsets_(offsets) {}

        std::span<const double> operator[](std::size_t output) const {
            return {values_ + offsets_[output], size};
        }

        std::size_t first;
        std::size_t size;

    private:
        const double* values_;
        std::span<const std::size_t> offsets_;
    };

    Program() = default;
    Program(const Terms& terms, std::span<const Term> outputs);
    Program(const Terms& terms, Term output) : Program(terms, std::span(&output, 1)) {}

    /// Long, costly runs are worked out on all threads. `consume` always gets the batches in order, on this
    /// one.
    template <class Consume>
    void run(const Frame& frame, const Lanes& lanes, Registers& registers, Consume consume) const {
        const std::size_t count = lanes.slots.size();
        const bool is_shared = count > batch_size && is_worth_sharing(frame, count);
        std::vector<double> wave;
        for (std::size_t first = 0; first < count; first += batch_size) {
            if (is_shared && first % wave_size == 0) run_wave(frame, lanes, first, wave);
            consume(is_shared ? Batch(wave.data() + first % wave_size * outputs_.size(), packed_outputs_,
                                      first, std::min(batch_size, count - first))
                              : run_batch(frame, lanes, first, registers));
        }
    }

    /// Whether threads would gain more than it costs to pass the results between them.
    [[nodiscard]] bool is_costly() const;
    [[nodiscard]] std::size_t output_count() const { return outputs_.size(); }

    /// The first output, for a single lane.
    [[nodiscard]] double evaluate(const Frame& frame, const Lanes& lane, Registers& registers) const {
        return run_batch(frame, lane, 0, registers)[0][0];
    }

private:
    static constexpr std::size_t wave_size = 64 * batch_size;

    Batch run_batch(const Frame& frame, const Lanes& all, std::size_t first_lane, Registers& registers) const;
    [[nodiscard]] bool is_worth_sharing(const Frame& frame, std::size_t lanes) const;
    /// Leaves the outputs of each batch of one wave side by side.
    void run_wave(const Frame& frame, const Lanes& lanes, std::size_t first_lane,
                  std::vector<double>& results) const;

    std::shared_ptr<const Instructions> instructions_;
    std::vector<std::size_t> outputs_;  ///< Offsets into Registers::values.
    std::vector<std::size_t> packed_outputs_;
};

}  // namespace meristem::detail
