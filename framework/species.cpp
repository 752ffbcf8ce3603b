#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/species.h>

namespace meristem {

using detail::SpeciesModel;

Species::Species(const Registry& registry, std::string name)
    : model_(std::make_shared<const SpeciesModel>(registry, std::move(name))) {}

const std::string& Species::name() const {
    return model_->name;
}

bool Species::can_be_planted() const {
    return model_->start != nullptr;
}

std::optional<double> Species::parameter(const std::string& name) const {
    return model_->parameters.find(name, {});
}

bool Species::varies(const std::string& parameter) const {
    return model_->varied_parameters.contains(parameter);
}

Species& Species::add_kind(const KindSpec& kind) {
    SpeciesModel model = *model_;
    const KindId id = model.derive_kind(kind.name, model.kinds.kind(kind.extends));
    for (const auto& [name, value] : kind.attributes) {
        model.kinds.set_default(id, model.kinds.declare(id, name), value);
    }
    for (const auto& [name, value] : kind.defaults) {
        model.kinds.set_default(id, model.kinds.attribute(id, name), value);
    }
    return *this = SpeciesModel::wrap(std::move(model));
}

Species& Species::set_parameter(const std::string& name, double value) {
    SpeciesModel model = *model_;
    model.parameters.set(name, value);
    return *this = SpeciesModel::wrap(std::move(model));
}

Species& Species::set_start(Shoot start) {
    SpeciesModel model = *model_;
    model.start_where = {};
    model.start = [shoot = std::move(start)](detail::PassState& pass) {
        pass.edits.add_shoot(pass.plant.kinds(), ground, shoot);
    };
    return *this = SpeciesModel::wrap(std::move(model));
}

Species& Species::add_rule(const std::string& name, std::shared_ptr<const Rule> rule,
                           const std::vector<std::string>& kinds) {
    if (!rule) throw InvalidInput("rule '" + name + "' is null");
    SpeciesModel model = *model_;
    std::vector<KindId> targets;
    targets.reserve(kinds.size());
    for (const std::string& kind : kinds) targets.push_back(model.kinds.kind(kind));
    model.add_rule(name, std::move(rule), {model.parameters, targets, targets});
    return *this = SpeciesModel::wrap(std::move(model));
}

}  // namespace meristem
