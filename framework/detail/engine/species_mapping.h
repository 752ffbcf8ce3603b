#pragma once

#include <meristem/framework/detail/engine/plant_state.h>

namespace meristem::detail {

// The two records are part of the snapshot format.

/// A place among a snapshot's species.
enum class SavedSpeciesId : std::uint32_t {};

/// Plants refer to kinds, attributes and rules by their places here, so a later release may number them
/// otherwise.
struct SpeciesRecord {
    std::string name;
    std::optional<std::uint32_t> place_in_scene{};  ///< Nothing for one that a program made.
    std::vector<std::string> kinds{};
    std::vector<std::string> attributes{};
    std::vector<std::string> rules{};

    template <class Archive>
    void fields(Archive& archive) {
        archive(name, place_in_scene, kinds, attributes, rules);
    }
};

struct OriginRecord {
    SavedSpeciesId species{};
    Vec3 foot;
    Rotation orientation;
    std::uint64_t random_key = 0;
    std::vector<double> parameters;

    template <class Archive>
    void fields(Archive& archive) {
        archive(species, foot, orientation, random_key, parameters);
    }
};

/// With no place in a scene.
[[nodiscard]] SpeciesRecord names_of(const SpeciesModel& model);

/// Numbers the species of the plants that are being saved.
class SpeciesNumbering {
public:
    explicit SpeciesNumbering(const std::vector<Species>& in_scene) : in_scene_(in_scene) {}

    [[nodiscard]] OriginRecord record_of(const PlantOrigin& origin);
    [[nodiscard]] const std::vector<SpeciesRecord>& records() const { return records_; }

private:
    const std::vector<Species>& in_scene_;
    std::map<const SpeciesModel*, SavedSpeciesId> ids_;
    std::vector<SpeciesRecord> records_;
};

/// What a saved species' kinds, attributes and rules are in the present one, where it still has them.
struct SpeciesMapping {
    /// Throws InvalidInput if the species is in neither list.
    SpeciesMapping(SpeciesRecord record, const std::vector<Species>& in_scene,
                   const std::vector<Species>& own);

    /// Throws InvalidInput.
    [[nodiscard]] static PlantOrigin origin_of(const OriginRecord& record,
                                               const std::vector<SpeciesMapping>& all);

    SpeciesRecord saved;
    std::shared_ptr<const SpeciesModel> model;
    std::vector<std::optional<KindId>> kinds;
    std::vector<std::optional<AttributeId>> attributes;
    std::vector<std::optional<RuleId>> rules;
};

}  // namespace meristem::detail
