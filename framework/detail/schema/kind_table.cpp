#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/schema/kind_table.h>
#include <meristem/framework/registry.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace meristem::detail {
namespace {

constexpr std::size_t most_names = 1000;

// Words that expressions, shoots or the limb table already give a meaning.
bool is_reserved(std::string_view name) {
    static const std::vector<std::string_view> reserved{
        "age",   "level",  "order", "children", "x",    "y",          "z",        "tick",    "time",
        "dt",    "parent", "next",  "kind",     "id",   "has_parent", "has_next", "chance",  "lateral",
        "plant", "and",    "or",    "not",      "true", "false",      "sprout",   "extends", "attributes"};
    return std::ranges::find(reserved, name) != reserved.end();
}

template <class Map>
std::optional<typename Map::mapped_type> lookup(const Map& map, std::string_view name) {
    const auto found = map.find(name);
    if (found == map.end()) return std::nullopt;
    return found->second;
}

}  // namespace

const char* objection(const Field& field, double value) {
    if (!std::isfinite(value)) return "must be a finite number";
    if (value < 0 && field.is_size()) return "must not be negative";
    return nullptr;
}

namespace {

void mark_drawn_by(const KindTable& table, KindId id, KindEntry& kind) {
    for (const std::string& name : kind.limb_class->drawn_by) {
        kind.drawn_by.push_back(name);
        if (const auto known = table.find_attribute(id, name)) kind.fields[*known].is_drawn_by = true;
    }
}

}  // namespace

KindTable::KindTable(const Registry& registry) {
    for (const auto& limb_class : registry.kinds()) {
        const KindId id = limb_class->extends.empty() ? append({limb_class->name, {}, {}, {}, {}, {}})
                                                      : derive(limb_class->name, kind(limb_class->extends));
        kinds_[id].limb_class = limb_class;
        for (const Attribute& declaration : limb_class->attributes) {
            const AttributeId attribute = intern(declaration.name);
            Field& field = kinds_[id].fields[attribute];
            if (field.present) {
                throw InvalidInput(fmt::format("kind '{}' already has an attribute '{}'", limb_class->name,
                                               declaration.name));
            }
            field = {.present = true, .declaration = &declaration};
            set_default(id, attribute, declaration.initial);
            if (field.is_member()) kinds_[id].members.push_back(attribute);
        }
        // A subclass's constructor may give inherited members other values.
        for (const AttributeId member : kinds_[id].members) {
            const auto& read = kinds_[id].fields[member].declaration->read;
            const KindEntry& base = kinds_[kinds_[id].base.value_or(id)];
            const double own = read(*limb_class->prototype);
            if (base.fields[member].present && own != read(*base.limb_class->prototype)) {
                set_default(id, member, own);
            }
        }
        for (const auto& [name, value] : limb_class->defaults) set_default(id, attribute(id, name), value);
        mark_drawn_by(*this, id, kinds_[id]);
    }
    for (const SystemClass& system : registry.systems()) {
        for (const RuleKey& value : system.values)
            declare_internal(system_values_.emplace_back(system.name + "." + value.name));
    }
}

std::optional<AttributeId> KindTable::find_system_value(std::string_view name) const {
    if (std::ranges::find(system_values_, name) == system_values_.end()) return std::nullopt;
    return find_attribute(fmt::format("({})", name));
}

KindId KindTable::append(KindEntry entry) {
    if (kinds_.size() >= most_names) {
        throw InvalidInput(fmt::format("a species can have at most {} kinds", most_names));
    }
    const KindId id = kinds_.next_id();
    kind_ids_[entry.name] = id;
    kinds_.push_back(std::move(entry));
    return id;
}

KindId KindTable::derive(const std::string& name, KindId base) {
    KindEntry entry = kinds_[base];
    entry.name = name;
    entry.base = base;
    return append(std::move(entry));
}

AttributeId KindTable::intern(const std::string& name) {
    if (const auto known = find_attribute(name)) return *known;
    if (!is_identifier(name)) {
        throw InvalidInput(
            fmt::format("'{}' cannot name an attribute: use letters, digits and underscores", name));
    }
    if (is_reserved(name) || find_colour(name)) {
        throw InvalidInput(fmt::format("'{}' has a built-in meaning, so it cannot name an attribute", name));
    }
    return append(name);
}

