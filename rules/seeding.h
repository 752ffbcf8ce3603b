#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/shape.h>

#include <optional>

namespace meristem {

struct SeedingSettings {
    Formula when = true;
    Formula count = 1;
    /// @name Worked out for each seed
    /// @{
    Formula distance = 1;                   ///< From the limb's tip, on the level.
    Formula direction = "uniform(0, 360)";  ///< Degrees from +x towards +z.
    Formula min_light = 0;                  ///< Where the ground has less, the seed is lost.
    Formula clearance = 0;                  ///< So it is where a living plant stands nearer than this.
    /// @}
    std::optional<Shape> within{};  ///< And so it is on ground outside this.
    /// For each seed: it is lost where the world's Radiation gives the ground less than this share of the
    /// sky.
    std::optional<Formula> min_sky{};
};

/// Sows new plants of the same species, with the same parameters. They start at the end of the tick.
class Seeding : public CompiledRule {
public:
    explicit Seeding(SeedingSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Seeding>& type);
    explicit Seeding(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    SeedingSettings settings_;
};

}  // namespace meristem
