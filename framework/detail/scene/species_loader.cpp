#include <meristem/framework/compiled_rule.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_draft.h>
#include <meristem/framework/detail/engine/rule_preludes.h>
#include <meristem/framework/detail/expression/surroundings.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/kind_loader.h>
#include <meristem/framework/detail/scene/look_reader.h>
#include <meristem/framework/detail/scene/parameters.h>
#include <meristem/framework/detail/scene/quantity_text.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/framework/detail/scene/shoot_plan.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/scene/take_reader.h>
#include <meristem/framework/scene_files.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr const char* default_rule_type = "if-then";

constexpr std::array common_rule_keys{"name", "type", "for", "before", "after"};

void collect_mentioned_kinds(const Node& node, const KindTable& kinds, std::set<KindId>& mentioned) {
    for (const NodePtr& item : node.list) collect_mentioned_kinds(*item, kinds, mentioned);
    for (const Entry& entry : node.map) {
        collect_mentioned_kinds(*entry.value, kinds, mentioned);
        if (entry.name() != "kind" && entry.name() != "become") continue;
        if (const auto kind = kinds.find_kind(entry.value->scalar)) mentioned.insert(*kind);
    }
}

const RuleClass& rule_class_of(const Node& rule, const Registry& registry) {
    const Node* type = rule.find("type");
    const std::string name = type != nullptr ? type->text("the name of a rule type") : default_rule_type;
    std::vector<std::string> names;
    for (const RuleClass& candidate : registry.rule_types()) {
        if (candidate.name == name) return candidate;
        names.push_back(candidate.name);
    }
    (type != nullptr ? *type : rule).fail(unknown_name("rule type", name, names));
}

// Fails if the rule has a key that is no slip for a usual one, and another type would take all its keys.
void suggest_type(const Node& rule, const std::vector<std::string>& usual, const Registry& registry) {
    const auto stranger = std::ranges::find_if(rule.map, [&](const Entry& entry) {
        return std::ranges::none_of(usual,
                                    [&](const std::string& key) { return is_near(entry.name(), key); });
    });
    if (stranger == rule.map.end()) return;
    for (const RuleClass& type : registry.rule_types()) {
        const auto is_taken = [&](const Entry& entry) {
            return std::ranges::count(common_rule_keys, entry.name()) > 0 ||
                   (entry.name() == "take" && can_take(type)) ||
                   std::ranges::count(type.keys, entry.name(), &RuleKey::name) > 0;
        };
        if (std::ranges::all_of(rule.map, is_taken))
            stranger->key->fail(fmt::format("unknown key '{}' in a rule; does it lack 'type: {}'?",
                                            stranger->name(), type.name));
    }
}

const RuleClass& checked_class_of(const Node& rule, const Registry& registry) {
    const RuleClass& rule_class = rule_class_of(rule, registry);
    std::vector<std::string> keys(common_rule_keys.begin(), common_rule_keys.end());
    for (const RuleKey& key : rule_class.keys) keys.push_back(key.name);
    if (can_take(rule_class)) keys.emplace_back("take");
    if (rule.find("type") == nullptr) suggest_type(rule, keys, registry);
    allow_keys(rule, "a rule", keys);
    return rule_class;
}

// Also for a rule that is switched off, since its limbs live on.
void lay_out_species(const SpeciesText& text, const Parameters& parameters, const Registry& registry,
                     SpeciesModel& model) {
    for (const RuleText& rule : text.rules) {
        const auto lay_out = checked_class_of(*rule.node, registry).lay_out_species;
        if (lay_out == nullptr) continue;
        if (text.start != nullptr)
            text.start->fail(
                fmt::format("rule '{}' gives this species its start, so it cannot have another", rule.name));
        const RuleSource source{*rule.node, parameters, model.kinds, {}};
        at_place(rule.node->where, [&] { lay_out(RuleSettings(source), model); });
    }
}

// Unless the species declares it itself, for the kinds of its choice.
void declare_usual_attributes(const SpeciesText& text, const Registry& registry, KindTable& kinds) {
    for (const RuleText& rule : text.rules) {
        const std::string& usual = checked_class_of(*rule.node, registry).usual_attribute;
        const Node* named = rule.node->find("attribute");
        if (usual.empty() || (named != nullptr && named->scalar != usual) || kinds.find_attribute(usual))
            continue;
        kinds.kinds().for_each_id([&](KindId kind) { kinds.declare(kind, usual); });
    }
}

