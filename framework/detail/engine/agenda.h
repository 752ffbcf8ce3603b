#pragma once

#include <meristem/framework/detail/base/clock.h>
#include <meristem/framework/detail/base/lazy.h>
#include <meristem/framework/detail/base/slot_set.h>
#include <meristem/framework/plant.h>

#include <cstdint>
#include <map>
#include <vector>

namespace meristem::detail {

struct AgendaRecord;

/// Which limbs of one plant one rule has to look at. Waking a limb needlessly is always harmless, so
/// nothing here is withdrawn when a limb dies.
class Agenda {
public:
    /// To be tried in the next pass.
    SlotSet awake;
    /// Their inputs are unchanged, but the clock may matter: the next pass asks the rule's forecast.
    /// Asking only then spares limbs that are woken every tick anyway.
    SlotSet needs_forecast;
    /// Asleep for as long as the world's totals stay the same.
    SlotSet waiting;
    /// Known to meet a condition that reads the structure alone, as it was in this version.
    SlotSet passing;
    std::uint64_t passing_version = 0;
    /// The rule ran last and has dealt with this tick's newborn limbs, which then need not wake it.
    bool has_seen_newborn = false;

    std::uint64_t fired = 0;
    Cuttings removed;
    std::size_t births = 0;  ///< In the tick under way, for blaming a broken limb budget.

    void set_alarm(Tick tick, std::span<const Slot> slots) {
        Alarms& alarms = alarms_.edit();
        std::vector<Slot>& due = alarms.by_tick[tick];
        due.insert(due.end(), slots.begin(), slots.end());
        alarms.count += slots.size();
    }

    /// Asks for a forecast of the limbs whose alarms are due. Outdated alarms pile up in a plant with
    /// turnover, so once they outnumber its slots all are rung, and those still needed get set again.
    void ring_alarms(Tick now, std::size_t slot_count) {
        if (alarms_->count == 0) return;
        auto& [by_tick, count] = alarms_.edit();
        if (count > 2 * slot_count + 64) now = never;
        while (!by_tick.empty() && by_tick.begin()->first <= now) {
            needs_forecast.insert(by_tick.begin()->second);
            count -= by_tick.begin()->second.size();
            by_tick.erase(by_tick.begin());
        }
    }

    void save(AgendaRecord& record) const;
    void restore(const AgendaRecord& record, std::size_t slot_count);
    void forget_limbs() {
        awake = needs_forecast = waiting = passing = {};
        alarms_ = {};
    }

    [[nodiscard]] Tick next_alarm() const {
        return alarms_->count == 0 ? never : alarms_->by_tick.begin()->first;
    }

private:
    struct Alarms {
        std::map<Tick, std::vector<Slot>> by_tick{};
        std::size_t count{};
    };

    Lazy<Alarms> alarms_;
};

}  // namespace meristem::detail
