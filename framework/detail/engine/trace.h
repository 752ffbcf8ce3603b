#pragma once

#include <meristem/framework/detail/engine/species_model.h>

#include <span>

namespace meristem::detail {

/// When each rule last changed each limb of a plant. It is for people to look at, and no part of the state.
class Trace {
public:
    void note(RuleId rule, std::span<const Slot> slots, Tick tick) {
        if (rule >= ticks_.next_id()) ticks_.resize(index_of(rule) + 1);
        IdVector<Slot, std::uint32_t>& ticks = ticks_[rule];
        for (const Slot slot : slots) {
            if (slot >= ticks.next_id()) grow_column(index_of(slot) + 1, ticks);
            ticks[slot] = static_cast<std::uint32_t>(tick + 1);
        }
    }

    [[nodiscard]] bool empty() const { return ticks_.empty(); }

    void forget(Slot slot) {
        for (IdVector<Slot, std::uint32_t>& ticks : ticks_) {
            if (slot < ticks.next_id()) ticks[slot] = 0;
        }
    }

    [[nodiscard]] std::optional<Tick> last_change(RuleId rule, Slot slot) const {
        if (rule >= ticks_.next_id() || slot >= ticks_[rule].next_id() || ticks_[rule][slot] == 0)
            return std::nullopt;
        return Tick{ticks_[rule][slot]} - 1;
    }

    /// `rules` says what each has become.
    void renumber(std::span<const std::optional<RuleId>> rules) {
        auto before = std::exchange(ticks_, {});
        for (std::size_t i = 0; i < before.size(); ++i) {
            const std::optional<RuleId>& rule = rules[i];
            if (!rule) continue;
            ticks_.resize(std::max(ticks_.size(), index_of(*rule) + 1));
            ticks_[*rule] = std::move(before[static_cast<RuleId>(i)]);
        }
    }

    [[nodiscard]] std::size_t bytes() const {
        std::size_t sum = sizeof *this;
        for (const auto& ticks : ticks_) sum += sizeof ticks + ticks.size() * sizeof(std::uint32_t);
        return sum;
    }

private:
    IdVector<RuleId, IdVector<Slot, std::uint32_t>> ticks_;  ///< One more than the tick; 0 for never.
};

}  // namespace meristem::detail
