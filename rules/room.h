#pragma once

#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/rule_type.h>
#include <meristem/framework/world_system.h>

#include <memory>
#include <optional>

namespace meristem {

namespace detail {
class LimbGrid;
}

struct RoomSettings {
    double reach = 1.0;  ///< How far a tip senses.
    /// Limbs that are nearer than this along the plant are a tip's close kin. Twice the reach by default.
    std::optional<double> kin{};
};

/// Knows where the limbs of all plants are, each as a rod of its length and radius. Expressions read
/// `room.distance`: from a limb's tip to the surface of the nearest limb that is not its close kin, and at
/// most the reach. Only the tips near a change are measured again. A program adds it to a world as "room".
class Room final : public WorldSystem {
public:
    /// Throws InvalidInput unless the reach is positive, and `kin` is not negative.
    explicit Room(const RoomSettings& settings = {});
    /// Of the settings alone.
    Room(const Room& other);
    Room& operator=(const Room&) = delete;
    ~Room() override;

    static void describe(SystemType<Room>& type);
    explicit Room(const RuleSettings& settings);

    void add_plant(PlantView plant, WorldView& world) override;
    void run(Phase phase, WorldView& world) override;

private:
    void take_in_changes(WorldView& world);
    void measure(WorldView& world);

    RoomSettings settings_;
    std::unique_ptr<detail::LimbGrid> grid_;
};

struct AvoidSettings {
    Formula clearance = "radius";  ///< From the limb's axis to the surface of any other.
    /// How far ahead it looks; give a limb that is born short the length that it will have.
    Formula reach = "length";
    Formula when = "age < dt";
};

/// Turns a limb aside, just enough to keep it out of the other limbs of all plants. The world needs a Room,
/// which turns the limbs one after another once all rules have run, so that those of one tick avoid each
/// other too.
class Avoid : public CompiledRule {
public:
    explicit Avoid(AvoidSettings settings = {}) : settings_(std::move(settings)) {}

    static void describe(RuleType<Avoid>& type);
    explicit Avoid(const RuleSettings& settings);

    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const final;

private:
    AvoidSettings settings_;
};

}  // namespace meristem
