#include <meristem/framework/detail/store/plant_store.h>

#include <fmt/format.h>

namespace meristem::detail {

PlantStore::PlantStore(PlantId id, const Pose& foot, IdVector<VariedId, double> parameters,
                       const StoreSetting& setting)
    : id_(id),
      setting_(setting),
      parameters_(std::move(parameters)),
      poses_(foot),
      columns_(kinds().attribute_names().size()),
      kind_(1),
      birth_tick_(1),
      by_kind_(kinds().kinds().size()),
      pools_(kinds().kinds().size()) {}

PlantStore::~PlantStore() {
    for (const SlotSet& limbs : by_kind_) limbs.for_each([this](Slot slot) { object(slot).~Limb(); });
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
    kind_.for_each_id([&](Slot slot) {
        if (tree_.alive(slot)) slots.push_back(slot);
    });
    return slots;
}

LimbList PlantStore::list(std::span<const Slot> slots) const {
    std::vector<const Limb*> limbs;
    limbs.reserve(slots.size());
    for (const Slot slot : slots) limbs.push_back(tree_.limb(slot));
    return LimbList(std::move(limbs));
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
    return const_cast<Limb&>(*tree_.limb(slot));
}

void PlantStore::reserve(std::size_t limbs) {
    tree_.make_room(limbs);
    size_columns();
}

void PlantStore::size_columns() {
    static_cast<Relatives&>(*this) = tree_.relatives();
    const std::size_t slot_count = tree_.slot_count();
    grow_columns(slot_count, kind_, birth_tick_);
    poses_.resize(slot_count);
    for (Column& column : columns_) column.resize(slot_count);
}

void PlantStore::attach_object(Slot slot, KindId kind) {
    Limb* limb = pools_[kind].create(*kinds()[kind].limb_class);
    limb->plant_ = this;
    limb->slot_ = slot;
    tree_.set_limb(slot, limb);
    kind_[slot] = kind;
    by_kind_[kind].insert(slot);
}

void PlantStore::detach_object(Slot slot) {
    pools_[kind_[slot]].destroy(&object(slot));
    tree_.set_limb(slot, nullptr);
    by_kind_[kind_[slot]].erase(slot);
}

void PlantStore::expect(const IdVector<AttributeId, double>& values) {
    values.for_each_id([&](AttributeId attribute) { columns_[attribute].start_with(values[attribute]); });
}

void PlantStore::create(Slot slot, KindId kind, const IdVector<AttributeId, double>& values,
                        std::span<const AttributeId> written, double birth_tick) {
    attach_object(slot, kind);
    for (const AttributeId attribute : written) columns_[attribute].set(slot, values[attribute]);
    for (const AttributeId member : kinds()[kind].members)
        columns_[member].set(slot, admit(member, slot, values[member]));
    birth_tick_[slot] = birth_tick;
    poses_.add(slot, tree_.parent(slot));
    newborn_.insert(slot);
    changes_.born.insert(slot);
}

void PlantStore::convert(std::span<const Slot> slots, KindId kind, Write& scratch) {
    const KindEntry& from = kinds()[kind_[slots.front()]];
    const KindEntry& to = kinds()[kind];
    for (const Slot slot : slots) {
        detach_object(slot);
        attach_object(slot, kind);
    }
    ++structure_version_;
    std::vector<Slot>& written = scratch.slots;
    std::vector<double>& values = scratch.values;
    columns_.for_each_id([&](AttributeId attribute) {
        const Field& field = to.fields[attribute];
        const bool is_kept = field.present == from.fields[attribute].present;
        if (is_kept && field.declaration == from.fields[attribute].declaration && !field.is_member()) return;
        written.assign(slots.begin(), slots.end());
        values.assign(slots.size(), field.initial);
        if (is_kept) columns_[attribute].gather(slots, values.data());
        set(attribute, written, values);
    });
    on_converted(slots);
    changes_.reshaped.insert(slots);
}

void PlantStore::destroy(std::span<const Slot> slots) {
    for (const Slot slot : slots) {
        detach_object(slot);
        poses_.remove(slot);
        newborn_.erase(slot);
        changes_.record_removal(id_of(slot));
    }
    on_destroyed(slots);
}

void PlantStore::follow(Relinks& relinks, std::vector<Slot>& scratch) {
    ++structure_version_;
    const auto is_gone = [this](Slot slot) { return !tree_.alive(slot); };
    // The ground stays in the list: its children are siblings of one another.
    std::erase_if(relinks.new_children, [&](Slot slot) { return slot != ground && is_gone(slot); });
    std::erase_if(relinks.new_parent, is_gone);
    // Once for each parent: waking a limb's children for every one of them would be quadratic.
    reranked_.insert(relinks.new_children);
    scratch.clear();
    reranked_.append_to(scratch);
    reranked_.clear();
    on_relinked(Topic::child_links, scratch);
    on_relinked(Topic::parent_link, relinks.new_parent);
    poses_.mark_turned(relinks.new_parent);

    reranked_.insert(relinks.new_parent);
    tree_.take_top_down(reranked_, scratch);
    std::size_t changed = 0;
    for (const Slot slot : scratch) {
        if (tree_.rerank(slot)) scratch[changed++] = slot;
    }
    on_relinked(Topic::rank, std::span(scratch).first(changed));
    relinks.new_children.clear();
    relinks.new_parent.clear();
}

void PlantStore::settle(std::vector<Slot>& scratch) {
    sync_members();
    poses_.update(tree_, columns_, kinds(), threads(), scratch);
    changes_.moved.insert(scratch);
    on_settled(scratch);
    newborn_.clear();
}

void PlantStore::publish() {
    changes_.list_newborn_only_as_born();
    std::swap(changes_, published_);
    changes_.clear();
}

}  // namespace meristem::detail
