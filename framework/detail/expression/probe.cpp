#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/expression/probe.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>

namespace meristem::detail {
namespace {

bool is_pose(Quantity quantity) {
    return quantity >= Quantity::x;
}

void read_heights_above_ground(const PlantStore& plant, std::span<const Slot> slots, double* out) {
    std::array<Vec3, PlantStore::chunk_size> tips;
    for_each_chunk(slots, [&](std::span<const Slot> some) {
        std::ranges::transform(some, tips.begin(), [&](Slot slot) { return plant.poses().tip(slot); });
        plant.terrain().heights(std::span(tips).first(some.size()), out);
        for (std::size_t i = 0; i < some.size(); ++i, ++out) *out = tips[i].y - *out;
    });
}

void read_kinds(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out) {
    gather(plant.kinds_by_slot(), slots, out, [](KindId kind) { return static_cast<std::int32_t>(kind); });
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
    const auto copy = [&](auto column) { gather(column, slots, out, std::identity()); };
    const auto exists = [&](const Slot* relatives) {
        gather(relatives, slots, out, [](Slot relative) { return relative != ground ? 1 : 0; });
    };
    // clang-format off
    switch (probe.quantity) {
        case Quantity::attribute:  return plant.column(probe.attribute).gather(slots, out);
        case Quantity::parameter:  return each([value = plant.parameter(probe.parameter)](Slot) { return value; });
        case Quantity::plant_variable: return each([value = plant.variable(probe.variable)](Slot) { return value; });
        case Quantity::planting_tick:  return each([&](Slot) { return plant.planting_tick; });
        case Quantity::leaf_area:  return each([&](Slot slot) { return tree.alive(slot) ? plant.limb(slot)->leaf_area() : 0; });
        case Quantity::birth_tick: return plant.birth_ticks().gather(slots, out);
        case Quantity::level:      return copy(tree.levels());
        case Quantity::order:      return copy(tree.orders());
        case Quantity::has_parent: return exists(tree.parents());
        case Quantity::has_next:   exists(tree.nexts()); break;
        case Quantity::children:   each([&](Slot slot) { return tree.children().count(slot); }); break;
        case Quantity::lateral:    each([&](Slot slot) { return tree.lateral(slot); }); break;
        case Quantity::is_kind:
        case Quantity::kind:       read_kinds(probe, plant, slots, out); break;
        case Quantity::x:          each([&](Slot slot) { return poses.tip(slot).x; }); break;
        case Quantity::y:          each([&](Slot slot) { return poses.tip(slot).y; }); break;
        case Quantity::z:          each([&](Slot slot) { return poses.tip(slot).z; }); break;
        case Quantity::above_ground: read_heights_above_ground(plant, slots, out); break;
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
SlotBatch relatives_in(const Slot* column, const SlotBatch& slots, ProbeScratch& scratch) {
    if (slots.is_run) return SlotBatch(std::span(column + index_of(slots.front()), slots.size()));
    if (scratch.relatives.size() < slots.size()) scratch.relatives.resize(slots.size());
    gather(column, slots, scratch.relatives.data(), std::identity());
    return {std::span(scratch.relatives).first(slots.size()), false};
}

double reduce(Reduction reduction, std::span<const double> values) {
    if (values.empty()) return 0.0;
    if (reduction == Reduction::sum) return std::accumulate(values.begin(), values.end(), 0.0);
    return reduction == Reduction::min ? std::ranges::min(values) : std::ranges::max(values);
}

MERISTEM_WIDEST_VECTORS bool has_forks(const Tree& tree, const SlotBatch& slots) {
    const Slot* const seconds = tree.children().seconds();
    std::uint32_t bits = 0;
    if (slots.is_run) {
        for (const Slot second : std::span(seconds + index_of(slots.front()), slots.size()))
            bits |= static_cast<std::uint32_t>(second);
    } else {
        for (const Slot slot : slots) bits |= static_cast<std::uint32_t>(seconds[index_of(slot)]);
    }
    return bits != 0;
}

MERISTEM_WIDEST_VECTORS void take_in_seconds(Reduction reduction, std::span<const Slot> seconds,
                                             const double* __restrict values, double* __restrict out) {
    const auto each = [&](auto combine) {
        for (std::size_t i = 0; i < seconds.size(); ++i) {
            const double both = combine(out[i], values[i]);
            out[i] = seconds[i] == ground ? out[i] : both;
        }
    };
    if (reduction == Reduction::sum) return each([](double a, double b) { return 0.0 + a + b; });
    if (reduction == Reduction::min) return each([](double a, double b) { return b < a ? b : a; });
    each([](double a, double b) { return a < b ? b : a; });
}

// As if each had one child or none, then as if two, and then the wider forks.
void read_children(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
                   ProbeScratch& scratch) {
    const ChildLists& children = plant.tree().children();
    read_directly(probe, plant, relatives_in(children.firsts(), slots, scratch), out);
    if (!has_forks(plant.tree(), slots)) return;
    if (scratch.values.size() < slots.size()) scratch.values.resize(slots.size());
    const SlotBatch seconds = relatives_in(children.seconds(), slots, scratch);
    read_directly(probe, plant, seconds, scratch.values.data());
    take_in_seconds(probe.reduction, seconds, scratch.values.data(), out);
    for (std::size_t i = 0; i < slots.size(); ++i) {
        if (children.count(slots[i]) <= 2) continue;
        scratch.relatives.clear();
        children.append(slots[i], scratch.relatives);
        scratch.values.resize(scratch.relatives.size());
        read_directly(probe, plant, SlotBatch(scratch.relatives), scratch.values.data());
        out[i] = reduce(probe.reduction, scratch.values);
    }
}

void read_limb_by_limb(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
                       ProbeScratch& scratch) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
        scratch.relatives.clear();
        append_relatives(plant.tree(), slots[i], probe.whose, scratch.relatives);
        scratch.values.resize(scratch.relatives.size());
        read_directly(probe, plant, SlotBatch(scratch.relatives), scratch.values.data());
        out[i] = reduce(probe.reduction, scratch.values);
    }
}

}  // namespace

void read(const Probe& probe, const PlantStore& plant, const SlotBatch& slots, double* out,
          ProbeScratch& scratch) {
    if (probe.whose == Whose::own) return read_directly(probe, plant, slots, out);
    // The quick way also reads limbs that were not asked for, where a terrain may have no height.
    if (probe.whose == Whose::children && probe.quantity != Quantity::above_ground)
        return read_children(probe, plant, slots, out, scratch);
    if (probe.whose == Whose::children || probe.whose == Whose::siblings)
        return read_limb_by_limb(probe, plant, slots, out, scratch);
    if (probe.whose == Whose::foot) {
        scratch.relatives.assign(slots.size(), ground);
        return read_directly(probe, plant, SlotBatch(scratch.relatives), out);
    }
    const Slot* const column = probe.whose == Whose::parent ? plant.tree().parents() : plant.tree().nexts();
    read_directly(probe, plant, relatives_in(column, slots, scratch), out);
}

const double* find_block(const Probe& probe, const PlantStore& plant, const SlotBatch& slots) {
    if (!slots.is_run || probe.quantity != Quantity::attribute) return nullptr;
    const ColumnView column = plant.column(probe.attribute);
    if (const double* own = column.block_from(slots.front()); own == nullptr || probe.whose == Whose::own)
        return own;
    const Tree& tree = plant.tree();
    const Slot* links = nullptr;
    if (probe.whose == Whose::parent) links = tree.parents();
    if (probe.whose == Whose::next) links = tree.nexts();
    if (probe.whose == Whose::children && !has_forks(tree, slots)) links = tree.children().firsts();
    if (links == nullptr) return nullptr;
    const std::span relatives(links + index_of(slots.front()), slots.size());
    const auto upper = static_cast<Slot>(index_of(slots.front()) + (probe.whose == Whose::parent ? 0 : 1));
    return tree.lie_in_line({upper, slots.size()}) || is_run(relatives) ? column.block_from(relatives.front())
                                                                        : nullptr;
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
        case Quantity::parameter:
        case Quantity::planting_tick: return;
        case Quantity::plant_variable: dependencies.plant_variables.insert(probe.variable); return;
        case Quantity::leaf_area: topic = Topic::look; break;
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
