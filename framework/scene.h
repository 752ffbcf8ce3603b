#pragma once

#include <meristem/framework/camera.h>
#include <meristem/framework/insect_species.h>
#include <meristem/framework/lighting.h>
#include <meristem/framework/registry.h>
#include <meristem/framework/species.h>
#include <meristem/framework/warning.h>
#include <meristem/framework/world.h>

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meristem {

namespace detail {
struct SceneContents;
}

/// What is given here overrides the scene file.
struct SceneOptions {
    std::optional<std::uint64_t> seed{};
    std::optional<double> dt{};
    std::optional<Tick> ticks{};
    std::optional<double> until{};  ///< Instead of `ticks`.
    std::optional<std::size_t> max_limbs{};
    int threads = 0;
    bool sleep = true;
    std::string preset{};
    /// Parameters, each as a number or an expression. They override the preset. A name such as
    /// "oak.growth" sets a parameter for that species alone, and overrides a plain "growth".
    std::map<std::string, std::string> set{};
    /// Records the history as a surface: see <meristem/framework/extrusion.h>.
    bool extrude = false;
    /// The attribute that colours that surface, in place of the one in the scene's `view`; empty for none.
    std::optional<std::string> colour_by{};
    /// Divides the world among these processes. The result does not depend on it.
    std::shared_ptr<Team> team{};
    /// Makes loading throw InvalidInput at a warning.
    bool strict = false;
    /// Instead of `until`, for a scene with a calendar.
    std::optional<Moment> until_date{};
};

struct Parameter {
    std::string name;
    double value = 0.0;
    std::optional<double> min{};
    std::optional<double> max{};
    std::string doc{};
    /// If there are any, the value is a place in this list.
    std::vector<std::string> choices{};
    /// If there are any, the value stands for a word: its digits, from 1, are places among these.
    std::string letters{};
    bool is_switch = false;  ///< The scene writes it as true or false.
    std::string unit{};
    std::optional<Calendar> calendar{};  ///< Only if the scene writes it as a date.
    std::string group{};  ///< The heading of its slider in the viewer. Those without one come first.

    /// Whether it is within the range, and one of any choices.
    [[nodiscard]] bool allows(double other_value) const;
    /// The value as a scene would write it.
    [[nodiscard]] std::string text() const;
};

/// The parameters as one species has them.
struct SpeciesValues {
    std::string species;
    std::vector<Parameter> parameters;
};

/// One of a scene's `measures` at one moment.
struct Measurement {
    std::string name;
    std::string group;            ///< A species' name or a plant's number; empty for the whole world.
    std::optional<double> value;  ///< Nothing for an extreme or mean of nothing.

    [[nodiscard]] std::string label() const { return group.empty() ? name : name + "." + group; }
};

/// A number that a scene declares, besides its parameters.
struct SceneQuantity {
    enum class Role { attribute, plant_variable, measure };

    Role role = Role::attribute;
    std::string name;
    std::string unit;  ///< Either may be empty.
    std::string doc;
};

/// What a snapshot cannot hold, because a program made it: the program gives it again. Species go by name.
struct MadeInCode {
    std::vector<Species> species{};
    std::vector<InsectSpecies> insects{};
    Terrain terrain{};
    /// Those that World::add_system was given, as they were before the first tick.
    std::vector<std::pair<std::string, SystemMaker>> systems{};
};

/// A scene file, checked and compiled. The registry need not outlive it.
class Scene {
public:
    /// `name` is a path, a snapshot, a cpfg model or a shipped scene. Throws InvalidInput with the file, line
    /// and column. For a snapshot, the options go on top of those that it was run with; its seed and dt
    /// cannot change.
    [[nodiscard]] static Scene load(const std::string& name, const Registry& registry,
                                    const SceneOptions& options = {});
    /// The same for text, as if it were read from `file`.
    [[nodiscard]] static Scene parse(std::string_view yaml, const Registry& registry,
                                     const SceneOptions& options = {}, const std::string& file = "scene");

    [[nodiscard]] const std::string& file() const;
    /// That one, and every other that it read.
    [[nodiscard]] std::vector<std::string> files() const;
    /// The snapshot that it was opened from, if it was. The files are then copies in that.
    [[nodiscard]] std::optional<std::string> snapshot_file() const;
    /// Whether its files were read from the disk, and not from a snapshot or another scene's text.
    [[nodiscard]] bool is_on_disk() const;
    /// A hash of all that it was read from.
    [[nodiscard]] std::uint64_t key_of_files() const;
    /// The scene that it plays, if it has the key `plays`.
    [[nodiscard]] std::optional<Scene> played() const;
    /// The one that has the species: itself, unless it plays another.
    [[nodiscard]] Scene plain() const;
    /// What it was loaded with.
    [[nodiscard]] const SceneOptions& options() const;
    [[nodiscard]] const Registry& registry() const;

    [[nodiscard]] const std::string& title() const;
    /// What loading found doubtful, once each, notes included. The library never prints them.
    [[nodiscard]] const std::vector<Warning>& warnings() const;
    /// The attribute that the scene wants its pictures coloured by; empty for natural colours.
    [[nodiscard]] const std::string& colour_by() const;
    /// Where the scene wants to be seen from; nothing to show all of it.
    [[nodiscard]] const std::optional<Camera>& camera() const;
    [[nodiscard]] const Lighting& lighting() const;
    [[nodiscard]] const WorldSettings& settings() const;
    /// The tick at which a run starts: 0, or that of the snapshot.
    [[nodiscard]] Tick first_tick() const;
    /// The tick at which a run ends.
    [[nodiscard]] Tick last_tick() const;
    [[nodiscard]] const std::vector<Parameter>& parameters() const;
    /// For each planted species, those that it mentions or has its own value of, before an entry of `plants`
    /// or an event changes them; a parameter that follows from one that does change is left out. Set again as
    /// SPECIES.NAME, they give the same run.
    [[nodiscard]] const std::vector<SpeciesValues>& species_parameters() const;
    /// Throws InvalidInput if the scene neither defines nor includes it.
    [[nodiscard]] const Species& species(std::string_view name) const;
    /// With the variants that entries of `plants` make, which keep their species' names.
    [[nodiscard]] const std::vector<Species>& all_species() const;
    /// By an event, in a Timeline's version of the scene.
    [[nodiscard]] bool is_switched_off(const std::string& species, const std::string& rule) const;

    [[nodiscard]] const InsectSpecies& insect(std::string_view name) const;
    /// Its own, and those that every scene has.
    [[nodiscard]] std::vector<InsectSpecies> all_insects() const;
    /// The attributes of planted species that have a unit or a doc, their plant variables, and the measures.
    [[nodiscard]] std::vector<SceneQuantity> quantities() const;
    /// Empty if it states none.
    [[nodiscard]] std::string unit_of(SceneQuantity::Role role, const std::string& name) const;
    [[nodiscard]] bool has_measures() const;
    /// For a world that this scene created. It looks at every limb.
    [[nodiscard]] std::vector<Measurement> measure(const World& world) const;

    /// A new world at the first tick, whose change set lists all its limbs as born. It performs the scene's
    /// events as it ticks.
    [[nodiscard]] World create_world() const;
    [[nodiscard]] World create_world(const MadeInCode& own) const;

    /// Whether both are copies of one loaded scene.
    friend bool operator==(const Scene&, const Scene&) = default;

private:
    friend struct detail::SceneContents;
    explicit Scene(std::shared_ptr<const detail::SceneContents> contents) : contents_(std::move(contents)) {}

    std::shared_ptr<const detail::SceneContents> contents_;
};

}  // namespace meristem
