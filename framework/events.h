#pragma once

#include <meristem/framework/errors.h>
#include <meristem/framework/geometry.h>
#include <meristem/framework/ids.h>
#include <meristem/framework/operations.h>

#include <map>
#include <string>
#include <variant>
#include <vector>

// What can be done to a world from outside, at the end of a tick. docs/events.md gives the form in scenes.
namespace meristem {

/// A limb as users number it.
struct LimbNumber {
    PlantId plant{};
    Serial serial{};

    friend bool operator==(const LimbNumber&, const LimbNumber&) = default;
};

struct CutLimb {
    LimbNumber limb;
    double at = 0.0;

    friend bool operator==(const CutLimb&, const CutLimb&) = default;
};

/// As Plant::tend does. A Hedge also clips every plant that stands within its width.
struct TendPlant {
    LimbNumber limb;  ///< Only an operation for a branch reads the serial.
    tending::Operation operation;

    /// A cut of no limb, so that a visitor written for the events of version 0.1 still compiles.
    operator CutLimb() const { return {{limb.plant, Serial{}}, 1}; }
    friend bool operator==(const TendPlant&, const TendPlant&) = default;
};

struct PlaceInsect {
    std::string species;
    LimbNumber limb;
    double along = 0.0;

    friend bool operator==(const PlaceInsect&, const PlaceInsect&) = default;
};

struct AddPlant {
    std::string species;
    Vec3 at;  ///< Its y is above the ground.

    friend bool operator==(const AddPlant&, const AddPlant&) = default;
};

struct SetParameters {
    /// As for `--set`. An empty value gives the parameter back to the scene.
    std::map<std::string, std::string> values;

    friend bool operator==(const SetParameters&, const SetParameters&) = default;
};

struct SwitchRule {
    std::string species;
    std::string rule;
    bool on = false;

    friend bool operator==(const SwitchRule&, const SwitchRule&) = default;
};

/// By the name under which each file is included; the scene's own goes by its file name.
using FileTexts = std::map<std::string, std::string>;

struct ReloadFiles {
    FileTexts texts;

    friend bool operator==(const ReloadFiles&, const ReloadFiles&) = default;
};

using EventAction =
    std::variant<CutLimb, PlaceInsect, AddPlant, SetParameters, SwitchRule, ReloadFiles, TendPlant>;

struct SceneEvent {
    Tick tick = 0;
    EventAction action;
    Location where{};

    friend bool operator==(const SceneEvent& a, const SceneEvent& b) {
        return a.tick == b.tick && a.action == b.action;
    }
};

/// In order of tick.
using SceneEvents = std::vector<SceneEvent>;

}  // namespace meristem
