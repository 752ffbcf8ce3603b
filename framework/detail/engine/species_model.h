#pragma once

#include <meristem/framework/detail/expression/parameter_lookup.h>
#include <meristem/framework/detail/schema/dependencies.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/species.h>

#include <any>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

namespace meristem::detail {

struct Node;
struct PassState;
class RulePreludes;

struct RuleEntry {
    std::string name;
    Location where;
    std::shared_ptr<const Rule> rule{};
    std::vector<KindId> kinds{};  ///< Every kind that it covers.
    Dependencies dependencies{};
    std::uint64_t random_key = 0;
    bool is_helper = false;   ///< It works for another rule, and users never see it.
    bool is_prelude = false;  ///< A helper that runs before another rule, instead of in its own place.
    std::vector<RuleId> preludes{};
    /// For a rule that leaves its work to a world system: what it asks, and for which kinds. `kinds` is
    /// empty.
    std::any request{};
    std::vector<KindId> request_kinds{};
    bool needs_shade = false;  ///< For a warning: it does nothing of use unless some species casts shade.
};

struct Listener {
    RuleId rule{};
    Whose whose = Whose::own;
};

/// Where a rule comes from.
struct RuleOrigin {
    const ParameterLookup& parameters;
    /// It covers these and the kinds that extend them; all that it accepts if there are none.
    std::vector<KindId> targets{};
    /// The kinds that must have every attribute that it uses.
    std::vector<KindId> subjects{};
    const Node* node = nullptr;        ///< Null for a rule added in C++.
    RulePreludes* preludes = nullptr;  ///< Those that the rule's constructor has asked for, if it could.
};

struct SpeciesParameters final : ParameterLookup {
    /// All that can be seen from a place in a scene.
    [[nodiscard]] static SpeciesParameters copy_of(const ParameterLookup& parameters, const Location& where);

    void set(const std::string& name, double value);
    [[nodiscard]] std::optional<double> find(std::string_view name, const Location& where) const override;
    [[nodiscard]] std::vector<std::string> names(const Location& where) const override;

    using Values = std::map<std::string, double, std::less<>>;
    /// Shared among a scene's species.
    std::shared_ptr<const Values> values = std::make_shared<const Values>();
};

/// A rule that spreads a substance which growth dilutes.
struct Dilution {
    RuleId rule{};
    std::shared_ptr<const Program> fixed;  ///< Null if no limb ever is.
};

/// What a rule type that lays out a whole species keeps of it.
struct SpeciesExtension {
    SpeciesExtension() = default;
    SpeciesExtension(const SpeciesExtension&) = delete;
    SpeciesExtension& operator=(const SpeciesExtension&) = delete;
    virtual ~SpeciesExtension() = default;
};

/// A species as the engine needs it. Immutable once a Species holds it.
struct SpeciesModel {
    SpeciesModel(const Registry& registry, std::string species_name);

    [[nodiscard]] static Species wrap(SpeciesModel model);
    [[nodiscard]] static const std::shared_ptr<const SpeciesModel>& of(const Species& species);

    /// The new kind is covered by the rules that cover its base.
    KindId derive_kind(const std::string& kind_name, KindId base);
    void add_rule(const std::string& rule_name, std::shared_ptr<const Rule> rule, const RuleOrigin& origin);
    /// Fills `conditions` and `functions`. Throws InvalidInput.
    void compile_surroundings(const ParameterLookup& lookup, const Location& where);
    /// The formula can read parameters, random numbers, the clock and earlier variables. Throws InvalidInput.
    void add_plant_variable(const std::string& variable, const Formula& initial,
                            const ParameterLookup& lookup, QuantityText text = {});
    /// Puts a rule in a place of the list, and listens for what it reads.
    void install(RuleId id, std::shared_ptr<const Rule> rule);
    [[nodiscard]] std::span<const Listener> listeners(Topic topic) const;

    std::string name;
    KindTable kinds;
    SpeciesParameters parameters;
    appearance::Look look;
    /// For rule classes to read.
    std::map<std::string, std::shared_ptr<const Program>> conditions;
    struct Function {
        std::size_t argument_count = 0;
        std::shared_ptr<const Program> program;  ///< It takes them as live values, by their places.
    };
    std::map<std::string, Function> functions;
    /// Parameters that differ from plant to plant, and the species of which this is then a variant.
    std::map<std::string, std::shared_ptr<const Program>, std::less<>> varied_parameters;
    std::shared_ptr<const SpeciesModel> original;
    std::size_t varied_count = 0;  ///< Of the values that each plant holds.
    /// Attributes that growth dilutes.
    std::map<AttributeId, std::vector<Dilution>> concentrations;
    /// Queues the first limbs on the ground.
    std::function<void(PassState&)> start;
    Location start_where;
    std::uint64_t start_key = 0;  ///< A hash of a start that a rule gives.
    std::shared_ptr<const SpeciesExtension> extension;
    /// Called once a scene's rules are all in.
    std::function<void(SpeciesModel&)> finish;
    IdVector<RuleId, RuleEntry> rules;
    /// The rules that read world totals, which all plants take in step.
    std::vector<RuleId> ordered_rules;

private:
    IdVector<Topic, std::vector<Listener>> listeners_;
    std::set<std::string> rule_names_;
};

}  // namespace meristem::detail
