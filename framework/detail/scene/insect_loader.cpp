#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/insect_loader.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/species_loader.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

template <class Enum>
Enum read_option(const Node& node, std::string_view what, const std::vector<std::string>& names) {
    const auto found = std::ranges::find(names, node.text("a name"));
    if (found == names.end()) node.fail(unknown_name(what, node.scalar, names));
    return static_cast<Enum>(found - names.begin());
}

/// In the order of the key's enum.
const std::vector<std::string>& choices_of(std::string_view key) {
    return std::ranges::find(key_section(Syntax::insect).keys, key, &SceneKey::name)->choices;
}

template <class Target>
void read_formula(const Node& owner, std::string_view key, Target& formula) {
    if (const Node* node = owner.find(key)) formula = Formula(*node);
}

const std::vector<Entry>& stages_of(const Node& insect) {
    return insect.section("stages", "life stages by name, as in {egg: {lasts: 5}, adult: {}}");
}

void read_equations(const Node& owner, std::string_view key, std::vector<Equation>& equations) {
    if (owner.find(key) != nullptr) equations.clear();
    for (const Entry& entry : owner.section(key, "attributes and their values"))
        equations.push_back({entry.name(), Formula(*entry.value)});
}

std::vector<std::string> names_in(const std::vector<const Entry*>& entries) {
    std::vector<std::string> names;
    names.reserve(entries.size());
    for (const Entry* entry : entries) names.push_back(entry->name());
    return names;
}

class InsectReader {
public:
    InsectReader(const Parameters& parameters, const std::vector<Species>& plants,
                 std::vector<const Entry*> insects)
        : parameters_(parameters), plants_(plants), insects_(std::move(insects)) {}

    [[nodiscard]] InsectSettings read(const Entry& entry) const {
        const Node& node = *entry.value;
        check_keys(node, Syntax::insect);
        InsectSettings settings{.name = entry.name()};
        if (const Node* name = node.find("class"))
            settings.class_name = name->text("the name of an insect class");
        for (const Entry& attribute : node.section("attributes", "attributes and their values at birth")) {
            settings.attributes.push_back({attribute.name(), number(*attribute.value, parameters_)});
        }
        for (const Node* host : node.items("hosts")) {
            settings.hosts.push_back(at_place(host->where, [&] {
                return find_species(plants_, host->text("the name of a species")).name();
            }));
        }
        if (const Node* colony = node.find("colony")) settings.is_colony = number(*colony, parameters_) != 0;
        if (const Node* unit = node.find("unit"))
            settings.unit = read_option<Calendar::Unit>(*unit, "unit of time", choices_of("unit"));
        if (const Node* step = node.find("step")) {
            settings.step = number(*step, parameters_);
            if (*settings.step <= 0) step->fail("step must be a positive time");
        }
        const bool is_released = !node.items("release").empty();
        read_habits(node, is_released, settings);
        std::vector<InsectSettings> stages;
        for (const Entry& stage : stages_of(node)) stages.push_back(read_stage(stage, settings));
        settings.stages = std::move(stages);
        return settings;
    }

private:
    [[nodiscard]] InsectSettings read_stage(const Entry& entry, InsectSettings stage) const {
        const Node& node = *entry.value;
        for (const Entry& key : node.entries("a life stage")) {
            if (!has_key(Syntax::stage, key.name()) && has_key(Syntax::insect, key.name()))
                key.key->fail(
                    fmt::format("'{}' belongs to the insect, not to one of its stages", key.name()));
        }
        check_keys(node, Syntax::stage);
        stage.name = entry.name();
        if (!is_identifier(stage.name))
            entry.key->fail("formulas name a stage, so its name takes only letters, digits and _");
        if (std::ranges::count(choices_of("shape"), stage.name) > 0)
            stage.shape = read_option<InsectShape>(*entry.key, "shape", choices_of("shape"));
        read_look(node, stage);
        if (stage.shape == InsectShape::egg || stage.shape == InsectShape::pupa) {
            stage.strategy = Strategy::still;
            stage.eats.clear();
            stage.dispersal.reset();
            stage.flies = false;
        }
        read_habits(node, false, stage);
        return stage;
    }

