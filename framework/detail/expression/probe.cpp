#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/expression/probe.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <algorithm>
#include <functional>
#include <numeric>

namespace meristem::detail {
namespace {

bool is_pose(Quantity quantity) {
    return quantity >= Quantity::x;
}

double height_above_ground(const PlantStore& plant, Slot slot) {
    const Vec3& tip = plant.poses().tip(slot);
    return tip.y - plant.terrain().height(tip.x, tip.z);
}

void read_kinds(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out) {
    gather(plant.kinds_by_slot().data(), slots, out,
           [](KindId kind) { return static_cast<std::int32_t>(kind); });
    if (probe.quantity == Quantity::kind) return;
    // Neighbours are mostly of one kind, so the last answer serves.
    double known = -1;
    double answer = 0;
    for (double& value : std::span(out, slots.size())) {
        if (value != known) answer = plant.kinds().extends(static_cast<KindId>(value), probe.kind) ? 1 : 0;
        known = std::exchange(value, answer);
    }
}

// Ignores `probe.whose`: the slots are already the limbs to read.
MERISTEM_WIDEST_VECTORS void read_directly(const Probe& probe, const PlantStore& plant,
                                           const SlotBatch& slots, double* out) {
    const Tree& tree = plant.tree();
    const Poses& poses = plant.poses();
    const auto each = [&](auto value_of) {
        for (std::size_t i = 0; i < slots.size(); ++i) out[i] = static_cast<double>(value_of(slots[i]));
    };
    const auto copy = [&](auto column) { gather(column.data(), slots, out, std::identity()); };
    const auto exists = [&](std::span<const Slot> relatives) {
        gather(relatives.data(), slots, out, [](Slot relative) { return relative != ground ? 1 : 0; });
    };
    // clang-format off
    switch (probe.quantity) {
        case Quantity::attribute:  return plant.column(probe.attribute).gather(slots, out);
        case Quantity::parameter:  return each([value = plant.parameter(probe.parameter)](Slot) { return value; });
        case Quantity::birth_tick: return copy(plant.birth_ticks());
        case Quantity::level:      return copy(tree.levels());
        case Quantity::order:      return copy(tree.orders());
        case Quantity::has_parent: return exists(tree.parents());
        case Quantity::has_next:   exists(tree.nexts()); break;
        case Quantity::children:   copy(tree.child_counts()); break;
        case Quantity::lateral:    each([&](Slot slot) { return tree.lateral(slot); }); break;
        case Quantity::is_kind:
        case Quantity::kind:       read_kinds(probe, plant, slots, out); break;
        case Quantity::x:          each([&](Slot slot) { return poses.tip(slot).x; }); break;
        case Quantity::y:          each([&](Slot slot) { return poses.tip(slot).y; }); break;
        case Quantity::z:          each([&](Slot slot) { return poses.tip(slot).z; }); break;
        case Quantity::above_ground: each([&](Slot slot) { return height_above_ground(plant, slot); }); break;
        case Quantity::heading_x:  each([&](Slot slot) { return poses.orientation(slot).heading().x; }); break;
        case Quantity::heading_y:  each([&](Slot slot) { return poses.orientation(slot).heading().y; }); break;
        case Quantity::heading_z:  each([&](Slot slot) { return poses.orientation(slot).heading().z; }); break;
    }
    // clang-format on
    if (slots.is_run && slots.front() != ground) return;
    if ((probe.whose == Whose::parent || probe.whose == Whose::foot) && is_pose(probe.quantity)) return;
    for (std::size_t i = 0; i < slots.size(); ++i) out[i] = slots[i] == ground ? 0.0 : out[i];
}

// One relative for each limb, from a column of the tree's.
SlotBatch relatives_in(std::span<const Slot> column, const SlotBatch& slots, ProbeScratch& scratch) {
    if (slots.is_run) return SlotBatch(column.subspan(index_of(slots.front()), slots.size()));
    scratch.relatives.resize(slots.size());
    gather(column.data(), slots, scratch.relatives.data(), std::identity());
    return SlotBatch(scratch.relatives);
}

double reduce(Reduction reduction, std::span<const double> values) {
    if (values.empty()) return 0.0;
    if (reduction == Reduction::sum) return std::accumulate(values.begin(), values.end(), 0.0);
    return reduction == Reduction::min ? std::ranges::min(values) : std::ranges::max(values);
}

MERISTEM_WIDEST_VECTORS bool has_forks(const Tree& tree, const SlotBatch& slots) {
    std::uint32_t bits = 0;
    if (slots.is_run) {
        for (const std::uint32_t count : tree.child_counts().subspan(index_of(slots.front()), slots.size()))
            bits |= count;
    } else {
        for (const Slot slot : slots) bits |= tree.child_counts()[index_of(slot)];
    }
    return bits > 1;
}

void read_children(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
                   ProbeScratch& scratch) {
    // As if each had one child or none; then the forks.
    const Tree& tree = plant.tree();
    read_directly(probe, plant, relatives_in(tree.first_children(), slots, scratch), out);
    if (!has_forks(tree, slots)) return;
    scratch.relatives.clear();
    for (const Slot slot : slots) {
        if (tree.child_count(slot) > 1) tree.append_children(slot, scratch.relatives);
    }
    scratch.values.resize(scratch.relatives.size());
    read_directly(probe, plant, SlotBatch(scratch.relatives), scratch.values.data());
    std::span<const double> values = scratch.values;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const std::size_t count = tree.child_count(slots[i]);
        if (count <= 1) continue;
        out[i] = reduce(probe.reduction, values.first(count));
        values = values.subspan(count);
    }
}

void read_siblings(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
                   ProbeScratch& scratch) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
        scratch.relatives.clear();
        append_relatives(plant.tree(), slots[i], Whose::siblings, scratch.relatives);
        scratch.values.resize(scratch.relatives.size());
        read_directly(probe, plant, SlotBatch(scratch.relatives), scratch.values.data());
        out[i] = reduce(probe.reduction, scratch.values);
    }
}

}  // namespace

