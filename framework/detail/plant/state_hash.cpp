#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/plant/state_hash.h>
#include <meristem/framework/detail/tick/random.h>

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
    std::vector<std::uint64_t> words;
    std::vector<Slot> children;
    for (const Slot slot : slots) {
        children.clear();
        tree.append_children(slot, children);
        words.push_back(index_of(tree.serial(slot)) << 32U | index_of(tree.serial(tree.next(slot))));
        words.push_back(slot == ground ? 0 : kind_keys[plant.kind(slot)]);
        words.push_back(std::bit_cast<std::uint64_t>(plant.birth_tick(slot)));
        words.push_back(children.size());
        for (const Slot child : children) words.push_back(index_of(tree.serial(child)));
    }
    return hash_of(words, 0);
}

std::uint64_t hash_attributes(const PlantState& plant, std::span<const Slot> slots) {
    const IdVector<AttributeId, std::string>& names = plant.kinds().attribute_names();
    std::vector<double> values(slots.size());
    std::uint64_t sum = 0;
    names.for_each_id([&](AttributeId attribute) {
        plant.column(attribute).gather(slots, values.data());
        if (std::ranges::any_of(values, [](double value) { return value != 0.0; })) {
            sum += hash_of(values, key_of(names[attribute]));
        }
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
    for (std::size_t first = 0; first < slots.size(); first += limbs_per_block) {
        const auto block = std::span(slots).subspan(first, std::min(limbs_per_block, slots.size() - first));
        hash = combine_keys(hash, hash_structure(plant, block, kind_keys));
        hash = combine_keys(hash, hash_attributes(plant, block));
    }
    return hash;
}

}  // namespace meristem::detail
