#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/store/plant_store.h>

#include <fmt/format.h>

namespace meristem::detail {

PlantStore::PlantStore(PlantId id, const Pose& foot, IdVector<VariedId, double> parameters,
                       const StoreSetting& setting)
    : planting_tick(setting.clock->position()),
      id_(id),
      setting_(setting),
      poses_(foot, tree_.extent()),
      columns_(kinds()[KindTable::any_limb]),
      kind_(tree_.extent()) {
    if (!parameters.empty()) parameters_.edit() = std::move(parameters);
    static_cast<Relatives&>(*this) = tree_.relatives();
}

PlantStore::~PlantStore() {
    for (const KindShare& share : by_kind_) share.limbs.for_each([this](Slot slot) { object(slot).~Limb(); });
}

Angles PlantStore::angles(Slot slot) const {
    return {columns_[core::roll][slot], columns_[core::turn][slot], columns_[core::pitch][slot],
            columns_[core::twist][slot]};
}

Placement PlantStore::placement(Slot slot) const {
    Placement placement{angles(slot), columns_[core::length][slot]};
    if (const auto& offset = kinds().offset())
        placement.offset = {columns_[(*offset)[0]][slot], columns_[(*offset)[1]][slot],
                            columns_[(*offset)[2]][slot]};
    return placement;
}

Pose PlantStore::present_pose(Slot slot) const {
    std::vector<Slot> path;
    std::size_t stale = 0;
    for (Slot step = slot; step != ground && !poses_.is_current(); step = tree_.parent(step)) {
        path.push_back(step);
        if (poses_.is_marked(step)) stale = path.size();
    }
    const Slot sound = stale == 0 ? slot : tree_.parent(path[stale - 1]);
    Pose pose = poses_.pose(sound);
    for (; stale > 0; --stale) pose = pose.then(placement(path[stale - 1]));
    return pose;
}

std::vector<Slot> PlantStore::slots() const {
    std::vector<Slot> slots;
    slots.reserve(tree_.size());
    SlotSet living;
    for (const KindShare& share : by_kind_) living.insert(share.limbs);
    living.append_to(slots);
    return slots;
}

LimbList PlantStore::list(std::span<const Slot> slots) const {
    std::vector<const Limb*> limbs;
    limbs.reserve(slots.size());
    for (const Slot slot : slots) limbs.push_back(limb(slot));
    return LimbList(std::move(limbs));
}

void PlantStore::gather_limbs(std::span<const Slot> slots, const Limb** limbs) const {
    for (const Slot slot : slots) {
        *limbs = limb(slot);
        __builtin_prefetch(*limbs++);
    }
}

bool PlantStore::contains(LimbId limb) const {
    return index_of(limb.slot) < tree_.slot_count() && tree_.alive(limb.slot) && id_of(limb.slot) == limb;
}

Slot PlantStore::slot_of(LimbId limb) const {
    if (contains(limb)) return limb.slot;
    throw InvalidInput(fmt::format("limb {} of plant {} is no living limb of plant {}", index_of(limb.serial),
                                   index_of(limb.plant), index_of(id())));
}

std::string PlantStore::describe(Slot slot) const {
    if (slot == ground) return fmt::format("plant {}", index_of(id()));
    return fmt::format("limb {} ({}) of plant {}", index_of(tree_.serial(slot)), kinds()[kind_[slot]].name,
                       index_of(id()));
}

// The graph shows limbs as const to its readers; the objects themselves are ours, and mutable.
Limb& PlantStore::object(Slot slot) const {
    return const_cast<Limb&>(*limb(slot));
}

void PlantStore::reserve(std::size_t limbs) {
    if (const Extent to = tree_.extent_for(limbs); to.count > tree_.slot_count()) grow(to);
}

void PlantStore::grow(Extent to) {
    const Extent from = tree_.extent();
    const auto grow_the_rest = [&] {
        tree_.grow(to);
        poses_.grow(from, to);
        kind_.grow(from, to);
        birth_tick_.grow(from, to);
        columns_.grow(from, to);
    };
    Relatives& relatives = *this;
    try {
        threads().run_side_by_side(
            to.count - from.count, [&] { tree_.children().grow(from, to); }, grow_the_rest);
    } catch (...) {
        // Some arrays may have moved.
        relatives = tree_.relatives();
        throw;
    }
    tree_.settle_on(to);
    relatives = tree_.relatives();
}

void PlantStore::expect(KindId kind, double birth_tick) {
    columns_ = ColumnTable(kinds()[kind]);
    birth_tick_ = Column(birth_tick);
}

LimbPool& PlantStore::pool_for(KindId kind) {
    const auto is_alike = [&](KindId other) { return kinds()[other].limb_class == kinds()[kind].limb_class; };
    return std::ranges::find_if(by_kind_, is_alike, &decltype(by_kind_)::Entry::id)->pool;
}

void PlantStore::attach_objects(std::span<const Slot> slots, KindId kind) {
    KindShare* const known = by_kind_.find(kind);
    KindShare& share = known != nullptr ? *known : by_kind_.add(kind);
    const LimbClass& limb_class = *kinds()[kind].limb_class;
    LimbPool& pool = pool_for(kind);
    for (const Slot slot : slots) {
        entry_for(slot) = pool.create(limb_class, *this, slot);
        kind_[slot] = kind;
    }
    share.limbs.insert(slots);
}

void PlantStore::detach_objects(std::span<const Slot> slots) {
    for (std::size_t first = 0, end = 0; first < slots.size(); first = end) {
        const KindId kind = kind_[slots[first]];
        LimbPool& pool = pool_for(kind);
        for (; end < slots.size() && kind_[slots[end]] == kind; ++end)
            pool.destroy(const_cast<Limb*>(std::exchange(entry_for(slots[end]), nullptr)));
        by_kind_.find(kind)->limbs.erase(slots.subspan(first, end - first));
    }
}

void PlantStore::announce_births(std::span<const Slot> slots) {
    fill_members(slots);
    newborn_.insert(slots);
    changes_.born.insert(slots);
}

void PlantStore::convert(std::span<const Slot> slots, KindId kind) {
    thread_local std::vector<AttributeId> differing;
    thread_local SlotSet converted;
    const KindEntry& from = kinds()[kind_[slots.front()]];
    const KindEntry& to = kinds()[kind];
    differing.clear();
    to.fields.for_each_id([&](AttributeId attribute) {
        const Field& before = from.fields[attribute];
        const Field& after = to.fields[attribute];
        if (after.present != before.present || after.declaration != before.declaration || after.is_member())
            differing.push_back(attribute);
    });
    // What is unreported goes by the kind that it was written to.
    report_writes();
    std::array<double, chunk_size> values;
    for_each_chunk(slots, [&](std::span<const Slot> some) {
        detach_objects(some);
        attach_objects(some, kind);
        for (const AttributeId attribute : differing) {
            if (to.fields[attribute].present == from.fields[attribute].present) {
                columns_[attribute].gather(some, values.data());
            } else {
                std::fill_n(values.begin(), some.size(), to.fields[attribute].initial);
            }
            set(attribute, some, std::span(values).first(some.size()));
        }
    });
    ++structure_version_;
    converted.clear();
    converted.insert(slots);
    on_converted(converted);
    changes_.reshaped.insert(converted);
}

void PlantStore::destroy(std::span<const Slot> slots, Relinks& relinks) {
    detach_objects(slots);
    poses_.remove(slots);
    for (SlotSet* set : {&newborn_, &relinks.new_children, &relinks.new_parent}) set->erase(slots);
    if (!pending_->unranked.empty()) pending_.edit().unranked.erase(slots);
    changes_.expect_removals(slots.size());
    for (const Slot slot : slots) changes_.record_removal(id_of(slot));
    changes_.forget(slots);
    on_destroyed(slots);
}

void PlantStore::follow(Relinks& relinks) {
    ++structure_version_;
    // The ground may be among them: its children are siblings of one another.
    on_relinked(Topic::child_links, relinks.new_children);
    relinks.new_children.clear();
    if (relinks.new_parent.empty()) return;
    on_relinked(Topic::parent_link, relinks.new_parent);
    poses_.mark_turned(relinks.new_parent);
    pending_.edit().unranked.insert(relinks.new_parent);
    relinks.new_parent.clear();
    if (!defers_ranks) rerank();
}

void PlantStore::rerank() {
    thread_local std::vector<Slot> order;
    SlotSet& limbs = pending_.edit().unranked;
    tree_.extend_top_down(limbs, order);
    for (const Slot slot : order) {
        if (!tree_.rerank(slot)) limbs.erase(slot);
    }
    ++structure_version_;
    on_relinked(Topic::rank, limbs);
    limbs.clear();
}

void PlantStore::settle(std::vector<Slot>& scratch) {
    thread_local SlotSet moved;
    sync_members();
    moved.clear();
    const std::size_t count =
        poses_.is_current() ? 0 : poses_.update(tree_, columns_, kinds(), threads(), moved, scratch);
    changes_.moved.insert(moved);
    on_settled(moved, count);
    newborn_.clear();
}

void PlantStore::publish() {
    changes_.list_newborn_only_as_born();
    std::swap(changes_, published_);
    changes_.clear();
}

}  // namespace meristem::detail
