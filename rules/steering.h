#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/formula.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/shape.h>

#include <array>
#include <optional>

namespace meristem {

// These rules turn limbs in the world's frame, by changing their turn, pitch and twist. Each works from the
// base to the tips and takes in limbs born earlier in the tick, so list it after the rule that bears them. By
// default it acts on a limb once, in the tick of its birth.

struct TropismSettings {
    /// A direction in the world. Without one, it is towards the brighter side in the shadow grid.
    std::optional<std::array<Formula, 3>> towards{};
    /// The limb turns by this many radians, times the sine of its angle from that direction, but never past
    /// it. Without a strength, it turns all the way.
    std::optional<Formula> strength{};
    Formula when = "age < dt";
    /// Without a direction: towards where the world's Radiation is brightest, instead of by the shadow grid.
    bool by_radiation = false;
    /// Where this holds, the limb also twists until its upper side faces the sky, as in a flat spray.
    Formula face_up = 0;
};

class Tropism : public CompiledRule {
public:
    explicit Tropism(TropismSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Tropism>& type);
    explicit Tropism(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    TropismSettings settings_;
};

struct ObstacleSettings {
    Shape shape;
    Formula clearance = "radius";
    /// How far ahead it looks; give a limb that is born short the length that it will have.
    Formula reach = "length";
    Formula when = "age < dt";
};

/// Turns a limb aside, just enough to keep it out of a shape.
class Obstacle : public CompiledRule {
public:
    explicit Obstacle(ObstacleSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Obstacle>& type);
    explicit Obstacle(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    ObstacleSettings settings_;
};

struct SupportSettings {
    ObstacleSettings surface;
    Formula sense = 1;  ///< A limb that starts within this distance of the surface clings to it.
    Formula twine =
        0;  ///< Degrees from straight up the surface at which it climbs; positive is anticlockwise.
};

/// Makes limbs near a shape climb its surface.
class Support : public CompiledRule {
public:
    explicit Support(SupportSettings settings) : settings_(std::move(settings)) {}

    static void describe(RuleType<Support>& type);
    explicit Support(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    SupportSettings settings_;
};

}  // namespace meristem
