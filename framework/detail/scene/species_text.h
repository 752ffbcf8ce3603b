#pragma once

#include <meristem/framework/detail/scene/sources.h>

#include <map>
#include <string>
#include <vector>

namespace meristem::detail {

struct KindText {
    const Node* name = nullptr;
    /// What each species in the line of descent says of the kind, the eldest first.
    std::vector<const Node*> layers;
};

struct RuleText {
    std::string name;
    const Node* node = nullptr;
};

struct NeedText {
    std::string name;  ///< May be empty.
    const Node* condition = nullptr;
    std::string reason;
};

/// A species with all that it inherits merged in, not yet compiled.
struct SpeciesText {
    const Node* name = nullptr;
    /// Where it and those that it extends are defined, the eldest first.
    std::vector<Location> descent;
    std::vector<const Node*> params;
    std::vector<const Node*> looks;
    std::vector<NeedText> needs;
    std::vector<KindText> kinds;
    std::vector<Entry> plant_variables;
    const Node* start = nullptr;
    const Node* light = nullptr;
    /// Its `site` and its world systems, by their keys. They serve a scene that states none.
    std::map<std::string, NodePtr, std::less<>> brought;
    std::vector<RuleText> rules;
};

/// Every species of every file. Throws InvalidInput.
[[nodiscard]] std::vector<SpeciesText> collect_species(const Sources& sources);

/// The value of `extends`, which may also be written `extend`; null if there is none.
[[nodiscard]] const Node* base_of(const Node& node);

}  // namespace meristem::detail
