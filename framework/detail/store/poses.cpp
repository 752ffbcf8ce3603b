#include <meristem/framework/detail/base/rotation_product.h>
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

void Poses::grow(Extent from, Extent to) {
    tips_.reallocate(from, to);
    orientations_.reallocate(from, to);
}

void Poses::add(std::span<const Slot> slots, std::span<const Slot> bases) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
        tips_[slots[i]] = tips_[bases[i]];
        orientations_[slots[i]] = orientations_[bases[i]];
    }
    turned_.insert(slots);
}

void Poses::remove(std::span<const Slot> slots) {
    displaced_.erase(slots);
    turned_.erase(slots);
}

std::size_t Poses::update(const Tree& tree, const ColumnTable& columns, const KindTable& kinds,
                          Threads& threads, SlotSet& moved, std::vector<Slot>& scratch) {
    constexpr std::size_t grain = 2048;
    moved.insert(displaced_);
    moved.insert(turned_);
    tree.extend_top_down(moved, scratch);
    if (!turned_.empty() && turned_.size() < scratch.size()) {
        for (const Slot slot : scratch) {
            if (!turned_.contains(slot) && turned_.contains(tree.parent(slot))) turned_.insert(slot);
        }
    }
    std::span<const Slot> left = scratch;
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
    displaced_.clear();
    turned_.clear();
    return scratch.size();
}

void Poses::place(std::span<const Slot> slots, const Tree& tree, const ColumnTable& columns,
                  const KindTable& kinds) {
    RecentRotations rotations;
    const ColumnView length = columns[core::length];
    const std::array angles{columns[core::roll], columns[core::turn], columns[core::pitch],
                            columns[core::twist]};
    const auto& offset = kinds.offset();
    const bool has_offsets =
        offset && !std::ranges::all_of(*offset, [&](AttributeId part) { return columns[part].is_all(0); });
    const bool has_turns = !turned_.empty();
    for (const Slot slot : slots) {
        const Slot parent = tree.parent(slot);
        const bool turns = has_turns && turned_.contains(slot);
        const Rotation orientation =
            turns ? product_of(orientations_[parent], rotations.of({angles[0][slot], angles[1][slot],
                                                                    angles[2][slot], angles[3][slot]}))
                  : orientations_[slot];
        if (turns) orientations_[slot] = orientation;
        tips_[slot] = tips_[parent] + orientation.heading() * length[slot];
        if (!has_offsets) continue;
        const Vec3 shift{columns[(*offset)[0]][slot], columns[(*offset)[1]][slot],
                         columns[(*offset)[2]][slot]};
        if (shift != Vec3{}) tips_[slot] = tips_[slot] + orientations_[slot] * shift;
    }
}

}  // namespace meristem::detail