void read(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
          ProbeScratch& scratch) {
    if (probe.whose == Whose::own) return read_directly(probe, plant, slots, out);
    if (probe.whose == Whose::children) return read_children(probe, plant, slots, out, scratch);
    if (probe.whose == Whose::siblings) return read_siblings(probe, plant, slots, out, scratch);
    if (probe.whose == Whose::foot) {
        scratch.relatives.assign(slots.size(), ground);
        return read_directly(probe, plant, SlotBatch(scratch.relatives), out);
    }
    const auto column = probe.whose == Whose::parent ? plant.tree().parents() : plant.tree().nexts();
    read_directly(probe, plant, relatives_in(column, slots, scratch), out);
}

const double* find_block(const Probe& probe, const PlantStore& plant, const SlotBatch& slots) {
    if (!slots.is_run || probe.quantity != Quantity::attribute) return nullptr;
    const Column& column = plant.column(probe.attribute);
    if (probe.whose == Whose::own) return column.block_from(slots.front());
    const Tree& tree = plant.tree();
    std::span<const Slot> relatives;
    if (probe.whose == Whose::parent) relatives = tree.parents();
    if (probe.whose == Whose::next) relatives = tree.nexts();
    if (probe.whose == Whose::children && !has_forks(tree, slots)) relatives = tree.first_children();
    if (relatives.empty()) return nullptr;
    relatives = relatives.subspan(index_of(slots.front()), slots.size());
    return is_run(relatives) ? column.block_from(relatives.front()) : nullptr;
}

void append_relatives(const Tree& tree, Slot slot, Whose whose, std::vector<Slot>& relatives) {
    if (whose == Whose::children) return tree.append_children(slot, relatives);
    if (whose == Whose::foot) return;
    if (whose == Whose::siblings) {
        const auto first = std::ssize(relatives);
        tree.append_children(tree.parent(slot), relatives);
        relatives.erase(std::find(relatives.begin() + first, relatives.end(), slot));
        return;
    }
    if (whose != Whose::own) slot = whose == Whose::parent ? tree.parent(slot) : tree.next(slot);
    if (slot != ground) relatives.push_back(slot);
}

void declare(const Probe& probe, Dependencies& dependencies) {
    Topic topic = Topic::pose;
    switch (probe.quantity) {
        case Quantity::parameter: return;
        case Quantity::attribute: topic = topic_of(probe.attribute); break;
        case Quantity::level:
        case Quantity::order: topic = Topic::rank; break;
        case Quantity::lateral:
        case Quantity::has_parent: topic = Topic::parent_link; break;
        case Quantity::children:
        case Quantity::has_next: topic = Topic::child_links; break;
        // A birth never changes, but whose birth it is can, and `add` sees to that.
        case Quantity::birth_tick:
        case Quantity::is_kind:
        case Quantity::kind: topic = Topic::kind; break;
        default: break;
    }
    dependencies.add(topic, probe.whose);
}

}  // namespace meristem::detail
