#include <meristem/framework/detail/base/set_options.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/species_values.h>
#include <meristem/framework/detail/scene/unread_parameters.h>

#include <algorithm>

namespace meristem::detail {
namespace {

class SpeciesValueLister {
public:
    SpeciesValueLister(const SceneContents& scene, const Parameters& parameters,
                       const SpeciesLibrary& library)
        : scene_(scene), parameters_(parameters), library_(library) {
        for (const Planting& planting : scene.plantings) {
            for (const PlantRecipe& recipe : planting.recipes())
                given_by_plants_[recipe.species().name()].insert(recipe.given().begin(),
                                                                 recipe.given().end());
        }
        for (const SceneEvent& event : scene.events) {
            const auto* set = std::get_if<SetParameters>(&event.action);
            if (set == nullptr) continue;
            for (const auto& entry : set->values) set_by_events_.insert(SetTarget(entry.first).parameter);
        }
    }

    // Setting a parameter fixes it, so any that has no one value for the species is left out: one that is
    // defined by a parameter which changes later, or one whose name means two things in the files that the
    // species comes from.
    [[nodiscard]] std::vector<Parameter> values_of(const std::string& species) {
        const SpeciesText& text = library_.text_of(species);
        const Parameters& own = library_.parameters_of(species);
        const Location& home = text.name->where;
        Names changed = given_by_plants_[species];
        changed.insert(set_by_events_.begin(), set_by_events_.end());
        const Parameters* varying = changed.empty() ? nullptr : &with_varying(own, changed);
        const auto follows_a_change = [&](const std::string& name) {
            if (varying == nullptr || changed.contains(name)) return false;
            Terms terms;
            return !terms.constant_value(
                Scope(terms, *varying).compile(Node::of_text("params." + name, home)));
        };

        std::vector<Parameter> values;
        for (const std::string& name : names_that_concern(text, own)) {
            const std::optional<Parameter> parameter = own.named(name, home);
            if (!parameter) continue;
            const auto means_another = [&](const Location& where) {
                return own.find(name, where).value_or(parameter->value) != parameter->value;
            };
            const bool is_unread =
                scene_.unread_parameters.contains(name) && !scene_.options.set.contains(name);
            if (!is_unread && std::ranges::none_of(text.descent, means_another) && !follows_a_change(name))
                values.push_back(*parameter);
        }
        return values;
    }

private:
    using Names = std::set<std::string>;

    // Not every parameter, which for many species would take far more room than the scene.
    [[nodiscard]] Names names_that_concern(const SpeciesText& text, const Parameters& own) const {
        Names names = words_of(text);
        if (&own == &parameters_) return names;
        const Location& home = text.name->where;
        for (const std::string& name : own.declared_names(home)) {
            if (own.find(name, home) != parameters_.find(name, home)) names.insert(name);
        }
        return names;
    }

    [[nodiscard]] const Parameters& with_varying(const Parameters& own, const Names& changed) {
        const std::pair key{&own, changed};
        if (const auto known = varying_.find(key); known != varying_.end()) return known->second;
        std::vector<Parameter> varied;
        varied.reserve(changed.size());
        for (const std::string& name : changed) varied.push_back({name});
        return varying_.emplace(key, own.varying(varied)).first->second;
    }

    const SceneContents& scene_;
    const Parameters& parameters_;
    const SpeciesLibrary& library_;
    std::map<std::string, Names> given_by_plants_;
    Names set_by_events_;
    std::map<std::pair<const Parameters*, Names>, Parameters> varying_;
};

}  // namespace

std::vector<SpeciesValues> list_species_values(const SceneContents& scene, const Parameters& parameters,
                                               const SpeciesLibrary& library) {
    SpeciesValueLister lister(scene, parameters, library);
    std::vector<SpeciesValues> all;
    std::set<std::string> listed;
    for (const SpeciesModel* species : scene.planted_species()) {
        if (listed.insert(species->name).second)
            all.push_back({species->name, lister.values_of(species->name)});
    }
    return all;
}

}  // namespace meristem::detail
