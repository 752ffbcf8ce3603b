#pragma once

#include <meristem/framework/detail/engine/division.h>
#include <meristem/framework/detail/engine/plant_state.h>

#include <map>
#include <optional>
#include <string>

namespace meristem::detail {

struct PlantingRecord;
class SpeciesNumbering;
class SpeciesRemap;

/// A plant to be.
struct BookedPlant {
    PlantOrigin origin;
    double time = 0.0;
    std::optional<double> until{};  ///< When it is felled.
};

/// Brings plants into a world and takes them out at set times.
class PlantingSchedule {
public:
    explicit PlantingSchedule(WorldState& world) : world_(world) {}

    /// Starts another run of plants of this species. A plant's random numbers are keyed by its species, its
    /// run and its place in the run, so other plants can come and go from a scene without altering them.
    void start_group(const std::string& species);
    /// The key that the next plant of this species will have.
    [[nodiscard]] std::uint64_t next_key(const std::string& species);
    void count_planted(const std::string& species) { ++lineages_[species].planted; }

    /// Plants it now if its time has come, and otherwise at the end of the tick that reaches it.
    void book(BookedPlant seedling);
    /// Fells and plants what is due.
    void plant_and_fell_due();
    /// From now on, `book` only notes where plants would stand.
    void survey(std::vector<Load>& loads) { survey_ = &loads; }

    [[nodiscard]] bool has_bookings() const { return !plantings_.empty(); }
    /// The species of the plants that are still to come, each once.
    [[nodiscard]] std::vector<const SpeciesModel*> booked_species() const;

    void adopt(SpeciesRemap& remap);
    void save(PlantingRecord& record, SpeciesNumbering& species) const;
    void restore(const PlantingRecord& record, const std::vector<SpeciesMapping>& species);

private:
    struct Lineage {
        std::uint64_t group = 1;
        std::uint64_t planted = 0;
    };

    [[nodiscard]] bool is_due(double time) const;

    WorldState& world_;
    std::map<std::string, Lineage> lineages_;
    std::multimap<double, BookedPlant> plantings_;
    std::multimap<double, PlantId> fellings_;
    std::vector<Load>* survey_ = nullptr;
};

}  // namespace meristem::detail
