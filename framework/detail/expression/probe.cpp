#include <meristem/framework/detail/expression/probe.h>
#include <meristem/framework/detail/plant/plant_state.h>

#include <algorithm>
#include <numeric>

namespace meristem::detail {
namespace {

bool is_pose(Quantity quantity) {
    return quantity >= Quantity::x;
}

// Ignores `probe.whose`: the slots are already the limbs to read.
void read_directly(const Probe& probe, const PlantState& plant, std::span<const Slot> slots, double* out) {
    const Tree& tree = plant.tree();
    const Poses& poses = plant.poses();
    const bool reads_ground =
        (probe.whose == Whose::parent || probe.whose == Whose::foot) && is_pose(probe.quantity);
    const auto each = [&](auto value_of) {
        for (std::size_t i = 0; i < slots.size(); ++i) {
            out[i] = slots[i] != ground || reads_ground ? static_cast<double>(value_of(slots[i])) : 0.0;
        }
    };
    // clang-format off
    switch (probe.quantity) {
        case Quantity::attribute: return plant.column(probe.attribute).gather(slots, out);
        case Quantity::birth_tick: return each([&](Slot slot) { return plant.birth_tick(slot); });
        case Quantity::level: return each([&](Slot slot) { return tree.level(slot); });
        case Quantity::order: return each([&](Slot slot) { return tree.order(slot); });
        case Quantity::lateral: return each([&](Slot slot) { return tree.lateral(slot); });
        case Quantity::children: return each([&](Slot slot) { return tree.child_count(slot); });
        case Quantity::has_parent: return each([&](Slot slot) { return tree.parent(slot) != ground; });
        case Quantity::has_next: return each([&](Slot slot) { return tree.next(slot) != ground; });
        case Quantity::is_kind: return each([&](Slot slot) { return plant.kinds().extends(plant.kind(slot), probe.kind); });
        case Quantity::kind: return each([&](Slot slot) { return index_of(plant.kind(slot)); });
        case Quantity::x: return each([&](Slot slot) { return poses.tip(slot).x; });
        case Quantity::y: return each([&](Slot slot) { return poses.tip(slot).y; });
        case Quantity::z: return each([&](Slot slot) { return poses.tip(slot).z; });
        case Quantity::heading_x: return each([&](Slot slot) { return poses.orientation(slot).heading().x; });
        case Quantity::heading_y: return each([&](Slot slot) { return poses.orientation(slot).heading().y; });
        case Quantity::heading_z: return each([&](Slot slot) { return poses.orientation(slot).heading().z; });
    }
    // clang-format on
}

double reduce(Reduction reduction, std::span<const double> values) {
    if (values.empty()) return 0.0;
    if (reduction == Reduction::sum) return std::accumulate(values.begin(), values.end(), 0.0);
    return reduction == Reduction::min ? std::ranges::min(values) : std::ranges::max(values);
}

void read_children(const Probe& probe, const PlantState& plant, std::span<const Slot> slots, double* out,
                   ProbeScratch& scratch) {
    scratch.relatives.clear();
    for (const Slot slot : slots) plant.tree().append_children(slot, scratch.relatives);
    scratch.values.resize(scratch.relatives.size());
    read_directly(probe, plant, scratch.relatives, scratch.values.data());
    std::span<const double> values = scratch.values;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const std::size_t count = plant.tree().child_count(slots[i]);
        out[i] = reduce(probe.reduction, values.first(count));
        values = values.subspan(count);
    }
}

void read_siblings(const Probe& probe, const PlantState& plant, std::span<const Slot> slots, double* out,
                   ProbeScratch& scratch) {
    for (std::size_t i = 0; i < slots.size(); ++i) {
        scratch.relatives.clear();
        append_relatives(plant.tree(), slots[i], Whose::siblings, scratch.relatives);
        scratch.values.resize(scratch.relatives.size());
        read_directly(probe, plant, scratch.relatives, scratch.values.data());
        out[i] = reduce(probe.reduction, scratch.values);
    }
}

}  // namespace

void read(const Probe& probe, const PlantState& plant, std::span<const Slot> slots, double* out,
          ProbeScratch& scratch) {
    if (probe.whose == Whose::own) return read_directly(probe, plant, slots, out);
    if (probe.whose == Whose::children) return read_children(probe, plant, slots, out, scratch);
    if (probe.whose == Whose::siblings) return read_siblings(probe, plant, slots, out, scratch);
    const Tree& tree = plant.tree();
    scratch.relatives.resize(slots.size());
    if (probe.whose == Whose::foot) {
        std::ranges::fill(scratch.relatives, ground);
    } else if (probe.whose == Whose::parent) {
        std::ranges::transform(slots, scratch.relatives.begin(),
                               [&](Slot slot) { return tree.parent(slot); });
    } else {
        std::ranges::transform(slots, scratch.relatives.begin(), [&](Slot slot) { return tree.next(slot); });
    }
    read_directly(probe, plant, scratch.relatives, out);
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