// A kind of that name comes first.
bool is_for_plant(const Node& rule, const RuleClass& rule_class, const KindTable& kinds) {
    const std::vector<const Node*> names = rule.items("for");
    const auto plant = std::ranges::find(names, "plant", &Node::scalar);
    if (plant == names.end() || kinds.find_kind("plant")) return false;
    if (names.size() > 1) (*plant)->fail("a rule is either for the whole plant or for kinds of limb");
    if (rule_class.name != default_rule_type)
        (*plant)->fail(fmt::format(
            "only an if-then rule can be for the whole plant, and this is of type '{}'; for a rate, "
            "write 'set: {{NAME: NAME + RATE * dt}}'",
            rule_class.name));
    return true;
}

void load_rule(const RuleText& text, const std::set<KindId>& mentioned, const Parameters& parameters,
               const Registry& registry, SpeciesModel& model) {
    const Node& node = *text.node;
    const RuleClass& rule_class = rule_class_of(node, registry);
    std::vector<KindId> targets;
    const bool is_plants = is_for_plant(node, rule_class, model.kinds);
    if (const Node* names = node.find("for"); names != nullptr && !is_plants) {
        for (const Node* name : names->one_or_more()) {
            targets.push_back(model.kinds.kind(name->text("the name of a kind"), name->where));
        }
        if (targets.empty()) names->fail("expected at least one kind");
    }
    RulePreludes preludes(model, text.name);
    const RuleSource source{
        .node = node,
        .parameters = parameters,
        .kinds = model.kinds,
        .subjects = targets.empty() ? std::vector(mentioned.begin(), mentioned.end()) : targets,
        .preludes = &preludes,
        .take = can_take(rule_class) ? node.find("take") : nullptr,
        .is_for_plant = is_plants};
    at_place(node.where, [&] {
        model.add_rule(text.name, rule_class.create(RuleSettings(source)),
                       {parameters, targets, source.subjects, &node, &preludes});
    });
    if (source.take != nullptr && !preludes.has_ranking())
        source.take->fail(
            fmt::format("a rule of type '{}' does not work its 'when' out as a formula, so it cannot 'take'",
                        rule_class.name));
}

void load_start(const Node& node, const Parameters& parameters, SpeciesModel& model) {
    Terms terms;
    const ShootPlan plan(node, ShootPlan::Action::start, Scope(terms, parameters).with_kinds(model.kinds));
    model.start = [plan](PassState& pass) { plan.queue(pass, pass.slots); };
    model.start_where = node.where;
}

void load_varied_parameters(const Location& where, const Parameters& parameters, SpeciesModel& model) {
    for (const std::string& name : parameters.names(where)) {
        Terms terms;
        const Term value = Scope(terms, parameters).compile(Node::of_text("params." + name, where));
        if (!terms.constant_value(value))
            model.varied_parameters[name] = std::make_shared<const Program>(terms, value);
    }
}

// It keeps a rule's name and tally, and does nothing.
class SwitchedOff final : public CompiledRule {
    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        return builder.draft().without_pass();
    }
};

void start_system_values(const SystemClass& system, const Parameters& parameters, KindTable& kinds) {
    const auto stated = parameters.surroundings->systems.find(system.name);
    if (stated == parameters.surroundings->systems.end()) return;
    for (const auto& [name, initial] : system.initial_values) {
        const Node* given = stated->second->find(initial.second);
        kinds.set_initial(kinds.find_system_value(system.name + "." + name).value(),
                          given != nullptr ? number(*given, parameters) : initial.first);
    }
}

