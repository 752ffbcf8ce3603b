#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/base/threads.h>
#include <meristem/framework/detail/engine/births.h>
#include <meristem/framework/detail/engine/commit.h>
#include <meristem/framework/detail/engine/plant_state.h>
#include <meristem/framework/detail/engine/workspace.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace meristem::detail {
namespace {

// Each step is done for all births before the next, and values go in a column at a time.
class Bearing {
public:
    Bearing(PlantState& plant, const Edits& edits, Workspace& workspace)
        : plant_(plant),
          tree_(plant.tree()),
          kinds_(plant.kinds()),
          edits_(edits),
          workspace_(workspace),
          scratch_(workspace.births),
          born_(workspace.born) {}

    void run() {
        put_in_order();
        check();
        plant_.make_room(scratch_.order.size());
        born_.assign(edits_.births.size(), ground);
        if (scratch_.order.empty()) return;
        if (tree_.last_serial() == Serial{}) expect(id_in(scratch_.order.front()));
        take_slots();
        const auto attach_objects = [this] {
            for (const KindId kind : scratch_.kinds) plant_.attach_objects(limbs_of(kind), kind);
        };
        plant_.threads().run_side_by_side(
            scratch_.slots.size(), [this] { link(); }, [this] { give_values(); },
            [this] { plant_.place(scratch_.slots, scratch_.bases); }, attach_objects);
        const bool has_formulas = std::ranges::any_of(
            scratch_.kinds, [this](KindId kind) { return !kinds_[kind].initialisers.empty(); });
        const bool has_splits = !edits_.kept_shares.empty();
        if (has_formulas || has_splits) note_who_is_given();
        if (has_splits) finish_splits();
        announce();
        if (has_formulas) apply_formulas();
    }

private:
    static BirthId id_in(std::uint64_t key) { return static_cast<BirthId>(static_cast<std::uint32_t>(key)); }

    [[nodiscard]] const Birth& birth(BirthId id) const { return edits_.births[index_of(id)]; }
    [[nodiscard]] KindId kind_of(const Birth& birth) const {
        return birth.same_kind ? plant_.kind(birth.origin) : birth.kind;
    }
    [[nodiscard]] Slot anchor_of(const Birth& birth) const {
        return birth.bearer == BirthId::none ? birth.origin : born_[birth.bearer];
    }
    [[nodiscard]] bool survives(const Birth& birth) const {
        return birth.origin == ground || tree_.alive(birth.origin);
    }
    [[nodiscard]] std::uint64_t key_of(std::size_t id) const {
        return index_of(tree_.serial(edits_.births[id].origin)) << 32U | id;
    }
    [[nodiscard]] std::span<const Slot> limbs_of(KindId kind) const {
        return scratch_.kinds.size() == 1 ? scratch_.slots : scratch_.by_kind[kind];
    }

    template <class Visit>
    void for_each_birth(Visit visit) const {
        for (std::size_t place = 0; place < scratch_.order.size(); ++place)
            visit(id_in(scratch_.order[place]), place);
    }

    // Oldest origin first, so that ids depend neither on how a rule batches its work nor on slots.
    void put_in_order() {
        std::vector<std::uint64_t>& order = scratch_.order;
        grow_column(edits_.births.size(), order);
        std::size_t count = 0;
        for (std::size_t id = 0; id < edits_.births.size(); ++id) {
            order[count] = key_of(id);
            count += survives(edits_.births[id]) ? 1U : 0U;
        }
        order.resize(count);
        // Each entry of a rule's list mostly gives one sorted run.
        constexpr int most_runs_merged = 6;
        auto sorted = std::ranges::is_sorted_until(order);
        for (int run = 1; sorted != order.end() && run < most_runs_merged; ++run) {
            const auto further = std::is_sorted_until(sorted, order.end());
            std::inplace_merge(order.begin(), sorted, further);
            sorted = further;
        }
        if (sorted != order.end()) std::ranges::sort(order);
    }

    // Of several bad values, it names that of the first limb to be born.
    void check() const {
        std::optional<std::pair<std::uint64_t, AttributeValue>> worst;
        for (const GivenValues& given : edits_.given) {
            const std::span<const double> values = edits_.values_of(given);
            if (given.is_shared ? values[0] >= 0 && values[0] < HUGE_VAL : are_within(values, 0)) continue;
            const bool is_size = std::ranges::any_of(kinds_.kinds(), [&](const KindEntry& kind) {
                return kind.fields[given.attribute].is_size();
            });
            if (!is_size && are_within(values, std::numeric_limits<double>::lowest())) continue;
            for (std::size_t i = 0; i < given.count; ++i) {
                const std::size_t id = index_of(given.first) + i;
                const Birth& newborn = edits_.births[id];
                const double value = values[given.is_shared ? 0 : i];
                if (survives(newborn) && (!worst || key_of(id) < worst->first) &&
                    objection(kinds_[kind_of(newborn)].fields[given.attribute], value) != nullptr)
                    worst = {key_of(id), {given.attribute, value}};
            }
        }
        if (worst) refuse(birth(id_in(worst->first)), worst->second);
    }

