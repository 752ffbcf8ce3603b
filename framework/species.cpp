#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/look_reader.h>
#include <meristem/framework/species.h>

namespace meristem {

using detail::SpeciesModel;
using detail::Surroundings;

namespace {

detail::NodePtr node_of(const std::string& text) {
    return text.empty() ? nullptr : std::make_shared<const detail::Node>(detail::Node::of_text(text));
}

Species with_surroundings(SpeciesModel model, const std::function<void(Surroundings&)>& change) {
    Surroundings changed = model.parameters.surroundings ? *model.parameters.surroundings : Surroundings{};
    // No scene has said which systems there are, so formulas may name any.
    if (!model.parameters.surroundings) {
        for (const std::string& value : model.kinds.system_value_names())
            changed.systems[value.substr(0, value.find('.'))] = nullptr;
    }
    changed.curves = std::make_shared<detail::SharedCurves>();
    change(changed);
    model.parameters.surroundings = std::make_shared<const Surroundings>(std::move(changed));
    model.compile_surroundings(model.parameters, {});
    return SpeciesModel::wrap(std::move(model));
}

detail::NodePtr expression_for(const std::string& name, const std::string& expression) {
    if (expression.empty()) throw InvalidInput("the expression of '" + name + "' is empty");
    return node_of(expression);
}

}  // namespace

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

Species& Species::add_plant_variable(const std::string& name, const Formula& initial) {
    SpeciesModel model = *model_;
    model.add_plant_variable(name, initial, model.parameters);
    return *this = SpeciesModel::wrap(std::move(model));
}

Species& Species::set_calendar(const Calendar& calendar, const std::optional<Site>& site) {
    return *this = with_surroundings(*model_, [&](Surroundings& all) { all.set_calendar(calendar, site); });
}

Species& Species::add_condition(const std::string& name, const std::string& expression) {
    return *this = with_surroundings(*model_, [&](Surroundings& all) {
        all.conditions[name] = {expression_for(name, expression)};
    });
}

Species& Species::add_running_sum(const std::string& name, const std::string& expression,
                                  const std::string& reset) {
    return *this = with_surroundings(*model_, [&](Surroundings& all) {
        all.conditions[name] = {
            .expression = expression_for(name, expression), .is_summed = true, .reset = node_of(reset)};
    });
}

Species& Species::add_function(const std::string& signature, const std::string& expression) {
    return *this = with_surroundings(*model_, [&](Surroundings& all) {
        all.add_function(detail::Node::of_text(signature)).formula = expression_for(signature, expression);
    });
}

Species& Species::add_curve(const std::string& name, const std::vector<std::pair<double, double>>& points) {
    detail::TableRows rows;
    for (const auto& [argument, value] : points) {
        if (!std::isfinite(argument + value) || (!rows.times.empty() && argument <= rows.times.back()))
            throw InvalidInput("the points of '" + name + "' must be finite, and their arguments must rise");
        rows.times.push_back(argument);
        rows.values.push_back(value);
    }
    if (points.empty()) throw InvalidInput("'" + name + "' needs at least one point");
    return *this = with_surroundings(*model_, [&](Surroundings& all) {
        all.add_function(detail::Node::of_text(name)).table = std::make_shared<const detail::TimeTable>(rows);
    });
}

Species& Species::set_look(const appearance::Look& look) {
    detail::check_look(look);
    SpeciesModel model = *model_;
    model.look = look;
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
