#include <meristem/framework/detail/base/exact_sum.h>
#include <meristem/framework/detail/base/names.h>
#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/scene/key_checks.h>
#include <meristem/framework/detail/scene/measures.h>
#include <meristem/framework/detail/scene/quantity_text.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {

namespace {

// A sum of such a value over limbs would count each plant many times.
bool reads_whole_plant_alone(const Terms& terms, Term value) {
    bool reads_plant = false;
    for (const Term term : terms.needed_for(std::span(&value, 1))) {
        const TermNode& node = terms[term];
        if (node.op == Op::load ? !is_of_whole_plant(node.probe)
                                : node.op == Op::aggregate && node.aggregate->members != Members::plant)
            return false;
        reads_plant = reads_plant || node.op == Op::aggregate ||
                      (node.op == Op::load && node.probe.quantity != Quantity::parameter);
    }
    return reads_plant;
}

}  // namespace

class Measure::Tally {
public:
    /// It stands for so many, as a cohort of insects does.
    void add(double value, double weight = 1) {
        pending_sum_ += value * weight;
        pending_weight_ += weight;
        pending_nonzero_ += value != 0 ? weight : 0;
        least_ = (count_ == 0 ? value : std::min(least_, value)) + 0.0;
        most_ = (count_++ == 0 ? value : std::max(most_, value)) + 0.0;
    }

    /// After each plant or insect, so that the sum does not depend on which process has which.
    void settle() {
        sum_.add(std::exchange(pending_sum_, 0));
        weight_.add(std::exchange(pending_weight_, 0));
        nonzero_.add(std::exchange(pending_nonzero_, 0));
    }

    void add(const Tally& other) {
        if (other.count_ == 0) return;
        sum_.add(other.sum_);
        weight_.add(other.weight_);
        nonzero_.add(other.nonzero_);
        least_ = count_ == 0 ? other.least_ : std::min(least_, other.least_);
        most_ = count_ == 0 ? other.most_ : std::max(most_, other.most_);
        count_ += other.count_;
    }

    template <class Archive>
    void fields(Archive& archive) {
        archive(sum_, weight_, count_, nonzero_, least_, most_);
    }

    [[nodiscard]] std::optional<double> result(Statistic statistic) const {
        if (statistic == Statistic::count) return static_cast<double>(nonzero_.value());
        if (statistic == Statistic::sum) return static_cast<double>(sum_.value());
        if (count_ == 0) return std::nullopt;
        if (statistic == Statistic::mean) return static_cast<double>(sum_.value() / weight_.value());
        return statistic == Statistic::min ? least_ : most_;
    }

private:
    ExactSum sum_;
    ExactSum weight_;
    ExactSum nonzero_;
    long double pending_sum_ = 0;
    double pending_weight_ = 0;
    double pending_nonzero_ = 0;
    std::size_t count_ = 0;
    double least_ = 0;
    double most_ = 0;
};

Measure::Measure(const Entry& entry, const Parameters& parameters, const std::vector<Species>& species,
                 const SceneInsects& insects)
    : name_(entry.name()), where_(entry.key->where) {
    const Node& node = *entry.value;
    const std::vector<std::string> statistics{"count", "sum", "mean", "min", "max"};
    check_keys(node, Syntax::measure);
    text_ = read_quantity_text(node);
    if (name_ == "tick" || name_ == "time")
        entry.key->fail(fmt::format("a series already has a column '{}'", name_));
    const auto is_statistic = [&](const Entry& key) {
        return std::ranges::find(statistics, key.name()) != statistics.end();
    };
    if (std::ranges::count_if(node.map, is_statistic) != 1)
        entry.key->fail("a measure has one of: count, sum, mean, min, max");
    const Entry& statistic = *std::ranges::find_if(node.map, is_statistic);
    statistic_ = static_cast<Statistic>(std::ranges::find(statistics, statistic.name()) - statistics.begin());
    if (const Node* by = node.find("by")) {
        if (by->text("species or plant") != "species" && by->scalar != "plant")
            by->fail(unknown_name("grouping", by->scalar, {"species", "plant"}));
        grouping_ = by->scalar == "plant" ? Grouping::plant : Grouping::species;
    }
    if (const Node* name = node.find("insects")) {
        insect_ = InsectModel::of(
            at_place(name->where, [&] { return insects.find(name->text("the name of an insect")); }));
    }

    // A species that lacks a kind or an attribute has nothing to measure. If all do, the name is wrong.
    std::exception_ptr objection;
    for (const Species& next : species) {
        const SpeciesModel& model = *SpeciesModel::of(next);
        try {
            compiled_.emplace(&model, compile(node, *statistic.value, model, parameters));
        } catch (const InvalidInput&) {
            if (!objection) objection = std::current_exception();
        }
    }
    if (compiled_.empty() && objection) std::rethrow_exception(objection);
    // The built-in name yields to the scene's own attribute, which only some species may have.
    const auto has_own_area = [](const auto& own) {
        return own.first->kinds.find_attribute("leaf_area").has_value();
    };
    if (std::ranges::any_of(compiled_, has_own_area))
        std::erase_if(compiled_, [](const auto& own) { return own.second.reads_drawn_area; });
}

