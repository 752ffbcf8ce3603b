#pragma once

#include <meristem/framework/attribute_ids.h>
#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/errors.h>
#include <meristem/framework/kind.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace meristem {
class Registry;
}

namespace meristem::detail {

class Program;

/// A parameter that has a value for each plant.
enum class VariedId : std::uint16_t {};

/// What one kind has of one attribute name.
struct Field {
    bool present = false;
    bool from_scene = false;   ///< Declared by a scene or a KindSpec rather than by a class.
    bool is_drawn_by = false;  ///< See Kind::draws_by.
    double initial = 0.0;      ///< 0 where absent, which is what a relative's rule then reads.
    const Attribute* declaration = nullptr;

    [[nodiscard]] bool is_member() const { return declaration != nullptr && declaration->read; }
    [[nodiscard]] bool is_size() const { return declaration != nullptr && declaration->info.is_size; }
    [[nodiscard]] Affects affects() const {
        const Affects declared = declaration != nullptr ? declaration->info.affects : Affects::nothing;
        return declared == Affects::nothing && is_drawn_by ? Affects::colour : declared;
    }
};

/// A default that is worked out for each limb at its birth.
struct Initialiser {
    AttributeId attribute{};
    std::shared_ptr<const Program> program;
    std::uint64_t random_key = 0;
    bool reads_relatives = false;  ///< Their attributes, which may be worked out just before.
};

/// What a scene says of a quantity of its own.
struct QuantityText {
    std::string unit{};
    std::string doc{};
};

/// A number of the whole plant.
struct PlantVariable {
    std::string name;
    /// Works out its value at planting. Null for one that is kept for a rule, and neither shown nor hashed.
    std::shared_ptr<const Program> initial{};
    QuantityText text{};
};

struct KindEntry {
    std::string name;
    std::optional<KindId> base;
    std::shared_ptr<const LimbClass> limb_class;
    IdVector<AttributeId, Field> fields;
    std::vector<AttributeId> members;  ///< Those that the object holds too.
    std::vector<Initialiser> initialisers;
    std::vector<std::string> drawn_by{};
};

/// A species' kinds, attributes and plant variables. One attribute name has one id in all the kinds that use
/// it.
class KindTable {
public:
    static constexpr KindId any_limb{0};

    explicit KindTable(const Registry& registry);

    /// A new kind may take the name of a registered one, which then lives on only as a base.
    KindId derive(const std::string& name, KindId base);
    /// Gives the kind the attribute, if it lacks it.
    AttributeId declare(KindId kind, const std::string& name);
    /// An attribute of every kind, at first 0, that users neither see nor copy by a split.
    AttributeId declare_internal(const std::string& purpose);
    /// An internal one that notes which setting another was worked out with. Like any setting, it is not
    /// hashed.
    AttributeId declare_setting_used(const std::string& purpose, double initial);
    /// Of an internal one, for all kinds.
    void set_initial(AttributeId attribute, double value);
    /// The internal one that holds what a world system offers to expressions, by a name such as "soil.water".
    [[nodiscard]] std::optional<AttributeId> find_system_value(std::string_view name) const;
    [[nodiscard]] const std::vector<std::string>& system_value_names() const { return system_values_; }
    /// Three internal attributes, which shift a limb's tip: see Placement.
    const std::array<AttributeId, 3>& declare_offset();
    /// Takes over the defaults that its base has now.
    void inherit_defaults(KindId kind);
    /// Throws InvalidInput if the attribute cannot take the value.
    void set_default(KindId kind, AttributeId attribute, double value);
    void set_default(KindId kind, Initialiser initialiser);

    /// Throws InvalidInput for a name that is taken, or that expressions cannot spell.
    PlantVariableId declare(PlantVariable variable);
    [[nodiscard]] const IdVector<PlantVariableId, PlantVariable>& plant_variables() const {
        return variables_;
    }
    [[nodiscard]] std::optional<PlantVariableId> find_plant_variable(std::string_view name) const;
    /// Throws InvalidInput with the nearest name.
    [[nodiscard]] PlantVariableId plant_variable(std::string_view name, const Location& where = {}) const;
    [[nodiscard]] std::vector<std::string> plant_variable_names() const;

    /// Those that expressions name, and systems that rules need. They are noted as those are compiled.
    mutable std::set<std::string, std::less<>> system_values_read;
    /// By the names of the attributes that have any.
    std::map<std::string, QuantityText, std::less<>> attribute_texts;

    [[nodiscard]] const IdVector<KindId, KindEntry>& kinds() const { return kinds_; }
    const KindEntry& operator[](KindId kind) const { return kinds_[kind]; }
    [[nodiscard]] bool extends(KindId kind, KindId base) const;
    [[nodiscard]] std::optional<KindId> find_kind(std::string_view name) const;
    /// Throws InvalidInput with the nearest name.
    [[nodiscard]] KindId kind(std::string_view name, const Location& where = {}) const;
    [[nodiscard]] std::vector<std::string> kind_names() const;

    [[nodiscard]] const IdVector<AttributeId, std::string>& attribute_names() const { return names_; }
    [[nodiscard]] std::vector<std::string> public_attribute_names() const;
    [[nodiscard]] bool is_hashed(AttributeId attribute) const { return !names_[attribute].starts_with("(("); }
    [[nodiscard]] bool is_internal(AttributeId attribute) const { return names_[attribute].starts_with('('); }
    [[nodiscard]] const std::optional<std::array<AttributeId, 3>>& offset() const { return offset_; }
    [[nodiscard]] bool is_offset(AttributeId attribute) const {
        return offset_ && attribute >= offset_->front() && attribute <= offset_->back();
    }
    /// Those of the candidates that have all these attributes.
    [[nodiscard]] std::vector<KindId> having(const std::set<AttributeId>& attributes,
                                             std::vector<KindId> candidates) const;
    [[nodiscard]] std::optional<AttributeId> find_attribute(std::string_view name) const;
    [[nodiscard]] std::optional<AttributeId> find_attribute(KindId kind, std::string_view name) const;
    /// Throws InvalidInput with the nearest name.
    [[nodiscard]] AttributeId attribute(KindId kind, std::string_view name, const Location& where = {}) const;
    /// The kind's attributes, with each colour also under its one name.
    [[nodiscard]] std::vector<std::string> attribute_names(KindId kind) const;
    /// NAME_r, NAME_g and NAME_b, if the species has all three. "color" is read as "colour".
    [[nodiscard]] std::optional<ColourIds> find_colour(std::string_view name) const;

private:
    /// Rule classes look names up for every limb. For such short ones, this is quicker than the library's.
    struct NameHash {
        using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name
        std::size_t operator()(std::string_view name) const noexcept {
            std::size_t hash = 0;
            for (const char letter : name) hash = 33 * hash + static_cast<unsigned char>(letter);
            return hash;
        }
    };
    template <class Id>
    using ByName = std::unordered_map<std::string, Id, NameHash, std::equal_to<>>;

    KindId append(KindEntry entry);
    AttributeId intern(const std::string& name);
    AttributeId append(const std::string& name);

    IdVector<KindId, KindEntry> kinds_;
    IdVector<AttributeId, std::string> names_;
    IdVector<PlantVariableId, PlantVariable> variables_;
    std::optional<std::array<AttributeId, 3>> offset_;
    std::vector<std::string> system_values_;
    ByName<KindId> kind_ids_;
    ByName<AttributeId> attribute_ids_;
};

/// Why a field cannot take a value ("must not be negative"), or null if it can.
[[nodiscard]] const char* objection(const Field& field, double value);

}  // namespace meristem::detail