SpeciesModel compile(const SpeciesText& text, const Parameters& parameters, const Registry& registry,
                     const RuleNames& rules_off, SpeciesParameters visible) {
    SpeciesModel model(registry, text.name->scalar);
    model.parameters = std::move(visible);
    for (const Node* look : text.looks) read_look(*look, parameters, model.look);

    model.compile_surroundings(parameters, text.name->where);
    for (const SystemClass& system : registry.systems()) start_system_values(system, parameters, model.kinds);
    for (const Entry& variable : text.plant_variables) {
        at_place(variable.key->where, [&] {
            model.add_plant_variable(variable.name(), Formula(*with_first_value(variable).value), parameters,
                                     read_quantity_text(*variable.value));
        });
    }

    // A kind that only serves as a base has no limbs, and need not have all that the rules read.
    const std::vector<KindId> declared = load_kinds(text.kinds, parameters, model.kinds);
    lay_out_species(text, parameters, registry, model);
    declare_usual_attributes(text, registry, model.kinds);
    std::set<KindId> mentioned(declared.begin(), declared.end());
    for (const KindId kind : declared) {
        for (auto base = model.kinds[kind].base; base; base = model.kinds[*base].base) mentioned.erase(*base);
    }
    mentioned.erase(KindTable::any_limb);
    if (text.start != nullptr) collect_mentioned_kinds(*text.start, model.kinds, mentioned);
    for (const RuleText& rule : text.rules) collect_mentioned_kinds(*rule.node, model.kinds, mentioned);
    if (mentioned.empty()) mentioned.insert(KindTable::any_limb);

    if (text.start != nullptr) load_start(*text.start, parameters, model);
    for (const RuleText& rule : text.rules) {
        if (rules_off.contains({model.name, rule.name})) {
            model.add_rule(rule.name, std::make_shared<const SwitchedOff>(), {parameters, {}, {}, rule.node});
        } else {
            load_rule(rule, mentioned, parameters, registry, model);
        }
    }
    if (model.finish) model.finish(model);
    return model;
}

}  // namespace

SpeciesLibrary::SpeciesLibrary(std::vector<SpeciesText> texts, const Parameters& parameters,
                               const Registry& registry, const RuleNames& rules_off)
    : parameters_(parameters), registry_(registry), rules_off_(rules_off), texts_(std::move(texts)) {
    std::map<std::pair<const Parameters*, std::string>, SpeciesParameters> by_file;
    for (const SpeciesText& text : texts_) {
        const auto& [name, where] = std::tie(text.name->scalar, text.name->where);
        places_[name] = all_.size();
        for (const Node* values : text.params)
            own_parameters_.insert_or_assign(name, parameters_of(name).overridden_by(*values));
        if (parameters.species_options().contains(name))
            own_parameters_.insert_or_assign(name, parameters_of(name).with_options_for(name, where));
        const Parameters& own = parameters_of(name);
        const auto [visible, is_new] = by_file.try_emplace({&own, where.file});
        if (is_new) visible->second = SpeciesParameters::copy_of(own, where);
        all_.push_back(SpeciesModel::wrap(compile(text, own, registry, rules_off, visible->second)));
    }
    for (const auto& option : parameters.species_options())
        at_place(option.second.begin()->second->where, [&] { return find(option.first); });
}

const Species& SpeciesLibrary::find(const std::string& name) const {
    const auto place = places_.find(name);
    return place != places_.end() ? all_[place->second] : find_species(all_, name);
}

const SpeciesText& SpeciesLibrary::text_of(const std::string& name) const {
    return texts_[places_.at(name)];
}

const Parameters& SpeciesLibrary::parameters_of(const std::string& name) const {
    const auto own = own_parameters_.find(name);
    return own != own_parameters_.end() ? own->second : parameters_;
}

Species SpeciesLibrary::add_variant(const std::string& name, const Parameters& parameters) {
    SpeciesModel model = compile(text_of(name), parameters, registry_, rules_off_,
                                 SpeciesParameters::copy_of(parameters, text_of(name).name->where));
    load_varied_parameters(text_of(name).name->where, parameters, model);
    model.varied_count = parameters.varied_count();
    model.original = SpeciesModel::of(find(name));
    return all_.emplace_back(SpeciesModel::wrap(std::move(model)));
}

const Species& find_species(const std::vector<Species>& all, std::string_view name) {
    std::vector<std::string> names;
    for (const Species& species : all) {
        if (species.name() == name) return species;
        names.push_back(species.name());
    }
    const std::vector<ShippedScene> shipped = shipped_scenes();
    if (std::ranges::find(shipped, name, &ShippedScene::name) != shipped.end())
        throw InvalidInput(fmt::format(
            "unknown species '{0}'; 'include: {0}' brings in the shipped scene of that name", name));
    throw InvalidInput(unknown_name("species", name, names));
}

}  // namespace meristem::detail