    [[noreturn]] void refuse(const Birth& birth, const AttributeValue& given) const {
        const KindEntry& kind = kinds_[kind_of(birth)];
        throw InvalidInput(fmt::format("{} {}, but would be {} on a new {} from {}",
                                       kinds_.attribute_names()[given.attribute],
                                       objection(kind.fields[given.attribute], given.value),
                                       std::isnan(given.value) ? "NaN" : fmt::format("{}", given.value),
                                       kind.name, plant_.describe(birth.origin)));
    }

    void expect(BirthId first) {
        plant_.expect(kind_of(birth(first)), plant_.clock().position());
        for (const GivenValues& given : edits_.given) {
            if (given.first == first) plant_.expect(given.attribute, edits_.values_of(given).front());
        }
    }

    void take_slots() {
        std::vector<Slot>& slots = scratch_.slots;
        grow_column(scratch_.order.size(), slots);
        grow_column(scratch_.order.size(), scratch_.bases);
        tree_.take_slots(slots);
        const KindId first_kind = kind_of(birth(id_in(scratch_.order.front())));
        bool is_mixed = false;
        for_each_birth([&](BirthId id, std::size_t place) {
            const Birth& newborn = birth(id);
            born_[id] = slots[place];
            is_mixed = is_mixed || kind_of(newborn) != first_kind;
            // A new limb has no length yet, so its tip is its base.
            const bool is_at_base = newborn.bearer == BirthId::none &&
                                    (newborn.place == Place::beside || newborn.place == Place::below);
            scratch_.bases[place] = is_at_base ? tree_.parent(newborn.origin) : anchor_of(newborn);
        });
        for (const KindId kind : scratch_.kinds) scratch_.by_kind[kind].clear();
        scratch_.by_kind.resize(std::max(scratch_.by_kind.size(), kinds_.kinds().size()));
        scratch_.kinds.assign(1, first_kind);
        if (!is_mixed) return;
        for_each_birth([&](BirthId id, std::size_t place) {
            const KindId kind = kind_of(birth(id));
            if (scratch_.by_kind[kind].empty() && kind != first_kind) scratch_.kinds.push_back(kind);
            scratch_.by_kind[kind].push_back(slots[place]);
        });
    }

    void link() {
        const bool has_hooks = !plant_.systems.data->empty();
        scratch_.sources.clear();
        for_each_birth([&](BirthId id, std::size_t place) {
            const Birth& newborn = birth(id);
            const Slot slot = scratch_.slots[place];
            const Slot anchor = anchor_of(newborn);
            // Forks mostly come in twos.
            if (newborn.place <= Place::lateral && place + 1 < scratch_.bases.size() &&
                scratch_.bases[place + 1] == anchor)
                tree_.children().expect(anchor, 2);
            link(slot, anchor, newborn.place);
            if (has_hooks)
                scratch_.sources.push_back(newborn.place != Place::below && tree_.lateral(slot) ? ground
                                                                                                : anchor);
        });
    }

    void link(Slot slot, Slot anchor, Place place) {
        Relinks& relinks = workspace_.relinks;
        if (place == Place::below) return tree_.link_below(slot, anchor, relinks);
        if (place == Place::above) return tree_.link_above(slot, anchor, relinks);
        if (place == Place::after && tree_.next(anchor) != ground)
            return tree_.link_below(slot, tree_.next(anchor), relinks);
        const Slot parent = place == Place::beside ? tree_.parent(anchor) : anchor;
        tree_.link_child(slot, parent, place == Place::lateral || place == Place::beside);
        relinks.new_children.insert(parent);
    }

    void give_values() {
        plant_.date(scratch_.slots, plant_.clock().position());
        IdVector<AttributeId, std::size_t>& given_until = scratch_.given_until;
        given_until.assign(kinds_.attribute_names().size(), 0);
        for (const GivenValues& given : edits_.given) {
            std::size_t& until = given_until[given.attribute];
            if (index_of(given.first) <= until) until = std::max(until, index_of(given.first) + given.count);
        }
        for (const KindId kind : scratch_.kinds) {
            given_until.for_each_id([&](AttributeId attribute) {
                const double& initial = kinds_[kind].fields[attribute].initial;
                if (given_until[attribute] < born_.size() && !plant_.column(attribute).is_all(initial))
                    plant_.initialise(attribute, limbs_of(kind), {&initial, 1});
            });
        }
        for (const GivenValues& given : edits_.given) give(given);
    }

    [[nodiscard]] std::span<const Slot> limbs_of(const GivenValues& given) const {
        return std::span(born_).subspan(index_of(given.first), given.count);
    }

    void give(const GivenValues& given) {
        const std::span<const Slot> slots = limbs_of(given);
        const std::span<const double> values = edits_.values_of(given);
        if (scratch_.slots.size() == born_.size()) return plant_.initialise(given.attribute, slots, values);
        for (std::size_t i = 0; i < slots.size(); ++i) {
            if (slots[i] != ground)
                plant_.initialise(given.attribute, slots.subspan(i, 1),
                                  values.subspan(given.is_shared ? 0 : i, 1));
        }
    }

