#include <meristem/rules/detail/diffusion/medium.h>

#include <algorithm>
#include <numbers>

namespace meristem::detail {
namespace {

// Stands in for a size of 0, so that a point-like apex passes a substance on and holds next to none.
constexpr double speck = 1e-30;

}  // namespace

void Medium::survey(Batch& batch) {
    batch.list(Batch::Which::all, Batch::Order::base_first, slots_);
    compartments_.resize(std::max(compartments_.size(), batch.slot_count()));
    parents_.resize(slots_.size());
    lengths_.resize(slots_.size());
    areas_.resize(slots_.size());
    batch.read(core::length, Whose::own, slots_, lengths_);
    batch.read(core::radius, Whose::own, slots_, areas_);
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const Slot slot = slots_[i];
        compartments_[slot] = static_cast<Compartment>(i);
        // A parent that is not listed has at most a place left over from another plant.
        const Compartment parent = compartments_[batch.parent(slot)];
        const bool is_listed = index_of(parent) < i && slots_[index_of(parent)] == batch.parent(slot);
        parents_[i] = is_listed ? parent : compartments_[slot];
        lengths_[i] = std::max(lengths_[i], speck);
        areas_[i] = std::max(std::numbers::pi * areas_[i] * areas_[i], speck);
    }
}

void Medium::connect(std::span<const double> diffusivities, std::span<const double> speeds, Towards towards,
                     Network& network) {
    const auto half_resistance = [&](std::size_t i) {
        return lengths_[i] / (2 * diffusivities[i] * areas_[i]);
    };
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        Network::Node& node = network.nodes[i];
        const std::size_t parent = index_of(parents_[i]);
        node.volume = lengths_[i] * areas_[i];
        node.parent = parents_[i];
        node.down = node.up = parent == i ? 0 : 1 / (half_resistance(i) + half_resistance(parent));
    }
    if (speeds.empty()) return;
    towards == Towards::base ? add_transport_to_base(speeds, network)
                             : add_transport_to_tips(speeds, network);
}

void Medium::add_transport_to_base(std::span<const double> speeds, Network& network) {
    std::vector<bool> has_room(slots_.size());
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const bool room_below = has_room[index_of(parents_[i])];
        if (room_below) network.nodes[i].up += speeds[i] * areas_[i];
        has_room[i] = room_below || (lengths_[i] > speck && areas_[i] > speck);
    }
}

void Medium::add_transport_to_tips(std::span<const double> speeds, Network& network) {
    std::vector<double> outlets(slots_.size());
    const auto has_room = [&](std::size_t i) {
        return index_of(parents_[i]) != i && (outlets[i] > 0 || (lengths_[i] > speck && areas_[i] > speck));
    };
    for (std::size_t i = slots_.size(); i-- > 0;) {
        if (has_room(i)) outlets[index_of(parents_[i])] += areas_[i];
    }
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const std::size_t parent = index_of(parents_[i]);
        if (has_room(i))
            network.nodes[i].down += speeds[parent] * areas_[parent] * (areas_[i] / outlets[parent]);
    }
}

}  // namespace meristem::detail
