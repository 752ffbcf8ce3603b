#include <meristem/framework/archive.h>
#include <meristem/framework/detail/engine/species_mapping.h>

#include <fmt/format.h>

namespace meristem::detail {

SpeciesRecord names_of(const SpeciesModel& model) {
    SpeciesRecord record{.name = model.name, .attributes = model.kinds.attribute_names()};
    for (const KindEntry& kind : model.kinds.kinds()) record.kinds.push_back(kind.name);
    for (const RuleEntry& rule : model.rules) record.rules.push_back(rule.name);
    return record;
}

OriginRecord SpeciesNumbering::record_of(const PlantOrigin& origin) {
    const SpeciesModel& model = *origin.species;
    const auto [entry, is_new] = ids_.try_emplace(&model, static_cast<SavedSpeciesId>(records_.size()));
    if (is_new) {
        SpeciesRecord& record = records_.emplace_back(names_of(model));
        const auto place = std::ranges::find(in_scene_, origin.species, &SpeciesModel::of);
        if (place != in_scene_.end())
            record.place_in_scene = static_cast<std::uint32_t>(place - in_scene_.begin());
    }
    return {entry->second, origin.foot.tip, origin.foot.orientation, origin.random_key, origin.parameters};
}

SpeciesMapping::SpeciesMapping(SpeciesRecord record, const std::vector<Species>& in_scene,
                               const std::vector<Species>& own)
    : saved(std::move(record)) {
    if (saved.place_in_scene) {
        require_sound(*saved.place_in_scene < in_scene.size() &&
                      in_scene[*saved.place_in_scene].name() == saved.name);
        model = SpeciesModel::of(in_scene[*saved.place_in_scene]);
    } else if (const auto given = std::ranges::find(own, saved.name, &Species::name); given != own.end()) {
        model = SpeciesModel::of(*given);
    } else {
        throw InvalidInput(fmt::format(
            "species '{}' was made by a program, which has to give it again to resume this", saved.name));
    }
    for (const std::string& name : saved.kinds) kinds.push_back(model->kinds.find_kind(name));
    for (const std::string& name : saved.attributes) attributes.push_back(model->kinds.find_attribute(name));
    for (const std::string& name : saved.rules) {
        const auto rule = std::ranges::find(model->rules, name, &RuleEntry::name);
        rules.push_back(rule == model->rules.end()
                            ? std::nullopt
                            : std::optional(static_cast<RuleId>(rule - model->rules.begin())));
    }
}

PlantOrigin SpeciesMapping::origin_of(const OriginRecord& record, const std::vector<SpeciesMapping>& all) {
    const auto& [x, y, z, w] = record.orientation;
    require_sound(index_of(record.species) < all.size() &&
                  std::isfinite(record.foot.x + record.foot.y + record.foot.z) &&
                  std::abs(x * x + y * y + z * z + w * w - 1) < 1e-3 &&
                  std::ranges::all_of(record.parameters, [](double value) { return std::isfinite(value); }));
    PlantOrigin origin{.species = all[index_of(record.species)].model,
                       .foot = {record.foot, record.orientation},
                       .random_key = record.random_key};
    if (record.parameters.size() != origin.species->varied_count)
        throw InvalidInput(
            fmt::format("other parameters of '{}' vary from plant to plant than when it was saved",
                        origin.species->name));
    origin.parameters.assign(record.parameters.begin(), record.parameters.end());
    return origin;
}

}  // namespace meristem::detail
