#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/state_hash.h>

#include <xxhash.h>

#include <algorithm>
#include <bit>

namespace meristem::detail {
namespace {

constexpr std::size_t limbs_per_block = 1024;

template <class T>
std::uint64_t hash_of(const std::vector<T>& values, std::uint64_t seed) {
    static_assert(std::endian::native == std::endian::little);
    return XXH3_64bits_withSeed(values.data(), values.size() * sizeof(T), seed);
}

std::uint64_t hash_structure(const PlantState& plant, std::span<const Slot> slots,
                             const IdVector<KindId, std::uint64_t>& kind_keys) {
    const Tree& tree = plant.tree();
    std::size_t size = 0;
    for (const Slot slot : slots) size += 4 + tree.child_count(slot);
    std::vector<std::uint64_t> words(size);
    auto word = words.begin();
    const ColumnView births = plant.birth_ticks();
    for (const Slot slot : slots) {
        *word++ = index_of(tree.serial(slot)) << 32U | index_of(tree.serial(tree.next(slot)));
        *word++ = slot == ground ? 0 : kind_keys[plant.kind(slot)];
        *word++ = std::bit_cast<std::uint64_t>(births[slot]);
        *word++ = tree.child_count(slot);
        tree.children().for_each(slot, [&](Slot child) { *word++ = index_of(tree.serial(child)); });
    }
    return hash_of(words, 0);
}

// Of the uniform columns, or of the others.
std::uint64_t hash_attributes(const PlantState& plant, std::span<const Slot> slots, bool uniform) {
    const IdVector<AttributeId, std::string>& names = plant.kinds().attribute_names();
    if (slots.empty()) return 0;
    std::vector<double> values(slots.size());
    const SlotBatch batch = SlotBatch::rising(slots);
    std::uint64_t sum = 0;
    names.for_each_id([&](AttributeId attribute) {
        const ColumnView column = plant.column(attribute);
        if (column.is_uniform() != uniform || column.is_all(0) || !plant.kinds().is_hashed(attribute)) return;
        column.gather(batch, values.data());
        if (count_nonzero(values) > 0) sum += hash_of(values, key_of(names[attribute]));
    });
    return sum;
}

}  // namespace

std::uint64_t state_hash(const PlantState& plant) {
    IdVector<KindId, std::uint64_t> kind_keys;
    for (const KindEntry& kind : plant.kinds().kinds()) kind_keys.push_back(key_of(kind.name));

    const Vec3& position = plant.poses().tip(ground);
    const Rotation& frame = plant.poses().orientation(ground);
    std::uint64_t hash = hash_of(
        std::vector{position.x + 0.0, position.y + 0.0, position.z + 0.0, frame.x, frame.y, frame.z, frame.w},
        index_of(plant.tree().last_serial()));
    hash = combine_keys(hash, hash_structure(plant, std::span(&ground, 1), kind_keys));
    const std::vector<Slot> slots = plant.slots();
    const auto whole_block = std::span(slots).first(slots.size() >= limbs_per_block ? limbs_per_block : 0);
    const std::uint64_t uniform_block = hash_attributes(plant, whole_block, true);
    std::vector<std::array<std::uint64_t, 2>> blocks((slots.size() + limbs_per_block - 1) / limbs_per_block);
    plant.threads().share(slots.size(), limbs_per_block, [&](std::size_t begin, std::size_t end) {
        const auto block = std::span(slots).subspan(begin, end - begin);
        const std::uint64_t uniform =
            block.size() == limbs_per_block ? uniform_block : hash_attributes(plant, block, true);
        blocks[begin / limbs_per_block] = {hash_structure(plant, block, kind_keys),
                                           uniform + hash_attributes(plant, block, false)};
    });
    for (const auto& [structure, attributes] : blocks)
        hash = combine_keys(combine_keys(hash, structure), attributes);
    if (!plant.parameters().empty()) hash = hash_of(plant.parameters(), hash);
    plant.kinds().plant_variables().for_each_id([&](PlantVariableId id) {
        const PlantVariable& variable = plant.kinds().plant_variables()[id];
        if (variable.initial)
            hash += combine_keys(key_of(variable.name), std::bit_cast<std::uint64_t>(plant.variable(id)));
    });
    for (const auto& [name, values] : *plant.variables)
        hash = hash_of(values, combine_keys(hash, key_of(name)));
    return hash;
}

}  // namespace meristem::detail
