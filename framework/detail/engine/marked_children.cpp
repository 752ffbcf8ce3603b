#include <meristem/framework/detail/engine/marked_children.h>

#include <algorithm>

namespace meristem::detail {

void MarkedChildren::append(const PlantStore& plant, AttributeId attribute, Slot parent, std::size_t most,
                            std::vector<Slot>& children) {
    constexpr std::size_t wide_fork = 64;
    const Tree& tree = plant.tree();
    const ColumnView marks = plant.column(attribute);
    const std::size_t earlier = children.size();
    if (tree.child_count(parent) < wide_fork) {
        tree.children().for_each(parent, [&](Slot child) {
            if (marks[child] != 0 && children.size() - earlier < most) children.push_back(child);
        });
        return;
    }
    const auto [entry, is_new] = lists_.edit()[attribute].try_emplace(parent);
    std::vector<Slot>& list = entry->second;
    if (is_new) {
        tree.append_children(parent, list);
        std::ranges::reverse(list);
    }
    for (; !list.empty() && children.size() - earlier < most; list.pop_back()) {
        const Slot child = list.back();
        if (tree.alive(child) && tree.parent(child) == parent && marks[child] != 0) children.push_back(child);
    }
    list.insert(list.end(), children.rbegin(), children.rend() - static_cast<std::ptrdiff_t>(earlier));
}

void MarkedChildren::note_written(const PlantStore& plant, AttributeId attribute, const SlotSet& slots) {
    if (!lists_->contains(attribute)) return;
    Lists& lists = lists_.edit()[attribute];
    slots.for_each([&](Slot slot) {
        if (plant.column(attribute)[slot] != 0) lists.erase(plant.tree().parent(slot));
    });
}

void MarkedChildren::note_arrivals(const PlantStore& plant, std::span<const Slot> slots) {
    if (lists_->empty()) return;
    for (auto& [attribute, lists] : lists_.edit()) {
        for (const Slot slot : slots) {
            if (plant.column(attribute)[slot] != 0) lists.erase(plant.tree().parent(slot));
        }
    }
}

void MarkedChildren::forget(std::span<const Slot> dead) {
    if (lists_->empty()) return;
    for (auto& [attribute, lists] : lists_.edit()) {
        for (const Slot slot : dead) lists.erase(slot);
    }
}

}  // namespace meristem::detail