Measure::Compiled Measure::compile(const Node& node, const Node& value, const SpeciesModel& species,
                                   const Parameters& parameters) const {
    Terms terms;
    std::set<AttributeId> used;
    const Scope scope =
        insect_ ? insect_->scope(terms, species, used)
                : Scope(terms, parameters).with_kinds(species.kinds).with_limb({}, used).in_rule();
    const Node* subjects = node.find("for");
    const bool names_plant =
        subjects != nullptr && subjects->scalar == "plant" && !insect_ && !species.kinds.find_kind("plant");
    const Term term = (names_plant ? scope.for_plant() : scope).compile(value);
    if (names_plant || (subjects == nullptr && !insect_ && reads_whole_plant_alone(terms, term)))
        return {{}, Program(terms, term), true};
    std::vector<KindId> targets;
    for (const Node* name : node.items("for")) targets.push_back(scope.kind(*name));
    std::vector<KindId> kinds;
    species.kinds.kinds().for_each_id([&](KindId kind) {
        if (targets.empty() ||
            std::ranges::any_of(targets, [&](KindId target) { return species.kinds.extends(kind, target); }))
            kinds.push_back(kind);
    });
    if (insect_) return {.kinds = kinds, .of_insect = InsectFormula(terms, term)};
    return {species.kinds.having(used, kinds), Program(terms, term), false,
            std::ranges::any_of(terms.needed_for(std::span(&term, 1)), [&](Term part) {
                return terms[part].probe.quantity == Quantity::leaf_area;
            })};
}

std::string Measure::group_of(PlantId plant, const SpeciesModel& species) const {
    if (grouping_ == Grouping::world) return "";
    return grouping_ == Grouping::species ? species.name : std::to_string(index_of(plant));
}

void Measure::take(const World& world, std::vector<Measurement>& results) const {
    WorldState& state = WorldState::of(world);
    std::map<std::string, Tally> own;
    std::vector<Slot> slots;
    for (const auto& plant : state.plants()) {
        const auto compiled = compiled_.find(&plant->species());
        if (compiled == compiled_.end() || insect_) continue;
        Tally& tally = own[group_of(plant->id(), plant->species())];
        slots.assign(compiled->second.is_for_plant && plant->tree().size() > 0 ? 1 : 0, ground);
        for (const KindId kind : compiled->second.kinds) plant->limbs_of(kind).append_to(slots);
        const Frame frame{plant, &state.clock(), combine_keys(plant->random_key(), key_of(name_)), {}};
        compiled->second.value.run(
            frame, {slots}, state.workspace().registers, [&](const Program::Batch& batch) {
                for (std::size_t lane = 0; lane < batch.size; ++lane) {
                    if (!std::isfinite(batch[0][lane])) {
                        throw GrowthError(where_, fmt::format("measure '{}' is not finite on {}", name_,
                                                              plant->describe(slots[batch.first + lane])));
                    }
                    tally.add(batch[0][lane]);
                }
            });
        tally.settle();
    }
    InsectRound round(Swarm::of(state));
    for (const Insect* insect : insect_ ? world.insects() : std::vector<const Insect*>{}) {
        InsectState& rider = InsectState::of(*insect);
        const auto compiled = compiled_.find(&rider.plant->species());
        if (rider.model != insect_ || compiled == compiled_.end() ||
            std::ranges::count(compiled->second.kinds, rider.plant->kind(rider.slot)) == 0)
            continue;
        Tally& tally = own[group_of(rider.plant->id(), rider.plant->species())];
        for (const Cohort& cohort : rider.cohorts())
            tally.add(
                at_place(where_, [&] { return round.evaluate(compiled->second.of_insect, rider, cohort); }),
                cohort.count);
        tally.settle();
    }
    report(state, std::move(own), results);
}

// Groups come in the order of their first plants.
void Measure::report(const WorldState& world, std::map<std::string, Tally> own,
                     std::vector<Measurement>& results) const {
    std::map<std::string, Tally> tallies;
    for (const auto& part : world.collectives().each(std::move(own))) {
        for (const auto& [group, tally] : part) tallies[group].add(tally);
    }
    if (grouping_ == Grouping::world) return results.push_back({name_, "", tallies[""].result(statistic_)});
    std::set<std::string> reported;
    world.plants().headers.for_each_id([&](PlantId plant) {
        const SpeciesModel& species = *world.plants().headers.species(plant);
        const std::string group = group_of(plant, species);
        if (compiled_.contains(&species) && reported.insert(group).second)
            results.push_back({name_, group, tallies[group].result(statistic_)});
    });
}

}  // namespace meristem::detail
