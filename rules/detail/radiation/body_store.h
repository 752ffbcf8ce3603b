#pragma once

#include <meristem/rules/detail/radiation/light_field.h>

#include <bitset>
#include <map>

namespace meristem::detail::radiation {

/// The bodies of neighbouring slots of one plant.
struct Chunk {
    BodyList list;
    VoxelBox box;
    std::bitset<limbs_in_chunk> changed;  ///< Limbs that have yet to be given their light.
};

/// The bodies of all plants, those of other processes too.
class BodyStore {
public:
    using Plants = std::map<PlantId, std::vector<Chunk>>;

    /// Each chunk may be among them once.
    void apply(std::span<const ChunkChange> changes, LightField& field, const WorldView& world);
    /// Those that have no bodies left, and no limbs here to be given light.
    void forget_empty_plants(const WorldView& world);

    [[nodiscard]] Plants& plants() { return plants_; }
    [[nodiscard]] std::vector<const BodyList*> lists() const;
    /// Over all leaves, in Spacing's units of area.
    [[nodiscard]] BySource<double> caught_by_leaves(const LightField& field) const;
    [[nodiscard]] std::size_t bytes() const;

private:
    Plants plants_;
    std::vector<PlantId> emptied_;
};

}  // namespace meristem::detail::radiation