    /// What the node leaves out stays as it is.
    void read_habits(const Node& node, bool is_surely_used, InsectSettings& settings) const {
        read_equations(node, "set", settings.set);
        read_equations(node, "set_limb", settings.set_limb);
        if (node.find("eats") != nullptr) settings.eats.clear();
        for (const Node* diet : node.items("eats")) {
            settings.eats.push_back(read_diet(*diet));
            for (const char* key : {"rate", "attack", "handling"})
                check_fixed_range(*diet, key, parameters_, is_surely_used);
        }
        for (const auto& [key, formula] : {std::pair{"seeks", &settings.seeks},
                                           {"speed", &settings.speed},
                                           {"fork_time", &settings.fork_time},
                                           {"upkeep", &settings.upkeep},
                                           {"dies", &settings.dies},
                                           {"breeds", &settings.breeds},
                                           {"flies", &settings.flies},
                                           {"range", &settings.range}}) {
            read_formula(node, key, *formula);
        }
        for (const auto& [key, formula] : {std::pair{"prefers", &settings.prefers},
                                           {"development", &settings.development},
                                           {"lasts", &settings.lasts},
                                           {"ends", &settings.ends},
                                           {"becomes", &settings.becomes},
                                           {"survival", &settings.survival},
                                           {"mortality", &settings.mortality},
                                           {"fecundity", &settings.fecundity},
                                           {"offspring", &settings.offspring},
                                           {"dispersal", &settings.dispersal}}) {
            read_formula(node, key, *formula);
        }
        for (const char* key : {"speed", "fork_time"})
            check_fixed_range(node, key, parameters_, is_surely_used);
        for (const char* key : {"prefers", "development", "lasts", "mortality", "fecundity", "dispersal"})
            check_fixed_range(node, key, parameters_, true);
        check_fixed_range(node, "survival", parameters_, true, {.most = 1});
        if (const Node* fate = node.find("when_cut"))
            settings.when_cut = read_option<WhenCut>(*fate, "fate", choices_of("when_cut"));
        read_strategy(node, settings);
        read_look(node, settings);
    }

    static void read_strategy(const Node& node, InsectSettings& settings) {
        const Node* seeks = node.find("seeks");
        const bool has_goal = seeks != nullptr || settings.strategy == Strategy::gradient;
        if (has_goal) settings.strategy = Strategy::gradient;
        if (const Node* name = node.find("strategy"))
            settings.strategy = read_option<Strategy>(*name, "strategy", choices_of("strategy"));
        if (settings.strategy == Strategy::gradient && !has_goal)
            std::ignore = node.require("seeks", "the gradient strategy");
        if (settings.strategy != Strategy::gradient && seeks != nullptr)
            seeks->fail("only the gradient strategy seeks");
    }

    void read_look(const Node& node, InsectSettings& settings) const {
        if (const Node* shape = node.find("shape"))
            settings.shape = read_option<InsectShape>(*shape, "shape", choices_of("shape"));
        if (const Node* size = node.find("size")) {
            settings.size = number(*size, parameters_);
            if (settings.size < 0) size->fail("size must not be negative");
        }
        for (const char* key : {"colour", "color"}) {
            if (const Node* colour = node.find(key)) settings.colour = constant_colour(*colour, parameters_);
        }
        if (const Node* spots = node.find("spots"))
            settings.spots = static_cast<int>(whole_number(*spots, parameters_, "spots", 0, 20));
    }

    [[nodiscard]] Diet read_diet(const Node& node) const {
        const std::vector<std::string> foods{"limbs", "leaves", "sap", "prey"};
        check_keys(node, Syntax::food);
        const auto is_food = [&](const Entry& entry) {
            return std::ranges::find(foods, entry.name()) != foods.end();
        };
        if (std::ranges::count_if(node.map, is_food) != 1)
            node.fail("a food has one of: limbs, leaves, sap, prey");
        const Entry& food = *std::ranges::find_if(node.map, is_food);
        Diet diet{.food = read_option<Food>(*food.key, "food", foods), .name = food.value->text("a name")};
        if (const Node* rate = node.find("rate")) diet.rate = Formula(*rate);
        if (diet.food == Food::leaves && number(*food.value, parameters_) != 1)
            food.value->fail("expected true; how fast goes under 'rate'");
        if (diet.food == Food::prey) read_hunting(node, diet);
        for (const char* key : {"attack", "handling", "stages"}) {
            if (diet.food != Food::prey && node.find(key) != nullptr)
                node.find(key)->fail(fmt::format("only prey has '{}'", key));
        }
        if (const Node* tally = node.find("tally")) diet.tally = tally->text("a variable of the plant");
        if (diet.food == Food::limbs) read_option<int>(*food.value, "kind", all_kinds());
        if (diet.food == Food::sap) std::ignore = node.require("rate", "eating sap");
        read_formula(node, "when", diet.when);
        read_formula(node, "gain", diet.gain);
        return diet;
    }

    void read_hunting(const Node& node, Diet& diet) const {
        const Entry& prey =
            *insects_[read_option<std::size_t>(*node.find("prey"), "insect", names_in(insects_))];
        std::vector<std::string> stages;
        for (const Entry& stage : stages_of(*prey.value)) stages.push_back(stage.name());
        if (stages.empty() && !node.items("stages").empty())
            node.find("stages")->fail(fmt::format("insect '{}' has no stages", prey.name()));
        for (const Node* stage : node.items("stages"))
            diet.stages.push_back(stages[read_option<std::size_t>(*stage, "stage", stages)]);
        read_formula(node, "attack", diet.attack);
        read_formula(node, "handling", diet.handling);
        if (node.find("handling") != nullptr) std::ignore = node.require("attack", "a handling time");
        if (diet.attack && diet.rate)
            node.find("rate")->fail("give either a rate, or an attack and a handling time");
    }