AttributeId KindTable::append(const std::string& name) {
    if (names_.size() >= most_names) {
        throw InvalidInput(fmt::format("a species can have at most {} attributes", most_names));
    }
    const AttributeId id = names_.next_id();
    names_.push_back(name);
    attribute_ids_[name] = id;
    for (KindEntry& entry : kinds_) entry.fields.resize(names_.size());
    return id;
}

AttributeId KindTable::declare(KindId kind, const std::string& name) {
    const AttributeId attribute = intern(name);
    Field& field = kinds_[kind].fields[attribute];
    field.present = true;
    field.from_scene = true;
    field.is_drawn_by = std::ranges::count(kinds_[kind].drawn_by, name) > 0;
    return attribute;
}

// No kind is marked as having it, which keeps it out of tables, copies and changes of kind.
AttributeId KindTable::declare_internal(const std::string& purpose) {
    const std::string name = "(" + purpose + ")";
    const auto known = find_attribute(name);
    return known ? *known : append(name);
}

AttributeId KindTable::declare_setting_used(const std::string& purpose, double initial) {
    const AttributeId attribute = declare_internal("(" + purpose + ")");
    set_initial(attribute, initial);
    return attribute;
}

void KindTable::set_initial(AttributeId attribute, double value) {
    for (KindEntry& kind : kinds_) kind.fields[attribute].initial = value;
}

PlantVariableId KindTable::declare(PlantVariable variable) {
    const std::string& name = variable.name;
    if (variable.initial &&
        (!is_identifier(name) || name == "kind" || name == "and" || name == "or" || name == "not"))
        throw InvalidInput(
            fmt::format("'{}' cannot name a variable: use letters, digits and underscores, and no "
                        "word of the language",
                        name));
    if (find_plant_variable(name))
        throw InvalidInput(fmt::format("the plant already has a variable '{}'", name));
    if (variables_.size() >= most_names)
        throw InvalidInput(
            fmt::format("a species can have at most {} plant variables and totals", most_names));
    variables_.push_back(std::move(variable));
    return static_cast<PlantVariableId>(variables_.size() - 1);
}

std::optional<PlantVariableId> KindTable::find_plant_variable(std::string_view name) const {
    const auto found = std::ranges::find(variables_, name, &PlantVariable::name);
    if (found == variables_.end()) return std::nullopt;
    return static_cast<PlantVariableId>(found - variables_.begin());
}

PlantVariableId KindTable::plant_variable(std::string_view name, const Location& where) const {
    if (const auto found = find_plant_variable(name); found && variables_[*found].initial) return *found;
    throw InvalidInput(
        where, fmt::format("the plant has no variable '{}' (new ones go under its species' 'plant'){}", name,
                           suggestion(name, plant_variable_names())));
}

std::vector<std::string> KindTable::plant_variable_names() const {
    std::vector<std::string> names;
    for (const PlantVariable& variable : variables_) {
        if (variable.initial) names.push_back(variable.name);
    }
    return names;
}

const std::array<AttributeId, 3>& KindTable::declare_offset() {
    return offset_.emplace(
        std::array{declare_internal("offset x"), declare_internal("offset y"), declare_internal("offset z")});
}

std::vector<std::string> KindTable::public_attribute_names() const {
    std::vector<std::string> names = names_;
    std::erase_if(names, [](const std::string& name) { return !is_identifier(name); });
    return names;
}

std::vector<KindId> KindTable::having(const std::set<AttributeId>& attributes,
                                      std::vector<KindId> candidates) const {
    std::erase_if(candidates, [&](KindId kind) {
        return std::ranges::any_of(
            attributes, [&](AttributeId attribute) { return !kinds_[kind].fields[attribute].present; });
    });
    return candidates;
}

void KindTable::inherit_defaults(KindId kind) {
    KindEntry& entry = kinds_[kind];
    const KindEntry& base = kinds_[entry.base.value()];
    names_.for_each_id(
        [&](AttributeId attribute) { entry.fields[attribute].initial = base.fields[attribute].initial; });
    entry.initialisers = base.initialisers;
}

