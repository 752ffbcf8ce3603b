#pragma once

#include <meristem/framework/detail/species/kind_table.h>
#include <meristem/framework/reads.h>

#include <cstdint>
#include <memory>
#include <set>
#include <utility>
#include <vector>

namespace meristem::detail {

class Forecast;

/// Something about a limb that can change. The attributes follow the named values.
enum class Signal : std::uint16_t { parent_link, child_links, rank, kind, pose, first_attribute };

[[nodiscard]] constexpr Signal signal_of(AttributeId attribute) {
    return static_cast<Signal>(index_of(Signal::first_attribute) + index_of(attribute));
}

/// Everything that can wake one rule.
struct Dependencies {
    bool declared = false;
    bool everything = false;
    bool world_totals = false;
    std::set<std::pair<Signal, Whose>> signals;
    std::vector<double> ages;
    std::vector<double> times;
    /// Null if the rule's outcome cannot change with the clock alone.
    std::shared_ptr<const Forecast> forecast;
    /// The rule skips kinds that lack any of these.
    std::set<AttributeId> required;

    [[nodiscard]] bool sleeps() const { return declared && !everything; }

    void add(Signal signal, Whose whose) {
        declared = true;
        signals.emplace(signal, whose);
        // Reading a relative also depends on who that relative is.
        if (whose == Whose::parent) signals.emplace(Signal::parent_link, Whose::own);
        if (whose == Whose::next || whose == Whose::children)
            signals.emplace(Signal::child_links, Whose::own);
    }
};

}  // namespace meristem::detail
