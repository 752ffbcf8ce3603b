#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/scene/fixed_range.h>
#include <meristem/framework/detail/scene/insect_loader.h>
#include <meristem/framework/detail/scene/sections.h>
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

void read_formula(const Node& owner, std::string_view key, Formula& formula) {
    if (const Node* node = owner.find(key)) formula = Formula(*node);
}

std::vector<Equation> read_equations(const Node& owner, std::string_view key) {
    std::vector<Equation> equations;
    for (const Entry& entry : owner.section(key, "attributes and their values"))
        equations.push_back({entry.name(), Formula(*entry.value)});
    return equations;
}

class InsectReader {
public:
    InsectReader(const Parameters& parameters, const std::vector<Species>& plants,
                 std::vector<std::string> insects)
        : parameters_(parameters), plants_(plants), insects_(std::move(insects)) {}

    [[nodiscard]] InsectSettings read(const Entry& entry) const {
        const Node& node = *entry.value;
        check_keys(node, Syntax::insect);
        InsectSettings settings{.name = entry.name(),
                                .set = read_equations(node, "set"),
                                .set_limb = read_equations(node, "set_limb")};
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
        const bool is_released = !node.items("release").empty();
        for (const Node* diet : node.items("eats")) {
            settings.eats.push_back(read_diet(*diet));
            check_fixed_range(*diet, "rate", parameters_, is_released);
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
        for (const char* key : {"speed", "fork_time"}) check_fixed_range(node, key, parameters_, is_released);
        if (const Node* fate = node.find("when_cut"))
            settings.when_cut = read_option<WhenCut>(*fate, "fate", {"leaves", "falls"});
        read_strategy(node, settings);
        read_look(node, settings);
        return settings;
    }

private:
    static void read_strategy(const Node& node, InsectSettings& settings) {
        const Node* seeks = node.find("seeks");
        if (seeks != nullptr) settings.strategy = Strategy::gradient;
        if (const Node* name = node.find("strategy"))
            settings.strategy =
                read_option<Strategy>(*name, "strategy", {"still", "tour", "random", "gradient"});
        if (settings.strategy == Strategy::gradient)
            std::ignore = node.require("seeks", "the gradient strategy");
        if (settings.strategy != Strategy::gradient && seeks != nullptr)
            seeks->fail("only the gradient strategy seeks");
    }

    void read_look(const Node& node, InsectSettings& settings) const {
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
        if (diet.food == Food::prey) read_option<int>(*food.value, "insect", insects_);
        if (diet.food == Food::limbs) read_option<int>(*food.value, "kind", all_kinds());
        if (diet.food == Food::sap) std::ignore = node.require("rate", "eating sap");
        read_formula(node, "when", diet.when);
        read_formula(node, "gain", diet.gain);
        return diet;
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
    std::vector<std::string> insects_;
};

Release read_release(const Node& node, const InsectSpecies& species, const Parameters& parameters) {
    check_keys(node, Syntax::release);
    Release release;
    release.model = InsectModel::of(species);
    release.where = node.where;
    if (const Node* time = node.find("time")) release.time = number(*time, parameters);
    if (const Node* count = node.find("count"))
        release.count = static_cast<std::size_t>(whole_number(*count, parameters, "count", 0, 1e9));
    if (const Node* plant = node.find("plant"))
        release.plant = static_cast<PlantId>(whole_number(*plant, parameters, "plant", 0, 1e9));
    const Node* place = node.find("place");
    release.at_foot = place != nullptr ? read_option<int>(*place, "place", {"anywhere", "foot"}) == 1
                                       : release.model->settings.strategy == Strategy::tour;
    return release;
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
         .spots = 8},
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
    const InsectReader reader(parameters, plants, names);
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
