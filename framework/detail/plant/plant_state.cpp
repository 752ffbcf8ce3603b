#include <meristem/framework/detail/plant/plant_state.h>
#include <meristem/framework/detail/tick/world_state.h>
#include <meristem/framework/detail/vector_loops.h>

#include <fmt/core.h>

#include <cmath>
#include <limits>

namespace meristem::detail {
namespace {

// When nearly every limb changed, finding their relatives costs more than trying them all.
bool is_wholesale(std::size_t changed, const Tree& tree) {
    constexpr std::size_t fewest = 256;
    return changed >= fewest && changed > tree.size() / 10 * 9;
}

struct TermsOfWriting {
    bool has_members = false;
    double least = std::numeric_limits<double>::lowest();  ///< That every kind accepts.
};

TermsOfWriting terms_of_writing(const KindTable& kinds, AttributeId attribute) {
    TermsOfWriting terms;
    for (const KindEntry& kind : kinds.kinds()) {
        terms.has_members = terms.has_members || kind.fields[attribute].is_member();
        if (kind.fields[attribute].is_size()) terms.least = 0;
    }
    return terms;
}

void wake_parents(const Tree& tree, std::span<const Slot> slots, Whose read, SlotSet& awake) {
    for (const Slot slot : slots) {
        if (read == Whose::children || !tree.lateral(slot)) awake.insert(tree.parent(slot));
    }
}

}  // namespace

PlantState::PlantState(WorldState& world, PlantOrigin origin)
    : agendas(origin.species->rules.size()),
      world_(&world),
      clock_(&world.clock()),
      origin_(std::move(origin)),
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

Pose PlantState::present_pose(Slot slot) const {
    std::vector<Slot> path;
    std::size_t stale = 0;
    for (Slot step = slot; step != ground && !poses_.is_current(); step = tree_.parent(step)) {
        path.push_back(step);
        if (poses_.is_marked(step)) stale = path.size();
    }
    const Slot sound = stale == 0 ? slot : tree_.parent(path[stale - 1]);
    Pose pose{poses_.tip(sound), poses_.orientation(sound)};
    for (; stale > 0; --stale)
        pose = pose.then(angles(path[stale - 1]), columns_[core::length][path[stale - 1]]);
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

double PlantState::get(AttributeId attribute, Slot slot) const {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    return field.is_member() ? field.declaration->read(object(slot)) : columns_[attribute][slot];
}

std::string PlantState::refusal(AttributeId attribute, Slot slot, double value) const {
    return fmt::format("{} {}, but would be {} on {}", kinds().attribute_names()[attribute],
                       objection(kinds()[kind_[slot]].fields[attribute], value),
                       std::isnan(value) ? "NaN" : fmt::format("{}", value), describe(slot));
}

double PlantState::admit(AttributeId attribute, Slot slot, double value) {
    const Field& field = kinds()[kind_[slot]].fields[attribute];
    if (objection(field, value) != nullptr) throw InvalidInput(refusal(attribute, slot, value));
    value += 0.0;  // Turns -0 into 0, so that equal states hash equally.
    if (!field.is_member()) return value;
    field.declaration->write(object(slot), value);
    return field.declaration->read(object(slot));
}

void PlantState::set(AttributeId attribute, Slot slot, double value) {
    set(attribute, std::span(&slot, 1), std::span(&value, 1));
}

void PlantState::set(AttributeId attribute, std::span<Slot> slots, std::span<const double> values) {
    if (attribute <= core::radius && !species().concentrations.empty()) dilute(attribute, slots, values);
    Column& column = columns_[attribute];
    const auto [has_members, least] = terms_of_writing(kinds(), attribute);
    std::size_t changed = 0;
    for (std::size_t i = 0; i < slots.size(); ++i) {
        const Slot slot = slots[i];
        if (!tree_.alive(slot)) continue;
        const bool surely_fine = !has_members && values[i] >= least && std::isfinite(values[i]);
        const double value = surely_fine ? values[i] + 0.0 : admit(attribute, slot, values[i]);
        if (value == column[slot]) continue;
        column.set(slot, value);
        slots[changed++] = slot;
    }
    if (changed > 0) announce(attribute, slots.first(changed));
}

void PlantState::set_runs(AttributeId attribute, Write& write) {
    const auto [has_members, least] = terms_of_writing(kinds(), attribute);
    const bool can_copy = !has_members && (attribute > core::radius || species().concentrations.empty());
    SlotSet changed;
    std::size_t count = 0;
    std::span<const double> left = write.run_values;
    for (const SlotRun& run : write.runs) {
        const std::span<const double> values = left.first(run.count);
        left = left.subspan(run.count);
        if (can_copy && tree_.are_alive(run.first, run.count) &&
            columns_[attribute].replace_run(run.first, values, least)) {
            changed.insert(run);
            count += run.count;
            continue;
        }
        for (std::size_t i = 0; i < run.count; ++i)
            write.slots.push_back(static_cast<Slot>(index_of(run.first) + i));
        write.values.insert(write.values.end(), values.begin(), values.end());
    }
    if (is_wholesale(count, tree_) && attribute > core::twist) return announce_for_all(attribute, changed);
    std::vector<Slot> slots;
    changed.append_to(slots);
    if (count > 0) announce(attribute, slots);
}

// For nearly all limbs, and an attribute that has no part in poses.
void PlantState::announce_for_all(AttributeId attribute, const SlotSet& limbs) {
    world_->activate(*this);
    for (const Listener& listener : species().listeners(topic_of(attribute))) {
        for (const KindId kind : species().rules[listener.rule].kinds)
            agendas[listener.rule].awake.insert(by_kind_[kind]);
    }
    const bool is_watched = world_->watches(kinds().attribute_names()[attribute]);
    by_kind_.for_each_id([&](KindId kind) {
        const Affects affects = kinds()[kind].fields[attribute].affects();
        if (affects == Affects::shape) journal_.reshaped.insert_common(limbs, by_kind_[kind]);
        if (affects == Affects::colour || is_watched)
            journal_.recoloured.insert_common(limbs, by_kind_[kind]);
    });
}

// A limb that grows keeps its amount. One that shrinks, as in a division or a cut, keeps its concentration.
void PlantState::dilute(AttributeId size, std::span<const Slot> slots, std::span<const double> values) {
    for (const AttributeId substance : species().concentrations) {
        std::vector<Slot> grown;
        std::vector<double> diluted;
        for (std::size_t i = 0; i < slots.size(); ++i) {
            const double before = columns_[size][slots[i]];
            if (!(values[i] > before && std::isfinite(values[i])) || columns_[substance][slots[i]] == 0)
                continue;
            const double ratio = before / values[i];
            grown.push_back(slots[i]);
            diluted.push_back(columns_[substance][slots[i]] * (size == core::radius ? ratio * ratio : ratio));
        }
        set(substance, grown, diluted);
    }
}

void PlantState::announce(AttributeId attribute, std::span<const Slot> slots) {
    world_->activate(*this);
    wake(topic_of(attribute), slots);
    if (attribute == core::length) poses_.mark_stretched(slots);
    if (core::is_angle(attribute)) poses_.mark_turned(slots);
    const bool is_watched = world_->watches(kinds().attribute_names()[attribute]);
    const auto record = [&](KindId kind, std::span<const Slot> limbs) {
        const Affects affects = kinds()[kind].fields[attribute].affects();
        if (affects == Affects::shape) journal_.reshaped.insert(limbs);
        if (affects == Affects::colour || is_watched) journal_.recoloured.insert(limbs);
    };
    // Kinds that share an attribute's name need not agree on what it affects; if not, go by runs of one kind.
    const Field& first = kinds()[kind_[slots.front()]].fields[attribute];
    const auto agrees = [&](const KindEntry& kind) {
        return !kind.fields[attribute].present || kind.fields[attribute].affects() == first.affects();
    };
    if (first.present && slots.size() > 1 && std::ranges::all_of(kinds().kinds(), agrees))
        return record(kind_[slots.front()], slots);
    while (!slots.empty()) {
        const KindId kind = kind_[slots.front()];
        const auto run = static_cast<std::size_t>(
            std::ranges::find_if(slots, [&](Slot slot) { return kind_[slot] != kind; }) - slots.begin());
        record(kind, slots.first(run));
        slots = slots.subspan(run);
    }
}

void PlantState::wake(Topic topic, std::span<const Slot> slots) {
    thread_local std::vector<Slot> children;
    children.clear();
    const bool wholesale = is_wholesale(slots.size(), tree_);
    for (const Listener& listener : species().listeners(topic)) {
        SlotSet& awake = agendas[listener.rule].awake;
        if (listener.whose == Whose::own) {
            awake.insert(slots);
        } else if (wholesale) {
            for (const KindId kind : species().rules[listener.rule].kinds) awake.insert(by_kind_[kind]);
        } else if (listener.whose == Whose::siblings) {
            wake_siblings(slots, awake);
        } else if (listener.whose == Whose::parent) {
            if (children.empty()) {
                for (const Slot slot : slots) tree_.append_children(slot, children);
            }
            awake.insert(children);
        } else {
            wake_parents(tree_, slots, listener.whose, awake);
        }
    }
}

void PlantState::wake_siblings(std::span<const Slot> slots, SlotSet& awake) const {
    SlotSet parents;
    for (const Slot slot : slots) parents.insert(tree_.parent(slot));
    std::vector<Slot> siblings;
    parents.for_each([&](Slot parent) { tree_.append_children(parent, siblings); });
    awake.insert(siblings);
}

void PlantState::announce_departures() {
    agendas.for_each_id([this](RuleId rule) {
        if (!species().rules[rule].dependencies.wakes_on_departures) return;
        for (const KindId kind : species().rules[rule].kinds) agendas[rule].awake.insert(by_kind_[kind]);
    });
}

Limb& PlantState::edit(Slot slot) {
    world_->activate(*this);
    if (!kinds()[kind_[slot]].members.empty()) edited_.insert(slot);
    return object(slot);
}

void PlantState::sync_members() {
    edited_.for_each([this](Slot slot) {
        for (const AttributeId member : kinds()[kind_[slot]].members) {
            const double value = get(member, slot);
            if (value != columns_[member][slot]) set(member, slot, value);
        }
    });
    edited_.clear();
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
    if (!species().light_roles.empty()) unlit.insert(slot);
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
    journal_.born.insert(slot);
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
    for (Agenda& agenda : agendas) agenda.awake.insert(slots);
    wake(Topic::kind, slots);
    journal_.reshaped.insert(slots);
}

void PlantState::destroy(Slot slot) {
    detach_object(slot);
    poses_.remove(slot);
    newborn_.erase(slot);
    journal_.record_removal(id_of(slot));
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
    poses_.update(tree_, columns_, world_->threads(), scratch);
    turn.moved += scratch.size();
    journal_.moved.insert(scratch);
    if (!species().light_roles.empty()) unlit.insert(scratch);
    wake(Topic::pose, scratch);
    if (newborn_.empty()) return;
    for (Agenda& agenda : agendas) agenda.awake.insert(newborn_);
    newborn_.clear();
}

void PlantState::release_if_dead() {
    if (tree_.size() > 0 || tree_.slot_count() == 1 || !unlit.empty()) return;
    tree_.release();
    poses_ = Poses(origin_.foot);
    for (Column& column : columns_) column = {};
    kind_ = IdVector<Slot, KindId>(1);
    birth_tick_ = IdVector<Slot, double>(1);
    for (LimbPool& pool : pools_) pool = {};
    for (SlotSet& limbs : by_kind_) limbs = {};
    for (Agenda& agenda : agendas) agenda.forget_limbs();
    newborn_ = edited_ = reranked_ = unlit = {};
}

void PlantState::publish() {
    journal_.list_newborn_only_as_born();
    std::swap(journal_, published_);
    journal_.clear();
}

}  // namespace meristem::detail
