#pragma once

#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/species_text.h>
#include <meristem/framework/species.h>

#include <set>
#include <string_view>
#include <vector>

namespace meristem::detail {

/// Each by its species' name and its own.
using RuleNames = std::set<std::pair<std::string, std::string>>;

/// Every species of a scene, planted or not, compiled. It refers to its arguments, and throws InvalidInput.
class SpeciesLibrary {
public:
    SpeciesLibrary(std::vector<SpeciesText> texts, const Parameters& parameters, const Registry& registry,
                   const RuleNames& rules_off);

    /// Variants come last, so a name finds the species as it is written.
    [[nodiscard]] const std::vector<Species>& all() const { return all_; }
    [[nodiscard]] const Species& find(const std::string& name) const;
    [[nodiscard]] const SpeciesText& text_of(const std::string& name) const;
    /// The scene's, with the species' own `params` and the options that name it.
    [[nodiscard]] const Parameters& parameters_of(const std::string& name) const;

    /// Compiles a species again, with other parameters.
    Species add_variant(const std::string& name, const Parameters& parameters);

private:
    const Parameters& parameters_;
    const Registry& registry_;
    const RuleNames& rules_off_;
    std::vector<SpeciesText> texts_;
    std::vector<Species> all_;
    std::map<std::string, std::size_t> places_;
    std::map<std::string, Parameters> own_parameters_;
};

/// Throws InvalidInput if there is none of that name.
[[nodiscard]] const Species& find_species(const std::vector<Species>& all, std::string_view name);

}  // namespace meristem::detail
