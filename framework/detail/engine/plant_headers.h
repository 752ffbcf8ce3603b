#pragma once

#include <meristem/framework/detail/engine/species_model.h>
#include <meristem/framework/detail/store/column.h>
#include <meristem/framework/team.h>

#include <bitset>
#include <deque>
#include <map>
#include <memory>
#include <vector>

namespace meristem::detail {

/// All that every process knows of a plant, and all that is kept of a dead one.
struct PlantHeader {
    std::shared_ptr<const SpeciesModel> species;
    Vec3 foot;
    Rank owner{};
    /// From its planting, until `sync_deaths_and_counts` finds it without limbs.
    bool is_living = true;
};

/// The header of each plant that there has ever been. They lie in columns, as attributes do, so what plants
/// have in common takes next to no memory.
class PlantHeaders {
public:
    using SpeciesList = std::vector<std::shared_ptr<const SpeciesModel>>;
    /// With a column's ground, a page fills a power of two.
    static constexpr std::size_t page_size = 1023;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] PlantId next_id() const { return static_cast<PlantId>(size_); }
    template <class Visit>
    void for_each_id(Visit visit) const {
        for (std::size_t i = 0; i < size_; ++i) visit(static_cast<PlantId>(i));
    }

    [[nodiscard]] const std::shared_ptr<const SpeciesModel>& species(PlantId id) const {
        return species_[static_cast<std::size_t>(read(id, Field::species))];
    }
    [[nodiscard]] Vec3 foot(PlantId id) const {
        return {read(id, Field::x), read(id, Field::y), read(id, Field::z)};
    }
    [[nodiscard]] Rank owner(PlantId id) const {
        return static_cast<Rank>(static_cast<std::size_t>(read(id, Field::owner)));
    }
    [[nodiscard]] bool is_living(PlantId id) const {
        return pages_[index_of(id) / page_size].living[index_of(id) % page_size];
    }
    /// Each once, in the order of their first plants.
    [[nodiscard]] const SpeciesList& all_species() const { return species_; }

    void add(const PlantHeader& header);
    void mark_dead(PlantId id) { pages_[index_of(id) / page_size].living.reset(index_of(id) % page_size); }
    /// One for each of `all_species`.
    void replace_species(SpeciesList species);

private:
    enum class Field : std::uint8_t { species, owner, x, y, z };
    struct Page {
        std::array<Column, 5> columns;
        std::bitset<page_size> living;
    };

    [[nodiscard]] static Slot slot_of(PlantId id) { return static_cast<Slot>(index_of(id) % page_size + 1); }
    [[nodiscard]] double read(PlantId id, Field field) const {
        return pages_[index_of(id) / page_size].columns[index_of(field)].view()[slot_of(id)];
    }

    std::deque<Page> pages_;
    std::size_t size_ = 0;
    SpeciesList species_;
    std::map<const SpeciesModel*, std::size_t> species_numbers_;
};

}  // namespace meristem::detail