    [[nodiscard]] std::vector<std::string> all_kinds() const {
        std::set<std::string> names;
        for (const Species& plant : plants_) {
            for (const std::string& name : SpeciesModel::of(plant)->kinds.kind_names()) names.insert(name);
        }
        return {names.begin(), names.end()};
    }

    const Parameters& parameters_;
    const std::vector<Species>& plants_;
    std::vector<const Entry*> insects_;
};

std::optional<PlantId> read_plant(const Node& owner, const Parameters& parameters) {
    const Node* plant = owner.find("plant");
    if (plant == nullptr) return std::nullopt;
    return static_cast<PlantId>(whole_number(*plant, parameters, "plant", 0, 1e9));
}

Release read_release(const Node& node, const InsectSpecies& species, const Parameters& parameters) {
    check_keys(node, Syntax::release);
    Release release;
    release.model = InsectModel::of(species);
    release.where = node.where;
    if (const Node* time = node.find("time")) release.time = number(*time, parameters);
    if (const Node* count = node.find("count"))
        release.count = static_cast<std::size_t>(whole_number(*count, parameters, "count", 0, 1e9));
    constexpr std::size_t usual_colonies = 1000;
    release.groups = release.model->settings.is_colony ? usual_colonies : release.count;
    if (const Node* groups = node.find("groups"))
        release.groups = static_cast<std::size_t>(whole_number(*groups, parameters, "groups", 1, 1e9));
    release.groups = std::min(release.groups, release.count);
    if (const Node* stage = node.find("stage"))
        release.stage = at_place(stage->where, [&] { return release.model->stage(stage->text("a stage")); });
    release.plant = read_plant(node, parameters);
    const Node* place = node.find("place");
    release.at_foot = place != nullptr ? read_option<int>(*place, "place", {"anywhere", "foot"}) == 1
                                       : release.model->in(release.stage).strategy == Strategy::tour;
    return release;
}

Spray read_spray(const Node& node, const InsectSpecies& species, const Parameters& parameters) {
    check_keys(node, Syntax::spray);
    check_fixed_range(node, "kills", parameters, true, {.most = 1});
    const Node& time = node.require("time", "a spray");
    if (number(time, parameters) < 0) time.fail("time " + too_early(parameters));
    return {InsectModel::of(species), number(time, parameters), Formula(node.require("kills", "a spray")),
            read_plant(node, parameters), node.where};
}

// They go by ticks, so that they are seen to act whatever the scene's unit of time.
std::vector<InsectSettings> stock_insects() {
    const Formula stride("max(length, 0.05) / dt");
    return {
        {.name = "caterpillar",
         .speed = stride,
         .eats = {{.food = Food::leaves, .rate = Formula("3 / dt")}, {.food = Food::limbs, .name = "leaf"}},
         .when_cut = WhenCut::falls,
         .size = 0.3,
         .colour = {0.85, 0.75, 0.15},
         .spots = 8,
         .shape = InsectShape::larva},
        {.name = "bud-weevil",
         .speed = stride,
         .eats = {{.food = Food::limbs, .name = "bud"},
                  {.food = Food::limbs, .name = "apex"},
                  {.food = Food::limbs, .name = "limb", .when = Formula("children == 0")}},
         .when_cut = WhenCut::falls,
         .size = 0.25,
         .colour = {0.75, 0.15, 0.1},
         .spots = 4}};
}

}  // namespace

SceneInsects load_insects(const Sources& sources, const Parameters& parameters, const Registry& registry,
                          const std::vector<Species>& plants) {
    std::vector<const Entry*> entries;
    std::vector<std::string> names;
    for (const SourceFile& file : sources.files()) {
        for (const Entry& entry : file.root->section("insects", "insects by name")) {
            // The including file's definition stands.
            if (std::ranges::find(names, entry.name()) != names.end()) continue;
            entries.push_back(&entry);
            names.push_back(entry.name());
        }
    }
    const InsectReader reader(parameters, plants, entries);
    SceneInsects insects;
    for (const Entry* entry : entries) {
        const Location& where = entry->key->where;
        InsectModel model = at_place(where, [&] { return InsectModel(registry, reader.read(*entry)); });
        model.where = where;
        model.parameters = SpeciesParameters::copy_of(parameters, where);
        const InsectSpecies& species = insects.species.emplace_back(InsectModel::wrap(std::move(model)));
        if (where.file != sources.main().name) continue;
        if (entry->value->find("release") == nullptr) insects.without_release.push_back(species);
        for (const Node* release : entry->value->items("release"))
            insects.releases.push_back(read_release(*release, species, parameters));
        for (const Node* spray : entry->value->items("spray"))
            insects.sprays.push_back(read_spray(*spray, species, parameters));
    }
    for (InsectSettings& settings : stock_insects()) {
        if (std::ranges::find(names, settings.name) != names.end()) continue;
        InsectModel model(registry, std::move(settings));
        model.parameters.emplace();
        insects.stock.push_back(InsectModel::wrap(std::move(model)));
    }
    return insects;
}

}  // namespace meristem::detail
