#include <meristem/framework/detail/scene/planting.h>
#include <meristem/framework/detail/scene/scope.h>
#include <meristem/framework/detail/scene/species_loader.h>
#include <meristem/framework/detail/text/names.h>
#include <meristem/framework/detail/tick/random.h>
#include <meristem/framework/detail/tick/world_state.h>

#include <fmt/core.h>

namespace meristem::detail {
namespace {

constexpr double default_spacing = 5;
constexpr double most_plants = 1e6;

enum Output : std::size_t { plant_count, spacing, x, y, z };

bool has_start(const Species& species) {
    return static_cast<bool>(SpeciesModel::of(species)->start);
}

}  // namespace

Planting::Planting(const Node& node, Species species, const Parameters& parameters, const Vec3& default_place)
    : where_(node.where), species_(std::move(species)) {
    Terms terms;
    const Scope scope(terms, parameters);
    std::vector<Term> outputs;
    for (const double value : {1.0, default_spacing, default_place.x, default_place.y, default_place.z}) {
        outputs.push_back(terms.constant(value));
    }
    if (const Node* count = node.find("count")) {
        outputs[plant_count] = scope.compile(*count);
        const double known = terms.constant_value(outputs[plant_count]).value_or(1);
        at_place(count->where, [&] { return whole_number(known, "count", 0, most_plants); });
    }
    if (const Node* at = node.find("at")) {
        if (at->list.size() != 3) at->fail("expected a position, [x, y, z]");
        for (std::size_t axis = 0; axis < 3; ++axis) {
            outputs[x + axis] = scope.with_index().compile(*at->list[axis]);
            // A position that differs from plant to plant is a layout of its own.
            if (!terms.constant_value(outputs[x + axis])) layout_ = Layout::none;
        }
    }
    if (const Node* gap = node.find("spacing")) {
        outputs[spacing] = scope.compile(*gap);
        if (terms.constant_value(outputs[spacing]).value_or(0) < 0) gap->fail("spacing must not be negative");
        layout_ = Layout::grid;
    }
    if (const Node* layout = node.find("layout")) {
        const std::string& name = layout->text("a layout");
        if (name != "grid" && name != "row") layout->fail(unknown_name("layout", name, {"grid", "row"}));
        layout_ = name == "row" ? Layout::row : Layout::grid;
    }
    values_ = Program(terms, outputs);
}

// In units of the spacing, from the middle of the layout.
Vec3 Planting::offset(std::size_t index, std::size_t count) const {
    if (layout_ == Layout::none) return {};
    const auto side = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count))));
    const std::size_t columns = layout_ == Layout::row ? count : side;
    const auto centred = [](std::size_t position, std::size_t of) {
        return static_cast<double>(position) - static_cast<double>(of - 1) / 2;
    };
    return {centred(index % columns, columns), 0, centred(index / columns, (count + columns - 1) / columns)};
}

void Planting::plant(World& world) const {
    WorldState& state = WorldState::of(world);
    state.start_group(species_);
    const Frame frame{
        nullptr, &state.clock(), combine_keys(state.next_random_key(species_), key_of(" planting")), {}};
    Registers& registers = state.workspace().registers;
    at_place(where_, [&] {
        const double wanted = values_.evaluate(frame, {std::span(&ground, 1)}, registers);
        const auto count = static_cast<std::uint32_t>(whole_number(wanted, "count", 0, most_plants));
        for (std::uint32_t index = 0; index < count; ++index) {
            const Copy copy{index, index};
            Vec3 position;
            values_.run(frame, {std::span(&ground, 1), std::span(&copy, 1)}, registers,
                        [&](const Program::Batch& value) {
                            position = Vec3{value[x][0], value[y][0], value[z][0]} +
                                       offset(index, count) * value[spacing][0];
                        });
            state.add_plant(species_, position);
        }
    });
}

std::vector<Planting> read_plantings(const Node& root, const std::vector<Species>& species,
                                     const Parameters& parameters) {
    std::vector<Planting> plantings;
    if (const Node* plants = root.find("plants")) {
        for (const Node* entry : plants->one_or_more()) {
            entry->allow_keys("an entry of plants", {"species", "count", "layout", "spacing", "at"});
            const Node& name = entry->require("species", "an entry of plants");
            const Species chosen = at_place(
                name.where, [&] { return find_species(species, name.text("the name of a species")); });
            if (!has_start(chosen))
                name.fail(fmt::format("species '{}' has no 'start', so it cannot be planted", name.scalar));
            plantings.emplace_back(*entry, chosen, parameters, Vec3{});
        }
        return plantings;
    }
    const Node* own = root.find("species");
    if (own == nullptr) {
        if (root.find("params") == nullptr)
            root.fail("the scene is empty: it needs 'species' of its own, or 'plants' of included ones");
        return plantings;
    }
    for (const Entry& entry : own->map) {
        const Species& chosen = find_species(species, entry.name());
        const Vec3 place{default_spacing * static_cast<double>(plantings.size()), 0, 0};
        if (has_start(chosen))
            plantings.emplace_back(Node{.where = entry.key->where}, chosen, parameters, place);
    }
    if (plantings.empty()) own->fail("nothing can be planted: there is no species, or it has no 'start'");
    return plantings;
}

}  // namespace meristem::detail
