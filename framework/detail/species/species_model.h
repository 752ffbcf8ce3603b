#pragma once

#include <meristem/framework/detail/species/dependencies.h>
#include <meristem/framework/detail/species/kind_table.h>
#include <meristem/framework/species.h>

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

struct PassState;

/// A rule's place in its species' list.
enum class RuleId : std::uint32_t {};

struct RuleEntry {
    std::string name;
    Location where;
    std::shared_ptr<const Rule> rule;
    std::vector<KindId> kinds;  ///< Every kind that it covers.
    Dependencies dependencies;
    std::uint64_t random_key = 0;
};

struct Listener {
    RuleId rule{};
    Whose whose = Whose::own;
};

/// A species as the engine needs it. Immutable once a Species holds it.
struct SpeciesModel {
    SpeciesModel(const Registry& registry, std::string species_name);

    [[nodiscard]] static Species wrap(SpeciesModel model);
    [[nodiscard]] static const std::shared_ptr<const SpeciesModel>& of(const Species& species);

    /// The new kind is covered by the rules that cover its base.
    KindId derive_kind(const std::string& kind_name, KindId base);
    /// Covers `targets` and the kinds that extend them; all that it accepts if there are none.
    void add_rule(std::string rule_name, const Location& where, std::shared_ptr<const Rule> rule,
                  std::span<const KindId> targets);
    [[nodiscard]] std::span<const Listener> listeners(Signal signal) const;

    std::string name;
    KindTable kinds;
    std::map<std::string, double, std::less<>> parameters;
    /// Queues the first limbs on the ground.
    std::function<void(PassState&)> start;
    Location start_where;
    IdVector<RuleId, RuleEntry> rules;
    /// The rules that read world totals, which all plants take in step.
    std::vector<RuleId> ordered_rules;

private:
    IdVector<Signal, std::vector<Listener>> listeners_;
};

}  // namespace meristem::detail
