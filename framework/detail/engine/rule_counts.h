#pragma once

#include <meristem/framework/detail/base/exact_sum.h>
#include <meristem/framework/detail/engine/agenda.h>

#include <string>

namespace meristem::detail {

/// What one rule has done to some plants.
struct RuleCounts {
    std::uint64_t fired = 0;
    std::size_t limbs = 0;
    ExactSum length;

    void add(const Agenda& agenda) {
        fired += agenda.fired;
        limbs += agenda.removed.limbs;
        length.add(agenda.removed.length);
    }
    void add(const RuleCounts& more) {
        fired += more.fired;
        limbs += more.limbs;
        length.add(more.length);
    }

    template <class Archive>
    void fields(Archive& archive) {
        archive(fired, limbs, length);
    }
};

/// By the names of species and rule.
using RuleCountsByName = std::map<std::pair<std::string, std::string>, RuleCounts>;

}  // namespace meristem::detail
