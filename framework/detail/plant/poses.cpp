#include <meristem/framework/detail/plant/poses.h>

#include <array>

namespace meristem::detail {
namespace {

// Most limbs repeat a few sets of angles, and sines are the dearest part of a pose.
class RecentRotations {
public:
    const Rotation& of(const Angles& angles) {
        for (const Entry& entry : entries_) {
            if (entry.angles == angles) return entry.rotation;
        }
        Entry& entry = entries_[oldest_++ % entries_.size()];
        entry = {angles, Rotation::from(angles)};
        return entry.rotation;
    }

private:
    struct Entry {
        Angles angles;
        Rotation rotation;
    };
    std::array<Entry, 4> entries_{};
    std::size_t oldest_ = 0;
};

}  // namespace

void Poses::resize(std::size_t slot_count) {
    tips_.resize(slot_count);
    orientations_.resize(slot_count);
}

void Poses::add(Slot slot, Slot parent) {
    tips_[slot] = tips_[parent];
    orientations_[slot] = orientations_[parent];
    turned_.insert(slot);
}

void Poses::remove(Slot slot) {
    displaced_.erase(slot);
    turned_.erase(slot);
}

void Poses::update(const Tree& tree, const IdVector<AttributeId, Column>& columns, std::vector<Slot>& moved) {
    displaced_.insert(turned_);
    tree.take_top_down(displaced_, moved);
    RecentRotations rotations;
    const Column& length = columns[core::length];
    for (const Slot slot : moved) {
        const Slot parent = tree.parent(slot);
        if (turned_.contains(slot) || turned_.contains(parent)) {
            turned_.insert(slot);
            const Angles angles{columns[core::roll][slot], columns[core::turn][slot],
                                columns[core::pitch][slot], columns[core::twist][slot]};
            orientations_[slot] = orientations_[parent] * rotations.of(angles);
        }
        tips_[slot] = tips_[parent] + orientations_[slot].heading() * length[slot];
    }
    turned_.clear();
}

}  // namespace meristem::detail
