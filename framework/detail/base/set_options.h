#pragma once

#include <map>
#include <string>
#include <string_view>

// The names in SceneOptions::set: NAME for all species, or SPECIES.NAME for one.
namespace meristem::detail {

using SetOptions = std::map<std::string, std::string>;

struct SetTarget {
    /// A species' name may hold dots, but a parameter's cannot.
    explicit SetTarget(std::string_view name) {
        const std::size_t dot = name.rfind('.');
        const bool has_species = dot != std::string_view::npos && dot > 0;
        species = name.substr(0, has_species ? dot : 0);
        parameter = name.substr(has_species ? dot + 1 : 0);
    }

    std::string species;  ///< Empty for all.
    std::string parameter;
};

/// A later value for all species also replaces earlier ones for single species.
[[nodiscard]] inline SetOptions overlaid(SetOptions earlier, SetOptions later) {
    std::erase_if(earlier,
                  [&](const auto& entry) { return later.contains(SetTarget(entry.first).parameter); });
    later.merge(earlier);
    return later;
}

}  // namespace meristem::detail
