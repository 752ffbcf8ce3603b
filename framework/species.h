#pragma once

#include <meristem/framework/appearance.h>
#include <meristem/framework/calendar.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/registry.h>
#include <meristem/framework/shoot.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace meristem {

namespace detail {
struct SpeciesModel;
}

/// A kind that needs no class of its own.
struct KindSpec {
    std::string name{};
    std::string extends{};
    std::vector<NamedValue> defaults{};    ///< For attributes that it inherits.
    std::vector<NamedValue> attributes{};  ///< New ones, with their defaults.
};

/// Kinds, a starting limb and rules. It is a value: changing it leaves copies, and plants already planted,
/// as they were. Unknown names throw InvalidInput.
class Species {
public:
    /// Starts with every kind of the registry, which need not outlive it.
    Species(const Registry& registry, std::string name);

    [[nodiscard]] const std::string& name() const;

    /// Whether it has a start.
    [[nodiscard]] bool can_be_planted() const;
    /// Nothing if it has none of that name.
    [[nodiscard]] std::optional<double> parameter(const std::string& name) const;
    /// Whether each plant gets a value of its own when it is planted.
    [[nodiscard]] bool varies(const std::string& parameter) const;

    Species& add_kind(const KindSpec& kind);
    /// What Context::parameter gives to C++ rules, and what formulas added later can name.
    Species& set_parameter(const std::string& name, double value);
    /// A number of the whole plant, which formulas read as `plant.NAME`.
    Species& add_plant_variable(const std::string& name, const Formula& initial);

    /// @name What formulas that are added later can read, as under a scene's keys of these names
    /// @{
    Species& set_calendar(const Calendar& calendar, const std::optional<Site>& site = {});
    Species& add_condition(const std::string& name, const std::string& expression);
    /// `reset` is a day such as "11-01", or without a calendar the length of a cycle; empty for none.
    Species& add_running_sum(const std::string& name, const std::string& expression,
                             const std::string& reset = {});
    /// By a signature such as "blade(l, w)".
    Species& add_function(const std::string& signature, const std::string& expression);
    /// Straight between the points, each an argument and its value. `rain(time)` reads one as a table of
    /// weather.
    Species& add_curve(const std::string& name, const std::vector<std::pair<double, double>>& points);
    /// @}

    Species& set_look(const appearance::Look& look);
    Species& set_start(Shoot start);
    /// Rules run in the order added. With no kinds given, the rule covers all that it accepts.
    Species& add_rule(const std::string& name, std::shared_ptr<const Rule> rule,
                      const std::vector<std::string>& kinds = {});

private:
    friend struct detail::SpeciesModel;
    explicit Species(std::shared_ptr<const detail::SpeciesModel> model) : model_(std::move(model)) {}

    std::shared_ptr<const detail::SpeciesModel> model_;
};

}  // namespace meristem