    void note_who_is_given() {
        for (SlotSet& limbs : scratch_.given_to) limbs.clear();
        scratch_.given_to.resize(std::max(scratch_.given_to.size(), kinds_.attribute_names().size()));
        for (const GivenValues& given : edits_.given)
            scratch_.given_to[given.attribute].insert(limbs_of(given));
    }

    void finish_splits() {
        plant_.holding_writes([this] {
            for_each_birth([this](BirthId id, std::size_t /*place*/) {
                if (birth(id).place == Place::above)
                    share(anchor_of(birth(id)), born_[id], edits_.kept_shares[id]);
            });
        });
    }

    // The upper piece of a split copies the lower, and goes straight on from it.
    void share(Slot lower, Slot upper, double keeps) {
        const KindEntry& lower_kind = kinds_[plant_.kind(lower)];
        const KindEntry& upper_kind = kinds_[plant_.kind(upper)];
        const auto give = [&](AttributeId attribute, double value) {
            if (!scratch_.given_to[attribute].contains(upper))
                plant_.initialise(attribute, {&upper, 1}, {&value, 1});
        };
        upper_kind.fields.for_each_id([&](AttributeId attribute) {
            if (!upper_kind.fields[attribute].present || !lower_kind.fields[attribute].present) return;
            const bool starts_afresh = core::is_angle(attribute) || attribute == core::wounds;
            give(attribute, starts_afresh ? 0.0 : plant_.column(attribute)[lower]);
        });
        const double whole = plant_.column(core::length)[lower];
        give(core::length, whole - whole * keeps);
        for (const Initialiser& formula : upper_kind.initialisers) {
            if (lower_kind.fields[formula.attribute].present)
                scratch_.given_to[formula.attribute].insert(upper);
        }
        plant_.set(core::length, lower, whole * keeps);
        if (!plant_.species().extension || upper_kind.limb_class != lower_kind.limb_class) return;
        if (const auto attribute = kinds_.find_attribute(fmt::format("({})", unaltered_length)))
            give(*attribute, plant_.column(*attribute)[lower]);
    }

    void announce() {
        for (const KindId kind : scratch_.kinds) plant_.announce_births(limbs_of(kind));
        if (plant_.acting) plant_.credit(*plant_.acting, scratch_.slots);
        plant_.marked_children.note_arrivals(plant_, scratch_.slots);
        plant_.follow(workspace_.relinks);
        if (scratch_.sources.empty()) return;
        const PlantView view(plant_);
        for_each_birth([&](BirthId id, std::size_t place) {
            plant_.systems.for_each_data([&](PlantData& data) {
                data.on_born(view, born_[id], scratch_.sources[place]);
                if (birth(id).place == Place::above)
                    data.on_split(view, anchor_of(birth(id)), born_[id], edits_.kept_shares[id]);
            });
        });
    }

    void apply_formulas() {
        const std::function is_given = [this](AttributeId attribute, Slot slot) {
            return scratch_.given_to[attribute].contains(slot);
        };
        const bool needs_order = std::ranges::any_of(
            scratch_.kinds, [this](KindId kind) { return has_defaults_from_relatives(kinds_[kind]); });
        if (needs_order) {
            for (const Slot& slot : scratch_.slots)
                work_out_defaults(plant_, {&slot, 1}, workspace_, is_given);
        } else {
            for (const KindId kind : scratch_.kinds)
                work_out_defaults(plant_, limbs_of(kind), workspace_, is_given);
        }
    }

    PlantState& plant_;
    Tree& tree_;
    const KindTable& kinds_;
    const Edits& edits_;
    Workspace& workspace_;
    BirthScratch& scratch_;
    IdVector<BirthId, Slot>& born_;
};

}  // namespace

void bear(PlantState& plant, const Edits& edits, Workspace& workspace) {
    Bearing(plant, edits, workspace).run();
}

bool has_defaults_from_relatives(const KindEntry& kind) {
    return std::ranges::any_of(kind.initialisers, &Initialiser::reads_relatives);
}

void work_out_defaults(PlantState& plant, std::span<const Slot> alike, Workspace& workspace,
                       const std::function<bool(AttributeId, Slot)>& has_value) {
    std::vector<Slot>& lacking = workspace.births.lacking;
    std::vector<double>& values = workspace.births.defaults;
    for (const Initialiser& formula : plant.kinds()[plant.kind(alike.front())].initialisers) {
        lacking.clear();
        std::ranges::remove_copy_if(alike, std::back_inserter(lacking),
                                    [&](Slot slot) { return has_value(formula.attribute, slot); });
        if (lacking.empty()) continue;
        plant.update_ranks();
        const Frame frame{
            &plant, &plant.clock(), combine_keys(plant.random_key(), formula.random_key), {}, Tick{0}};
        values.clear();
        formula.program->run(frame, {lacking}, workspace.registers, [&](const Program::Batch& batch) {
            values.insert(values.end(), batch[0].begin(), batch[0].end());
        });
        plant.set(formula.attribute, lacking, values);
    }
}

}  // namespace meristem::detail
