#include <meristem/framework/detail/base/vector_loops.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/world_state.h>

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace meristem::detail {

PlantState::PlantState(WorldState& world, PlantOrigin origin)
    : agendas(origin.species->rules.size()),
      world_(&world),
      clock_(&world.clock()),
      origin_(std::move(origin)),
      facade_(new_facade(world.plants(), origin_.id, this)),
      poses_(origin_.foot),
      columns_(kinds().attribute_names().size()),
      kind_(1),
      birth_tick_(1),
      by_kind_(kinds().kinds().size()),
      pools_(kinds().kinds().size()) {}

PlantState::~PlantState() {
    for (const SlotSet& limbs : by_kind_) limbs.for_each([this](Slot slot) { object(slot).~Limb(); });
}

Angles PlantState::angles(Slot slot) const {
    return {columns_[core::roll][slot], columns_[core::turn][slot], columns_[core::pitch][slot],
            columns_[core::twist][slot]};
}

Placement PlantState::placement(Slot slot) const {
    Placement placement{angles(slot), columns_[core::length][slot]};
    if (const auto& offset = kinds().offset())
        placement.offset = {columns_[(*offset)[0]][slot], columns_[(*offset)[1]][slot],
                            columns_[(*offset)[2]][slot]};
    return placement;
}

Pose PlantState::present_pose(Slot slot) const {
    std::vector<Slot> path;
    std::size_t stale = 0;
    for (Slot step = slot; step != ground && !poses_.is_current(); step = tree_.parent(step)) {
        path.push_back(step);
        if (poses_.is_marked(step)) stale = path.size();
    }
    const Slot sound = stale == 0 ? slot : tree_.parent(path[stale - 1]);
    Pose pose{poses_.tip(sound), poses_.orientation(sound)};
    for (; stale > 0; --stale) pose = pose.then(placement(path[stale - 1]));
    return pose;
}

bool PlantState::is_covered(RuleId rule, Slot slot) const {
    const std::vector<KindId>& covered = species().rules[rule].kinds;
    return tree_.alive(slot) && std::ranges::find(covered, kind_[slot]) != covered.end();
}

void PlantState::list_covered(RuleId rule, const SlotSet& limbs, const SlotSet* left_out,
                              std::vector<Slot>& slots) const {
    const std::vector<KindId>& kinds = species().rules[rule].kinds;
    slots.clear();
    limbs.for_each_word([&](std::size_t position, SlotSet::Word bits) {
        SlotSet::Word covered = 0;
        for (const KindId kind : kinds) covered |= by_kind_[kind].word(position);
        if (left_out != nullptr) covered &= ~left_out->word(position);
        SlotSet::append_word(position, bits & covered, slots);
    });
}

std::vector<Slot> PlantState::slots() const {
    std::vector<Slot> slots;
    slots.reserve(tree_.size());
    kind_.for_each_id([&](Slot slot) {
        if (tree_.alive(slot)) slots.push_back(slot);
    });
    return slots;
}

LimbList PlantState::list(std::span<const Slot> slots) const {
    std::vector<const Limb*> limbs;
    limbs.reserve(slots.size());
    for (const Slot slot : slots) limbs.push_back(tree_.limb(slot));
    return LimbList(std::move(limbs));
}

bool PlantState::contains(LimbId limb) const {
    return index_of(limb.slot) < tree_.slot_count() && tree_.alive(limb.slot) && id_of(limb.slot) == limb;
}

Slot PlantState::slot_of(LimbId limb) const {
    if (contains(limb)) return limb.slot;
    throw InvalidInput(fmt::format("limb {} of plant {} is no living limb of plant {}", index_of(limb.serial),
                                   index_of(limb.plant), index_of(id())));
}

std::string PlantState::describe(Slot slot) const {
    if (slot == ground) return fmt::format("plant {}", index_of(id()));
    return fmt::format("limb {} ({}) of plant {}", index_of(tree_.serial(slot)), kinds()[kind_[slot]].name,
                       index_of(id()));
}

// The graph shows limbs as const to its readers; the objects themselves are ours, and mutable.
Limb& PlantState::object(Slot slot) const {
    return const_cast<Limb&>(*tree_.limb(slot));
}

void PlantState::check_room(std::size_t births) const {
    world_->census().check_room(turn.births, births);
}

void PlantState::make_room(std::size_t births) {
    check_room(births);
    reserve(births);
    turn.births += births;
    world_->census().charge(births);
}

void PlantState::reserve(std::size_t limbs) {
    tree_.make_room(limbs);
    world_->census().count_arrivals(limbs, tree_.size() == 0 && limbs > 0);
    size_columns();
}

void PlantState::size_columns() {
    const std::size_t slot_count = tree_.slot_count();
    grow_columns(slot_count, kind_, birth_tick_);
    poses_.resize(slot_count);
    for (Column& column : columns_) column.resize(slot_count);
}

void PlantState::attach_object(Slot slot, KindId kind) {
    Limb* limb = pools_[kind].create(*kinds()[kind].limb_class);
    limb->plant_ = this;
    limb->slot_ = slot;
    tree_.set_limb(slot, limb);
    kind_[slot] = kind;
    by_kind_[kind].insert(slot);
}

void PlantState::detach_object(Slot slot) {
    pools_[kind_[slot]].destroy(&object(slot));
    tree_.set_limb(slot, nullptr);
    by_kind_[kind_[slot]].erase(slot);
    if (!species().light_roles.empty()) light_dirty.insert(slot);
}

void PlantState::expect(const IdVector<AttributeId, double>& values) {
    values.for_each_id([&](AttributeId attribute) { columns_[attribute].start_with(values[attribute]); });
}

void PlantState::create(Slot slot, KindId kind, const IdVector<AttributeId, double>& values,
                        std::span<const AttributeId> written, double birth_tick) {
    attach_object(slot, kind);
    for (const AttributeId attribute : written) columns_[attribute].set(slot, values[attribute]);
    for (const AttributeId member : kinds()[kind].members)
        columns_[member].set(slot, admit(member, slot, values[member]));
    birth_tick_[slot] = birth_tick;
    poses_.add(slot, tree_.parent(slot));
    newborn_.insert(slot);
    changes_.born.insert(slot);
    if (acting) credit(*acting, std::span(&slot, 1));
}

void PlantState::convert(std::span<const Slot> slots, KindId kind, Workspace& workspace) {
    const KindEntry& from = kinds()[kind_[slots.front()]];
    const KindEntry& to = kinds()[kind];
    for (const Slot slot : slots) {
        detach_object(slot);
        attach_object(slot, kind);
    }
    ++structure_version_;
    std::vector<Slot>& written = workspace.write.slots;
    std::vector<double>& values = workspace.write.values;
    columns_.for_each_id([&](AttributeId attribute) {
        const Field& field = to.fields[attribute];
        const bool is_kept = field.present == from.fields[attribute].present;
        if (is_kept && field.declaration == from.fields[attribute].declaration && !field.is_member()) return;
        written.assign(slots.begin(), slots.end());
        values.assign(slots.size(), field.initial);
        if (is_kept) columns_[attribute].gather(slots, values.data());
        set(attribute, written, values);
    });
    agendas.for_each_id([&](RuleId rule) {
        if (!species().rules[rule].kinds.empty()) agendas[rule].awake.insert(slots);
    });
    if (acting) credit(*acting, slots);
    wake(Topic::kind, slots);
    changes_.reshaped.insert(slots);
}

void PlantState::destroy(Slot slot) {
    detach_object(slot);
    poses_.remove(slot);
    newborn_.erase(slot);
    trace.forget(slot);
    changes_.record_removal(id_of(slot));
}

void PlantState::follow(Relinks& relinks, std::vector<Slot>& scratch) {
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
    wake(Topic::child_links, scratch);
    wake(Topic::parent_link, relinks.new_parent);
    poses_.mark_turned(relinks.new_parent);

    reranked_.insert(relinks.new_parent);
    tree_.take_top_down(reranked_, scratch);
    std::size_t changed = 0;
    for (const Slot slot : scratch) {
        if (tree_.rerank(slot)) scratch[changed++] = slot;
    }
    wake(Topic::rank, std::span(scratch).first(changed));
    relinks.new_children.clear();
    relinks.new_parent.clear();
}

void PlantState::settle(std::vector<Slot>& scratch) {
    sync_members();
    poses_.update(tree_, columns_, kinds(), world_->threads(), scratch);
    turn.moved += scratch.size();
    changes_.moved.insert(scratch);
    if (!species().light_roles.empty()) light_dirty.insert(scratch);
    wake(Topic::pose, scratch);
    agendas.for_each_id([&](RuleId rule) {
        if (!std::exchange(agendas[rule].has_seen_newborn, false) && !species().rules[rule].kinds.empty())
            agendas[rule].awake.insert(newborn_);
    });
    newborn_.clear();
}

const SpeciesModel& PlantState::species_of(const Plant& plant) {
    return plant.state_ != nullptr ? plant.state_->species() : *plant.list_->headers[plant.id_].species;
}

void PlantState::credit(RuleId rule, std::span<const Slot> slots) {
    if (world_->keeps_traces) trace.note(rule, slots, clock_->tick());
}

void PlantState::publish() {
    changes_.list_newborn_only_as_born();
    std::swap(changes_, published_);
    changes_.clear();
}

}  // namespace meristem::detail