void KindTable::set_default(KindId kind, AttributeId attribute, double value) {
    KindEntry& entry = kinds_[kind];
    if (const char* why = objection(entry.fields[attribute], value)) {
        throw InvalidInput(fmt::format("{} {}, but is {}", names_[attribute], why, value));
    }
    entry.fields[attribute].initial = value;
    std::erase_if(entry.initialisers, [&](const Initialiser& old) { return old.attribute == attribute; });
}

void KindTable::set_default(KindId kind, Initialiser initialiser) {
    std::vector<Initialiser>& initialisers = kinds_[kind].initialisers;
    // One that replaces an inherited one keeps its turn, since later ones may read it.
    const auto old = std::ranges::find(initialisers, initialiser.attribute, &Initialiser::attribute);
    if (old != initialisers.end()) {
        *old = std::move(initialiser);
    } else {
        initialisers.push_back(std::move(initialiser));
    }
}

bool KindTable::extends(KindId kind, KindId base) const {
    for (std::optional<KindId> step = kind; step; step = kinds_[*step].base) {
        if (*step == base) return true;
    }
    return false;
}

std::optional<KindId> KindTable::find_kind(std::string_view name) const {
    return lookup(kind_ids_, name);
}

KindId KindTable::kind(std::string_view name, const Location& where) const {
    if (const auto found = find_kind(name)) return *found;
    throw InvalidInput(where, unknown_name("kind", name, kind_names()));
}

std::vector<std::string> KindTable::kind_names() const {
    std::vector<std::string> names;
    names.reserve(kind_ids_.size());
    for (const auto& [name, id] : kind_ids_) names.push_back(name);
    std::ranges::sort(names);
    return names;
}

std::optional<AttributeId> KindTable::find_attribute(std::string_view name) const {
    return lookup(attribute_ids_, name);
}

std::optional<AttributeId> KindTable::find_attribute(KindId kind, std::string_view name) const {
    const auto found = find_attribute(name);
    return found && kinds_[kind].fields[*found].present ? found : std::nullopt;
}

AttributeId KindTable::attribute(KindId kind, std::string_view name, const Location& where) const {
    if (const auto found = find_attribute(kind, name)) return *found;
    if (is_reserved(name))
        throw InvalidInput(where, fmt::format("'{}' is not an attribute, and cannot be set", name));
    if (find_plant_variable(name.starts_with("plant.") ? name.substr(name.find('.') + 1) : name)) {
        throw InvalidInput(where,
                           fmt::format("'{}' belongs to the whole plant, so only a rule 'for: plant' can set "
                                       "it; that can add up the limbs' parts, as in sum(limbs.NAME)",
                                       name));
    }
    if (name.find('.') != std::string_view::npos) {
        throw InvalidInput(
            where,
            fmt::format("'{}' cannot be set: a rule changes only the limb that it is acting on", name));
    }
    throw InvalidInput(where,
                       fmt::format("kind '{}' has no attribute '{}' (new ones go under its 'attributes'){}",
                                   kinds_[kind].name, name, suggestion(name, attribute_names(kind))));
}

std::vector<std::string> KindTable::attribute_names(KindId kind) const {
    std::vector<std::string> names;
    names_.for_each_id([&](AttributeId attribute) {
        if (!kinds_[kind].fields[attribute].present) return;
        const std::string& name = names_[attribute];
        const std::string stem = name.ends_with("_r") ? name.substr(0, name.size() - 2) : "";
        if (find_colour(stem)) names.push_back(stem);
        names.push_back(name);
    });
    return names;
}

std::optional<ColourIds> KindTable::find_colour(std::string_view name) const {
    std::string stem(name);
    if (stem.ends_with("color") && !find_attribute(stem + "_r")) stem.insert(stem.size() - 1, "u");
    const auto red = find_attribute(stem + "_r");
    const auto green = find_attribute(stem + "_g");
    const auto blue = find_attribute(stem + "_b");
    if (!red || !green || !blue) return std::nullopt;
    return ColourIds{*red, *green, *blue};
}

}  // namespace meristem::detail
