#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/store/poses.h>

#include <algorithm>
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

// How many limbs from the first on surely do not bear one another; at least one.
std::size_t count_independent(const Tree& tree, std::span<const Slot> slots) {
    Slot least = slots.front();
    Slot most = least;
    std::size_t count = 1;
    for (; count < slots.size(); ++count) {
        const Slot parent = tree.parent(slots[count]);
        if (parent >= least && parent <= most) break;
        least = std::min(least, slots[count]);
        most = std::max(most, slots[count]);
    }
    return count;
}

}  // namespace

void Poses::resize(std::size_t slot_count) {
    grow_columns(slot_count, tips_, orientations_);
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

void Poses::update(const Tree& tree, const IdVector<AttributeId, Column>& columns, const KindTable& kinds,
                   Threads& threads, std::vector<Slot>& moved) {
    constexpr std::size_t grain = 2048;
    displaced_.insert(turned_);
    tree.take_top_down(displaced_, moved);
    if (!turned_.empty()) {
        for (const Slot slot : moved) {
            if (turned_.contains(tree.parent(slot))) turned_.insert(slot);
        }
    }
    std::span<const Slot> left = moved;
    std::size_t alone = 0;
    while (threads.count() > 1 && left.size() >= alone + 2 * grain) {
        const std::size_t size = count_independent(tree, left.subspan(alone));
        if (size < 2 * grain) {
            alone += size;
            continue;
        }
        place(left.first(alone), tree, columns, kinds);
        threads.share(size, grain, [&](std::size_t begin, std::size_t end) {
            place(left.subspan(alone + begin, end - begin), tree, columns, kinds);
        });
        left = left.subspan(std::exchange(alone, 0) + size);
    }
    place(left, tree, columns, kinds);
    turned_.clear();
}

void Poses::place(std::span<const Slot> slots, const Tree& tree, const IdVector<AttributeId, Column>& columns,
                  const KindTable& kinds) {
    RecentRotations rotations;
    const Column& length = columns[core::length];
    const auto& offset = kinds.offset();
    const bool has_offsets =
        offset && !std::ranges::all_of(*offset, [&](AttributeId part) { return columns[part].is_all(0); });
    for (const Slot slot : slots) {
        const Slot parent = tree.parent(slot);
        if (turned_.contains(slot)) {
            const Angles angles{columns[core::roll][slot], columns[core::turn][slot],
                                columns[core::pitch][slot], columns[core::twist][slot]};
            orientations_[slot] = orientations_[parent] * rotations.of(angles);
        }
        tips_[slot] = tips_[parent] + orientations_[slot].heading() * length[slot];
        if (!has_offsets) continue;
        const Vec3 shift{columns[(*offset)[0]][slot], columns[(*offset)[1]][slot],
                         columns[(*offset)[2]][slot]};
        if (shift != Vec3{}) tips_[slot] = tips_[slot] + orientations_[slot] * shift;
    }
}

}  // namespace meristem::detail
