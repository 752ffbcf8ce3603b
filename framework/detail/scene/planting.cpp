#include <meristem/framework/detail/base/letter_case.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/text_file.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/expression/scope.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/planting.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meristem::detail {
namespace {

// A name that no species has comes back as it is.
std::string species_meant(const CsvCell& cell, const std::vector<std::string>& names) {
    const std::vector<std::size_t> places = places_of_name(cell.text, names);
    if (places.size() > 1) {
        throw InvalidInput(
            cell.where, fmt::format("'{}' could be species '{}' or '{}'; write it as one of those", cell.text,
                                    names[places[0]], names[places[1]]));
    }
    return places.empty() ? cell.text : names[places[0]];
}

Planting::Labels read_labels(const CsvTable& table) {
    Planting::Labels labels;
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        std::string name = table.header()[column].text;
        const auto is_it = [&](const char* known) { return same_but_for_case(name, known); };
        if (name.empty() || std::ranges::any_of(std::array{"x", "y", "z", "species"}, is_it)) continue;
        while (std::ranges::count(labels, name, &Planting::Labels::value_type::first) > 0) name += '_';
        std::vector<std::string>& cells = labels.emplace_back(name, std::vector<std::string>{}).second;
        for (std::size_t row = 0; row < table.size(); ++row) cells.push_back(table.text_at(row, column));
    }
    return labels;
}

}  // namespace

Planting::Planting(const Node& node, SpeciesLibrary& library, const Parameters& parameters,
                   const Vec3& default_place)
    : where_(node.where) {
    check_keys(node, Syntax::planting);
    std::optional<CsvTable> table;
    if (const Node* name = node.find("file")) {
        const StoredFile& file = parameters.files->fetch(*name, SceneStore::Use::table);
        table.emplace(file.text(), file.name, "x");
        labels_ = read_labels(*table);
    } else if (const Node* order = node.find("dates")) {
        order->fail("'dates' describes the columns of a 'file'; a scene itself writes dates as 2024-04-01");
    }
    if (table && table->has("species")) {
        read_species_column(node, *table, library);
    } else {
        read_mix(node, table ? &*table : nullptr, library, parameters);
    }
    layout_.emplace(node, table ? &*table : nullptr, parameters, default_place);
}

void Planting::read_mix(const Node& node, const CsvTable* table, SpeciesLibrary& library,
                        const Parameters& parameters) {
    const Node& mix = node.require("species", "an entry of plants");
    for (const Entry& entry : mix.map) {
        recipes_.emplace_back(node, *entry.key, table, library);
        if (shares_.emplace_back(number(*entry.value, parameters)) < 0)
            entry.value->fail("a share must not be negative");
    }
    for (const Node* name : mix.type == Node::Type::map ? std::vector<const Node*>{} : mix.one_or_more()) {
        recipes_.emplace_back(node, *name, table, library);
        shares_.push_back(1);
    }
    const double total = std::accumulate(shares_.begin(), shares_.end(), 0.0);
    if (!(total > 0 && std::isfinite(total))) mix.fail("expected at least one species with a share above 0");
    for (double& share : shares_) share /= total;
}

void Planting::read_species_column(const Node& node, const CsvTable& table, SpeciesLibrary& library) {
    if (const Node* species = node.find("species"))
        species->fail("'species' is a column of the file too; give it in one place");
    std::vector<std::string> names;
    for (const Species& species : library.all()) {
        if (!SpeciesModel::of(species)->original) names.push_back(species.name());
    }
    std::map<std::string, std::size_t> recipe_of;
    for (const CsvCell& cell : table.cells("species")) {
        if (!recipe_of.contains(cell.text)) {
            const std::string name = species_meant(cell, names);
            const auto [known, is_new] = recipe_of.emplace(name, recipes_.size());
            if (is_new) recipes_.emplace_back(node, Node::of_text(name, cell.where), &table, library);
            recipe_of.emplace(cell.text, known->second);
        }
        by_row_.push_back(recipe_of.at(cell.text));
    }
}

// Each species gets its share as nearly as whole plants allow, and chance decides only which.
std::vector<std::size_t> Planting::deal(std::size_t count, std::uint64_t key) const {
    if (!by_row_.empty()) return by_row_;
    std::vector<std::size_t> dealt;
    double reached = 0;
    for (std::size_t recipe = 0; recipe < shares_.size(); ++recipe) {
        reached += shares_[recipe];
        dealt.resize(static_cast<std::size_t>(std::round(reached * static_cast<double>(count))), recipe);
    }
    for (std::uint32_t i = 1; i < count && shares_.size() > 1; ++i) {
        std::swap(dealt[i], dealt[static_cast<std::size_t>(uniform({.key = key, .copy = i}) * (i + 1))]);
    }
    return dealt;
}

std::vector<std::uint64_t> Planting::plant(World& world) const {
    std::vector<std::uint64_t> keys;
    WorldState& state = WorldState::of(world);
    PlantingSchedule& schedule = state.schedule();
    for (const PlantRecipe& recipe : recipes_) schedule.start_group(recipe.species().name());
    const std::uint64_t key =
        combine_keys(schedule.next_key(recipes_.front().species().name()), key_of(" planting"));
    const auto frame = [&](std::uint64_t random_key) {
        return Frame{nullptr, &state.clock(), random_key, {}};
    };
    Registers& registers = state.workspace().registers;
    at_place(where_, [&] {
        const std::vector<Vec3> places = layout_->positions(frame(key), registers);
        const std::vector<std::size_t> dealt = deal(places.size(), combine_keys(key, key_of("mix")));
        for (std::uint32_t index = 0; index < places.size(); ++index) {
            const PlantRecipe& recipe = recipes_[dealt[index]];
            Vec3 place = places[index];
            place.y += state.settings().terrain.height(place.x, place.z);
            BookedPlant seedling =
                recipe.seedling(frame(combine_keys(key, key_of("recipe"))), index, place, registers);
            seedling.origin.random_key = keys.emplace_back(schedule.next_key(recipe.species().name()));
            schedule.count_planted(recipe.species().name());
            schedule.book(std::move(seedling));
        }
    });
    return keys;
}

std::vector<Planting> read_plantings(const Node& root, SpeciesLibrary& library,
                                     const Parameters& parameters) {
    constexpr double gap = 5;
    std::vector<Planting> plantings;
    if (const Node* plants = root.find("plants")) {
        for (const Node* entry : plants->one_or_more())
            plantings.emplace_back(*entry, library, parameters, Vec3{});
        return plantings;
    }
    const Node* own = root.find("species");
    if (own == nullptr) {
        if (root.find("params") == nullptr)
            root.fail("the scene is empty: it needs 'species' of its own, or 'plants' of included ones");
        return plantings;
    }
    for (const Entry& entry : own->map) {
        if (!SpeciesModel::of(library.find(entry.name()))->start) continue;
        const Node implied{.type = Node::Type::map,
                           .where = entry.key->where,
                           .map = {{std::make_shared<const Node>(Node::of_text("species")), entry.key}}};
        plantings.emplace_back(implied, library, parameters,
                               Vec3{gap * static_cast<double>(plantings.size()), 0, 0});
    }
    if (plantings.empty()) own->fail("nothing can be planted: there is no species, or it has no 'start'");
    return plantings;
}

}  // namespace meristem::detail
