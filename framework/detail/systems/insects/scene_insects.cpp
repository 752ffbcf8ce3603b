#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/systems/insects/scene_insects.h>

#include <algorithm>

namespace meristem::detail {

InsectFormula Spray::compile(const SpeciesModel& host) const {
    Terms terms;
    std::set<AttributeId> used;
    return {terms, kills.compile(model->scope(terms, host, used))};
}

std::vector<InsectSpecies> SceneInsects::all() const {
    std::vector<InsectSpecies> both = species;
    both.insert(both.end(), stock.begin(), stock.end());
    return both;
}

bool SceneInsects::holds(const std::shared_ptr<const InsectModel>& model) const {
    return std::ranges::count(species, model, &InsectModel::of) +
               std::ranges::count(stock, model, &InsectModel::of) >
           0;
}

const InsectSpecies& SceneInsects::find(std::string_view name) const {
    std::vector<std::string> names;
    for (const std::vector<InsectSpecies>* list : {&species, &stock}) {
        for (const InsectSpecies& known : *list) {
            if (known.name() == name) return known;
            names.push_back(known.name());
        }
    }
    throw InvalidInput(unknown_name("insect", name, names));
}

}  // namespace meristem::detail
