#include <meristem/framework/detail/base/random.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/behaviour.h>
#include <meristem/framework/detail/systems/insects/swarm.h>

#include <fmt/format.h>

#include <bit>
#include <numeric>

namespace meristem::detail {

struct InsectRound::Scratch {
    std::vector<double> inputs;
    std::vector<LiveValues> live;
    std::vector<Slot> limbs;
    std::vector<Copy> copies;
};

InsectRound::InsectRound(Swarm& swarm)
    : InsectRound(swarm, {swarm.world().clock(), swarm.world().clock().tick()}) {}

InsectRound::InsectRound(Swarm& swarm, const Period& period, std::vector<Newborn>* nursery)
    : swarm_(swarm),
      period_(period),
      nursery_(nursery),
      registers_(swarm.world().workspace().registers),
      scratch_(swarm.world().workspace().storage<Scratch>()) {}

double InsectRound::span(const InsectState& insect) const {
    return insect.model->has_life_cycle ? swarm_.step_of(*insect.model)
                                        : period_.clock.duration(period_.clock.step());
}

const Habits& InsectRound::habits(InsectState& insect, StageId stage) const {
    if (insect.behaviour == nullptr || insect.behaviour->host != &insect.plant->species())
        insect.behaviour = &swarm_.behaviour(*insect.model, insect.plant->species());
    return insect.behaviour->stages[stage];
}

void InsectRound::take_turn(Insect& insect) {
    on_behalf_of(insect, [this, &insect] {
        InsectState& state = InsectState::of(insect);
        state.draws = 0;
        acting_ = state.id;
        const bool can_meet = typeid(insect) != typeid(Insect);
        const LimbId before = can_meet ? insect.limb().id() : LimbId{};
        InsectContext context(*this, insect);
        insect.act(context);
        if (can_meet && insect.is_alive() && insect.limb().id() != before) greet(insect);
        state.model->traits.for_each_id([&](TraitId trait) {
            if (!std::isfinite(state.trait(trait)))
                throw InvalidInput(state.model->traits[trait] + " must be a finite number");
        });
        state.join_colony();
    });
}

void InsectRound::greet(Insect& insect) {
    if (typeid(insect) == typeid(Insect) || !insect.is_alive()) return;
    InsectContext context(*this, insect);
    for (Insect* other : context.neighbours()) {
        if (insect.is_alive() && other->is_alive()) insect.meet(*other, context);
    }
}

void InsectRound::on_behalf_of(const Insect& insect, const std::function<void()>& action) const {
    try {
        action();
    } catch (const InvalidInput& error) {
        throw GrowthError(
            InsectState::of(insect).model->where,
            fmt::format("insect '{}' in tick {}: {}", insect.species(), period_.clock.tick(), error.cause()));
    }
}

double InsectRound::value_of(InsectValue input, InsectState& insect, const Cohort& who, Slot limb) const {
    const bool has_life_cycle = insect.model->has_life_cycle;
    switch (input) {
        case InsectValue::age: return has_life_cycle ? who.age : insect.insect->age();
        case InsectValue::stage_age: return has_life_cycle ? who.stage_age : insect.insect->age();
        case InsectValue::fed: return who.fed;
        case InsectValue::along: return insect.along;
        case InsectValue::stage: return static_cast<double>(who.stage);
        case InsectValue::development: return who.development;
        case InsectValue::hunger: return who.hunger;
        case InsectValue::count: return insect.whole.count;
        case InsectValue::prey: return prey_on(limb, habits(insect, who.stage), insect);
        case InsectValue::neighbours: {
            const Slot where = has_life_cycle ? limb : insect.slot;
            return std::max(insect.on_plant->on(where).head_count() - (where == insect.slot ? 1 : 0), 0.0);
        }
        default:
            return insect.trait(static_cast<TraitId>(index_of(input) - index_of(InsectValue::first_trait)));
    }
}

void InsectRound::run(const InsectFormula& formula, InsectState& insect, std::span<const Cohort> cohorts,
                      std::span<const Slot> limbs, std::span<double> values) {
    const std::size_t lanes = limbs.size();
    scratch_.inputs.resize(formula.inputs.size() * lanes);
    scratch_.live.clear();
    for (const InsectValue input : formula.inputs) {
        const std::span column = std::span(scratch_.inputs).subspan(scratch_.live.size() * lanes, lanes);
        for (std::size_t i = 0; i < lanes; ++i)
            column[i] = value_of(input, insect, cohorts[cohorts.size() == 1 ? 0 : i], limbs[i]);
        scratch_.live.push_back({static_cast<AttributeId>(input), column});
    }
    // Each cohort draws its own numbers.
    while (scratch_.copies.size() < lanes)
        scratch_.copies.push_back({.key = static_cast<std::uint32_t>(scratch_.copies.size())});
    const Frame frame{insect.plant, &period_.clock, insect.random_key, {}, period_.number};
    formula.program.run(
        frame, {limbs, std::span(scratch_.copies).first(lanes), scratch_.live}, registers_,
        [&](const Program::Batch& batch) { std::ranges::copy(batch[0], &values[batch.first]); });
    for (std::size_t i = 0; i < lanes; ++i) {
        if (!std::isfinite(values[i]))
            throw InvalidInput("a formula is not finite on " + insect.plant->describe(limbs[i]));
    }
}

double InsectRound::run(const InsectFormula& formula, InsectState& insect, const Cohort& who, Slot limb) {
    double value = 0;
    run(formula, insect, {&who, 1}, {&limb, 1}, {&value, 1});
    return value;
}

void InsectRound::evaluate(const InsectFormula& formula, InsectState& insect, std::span<const Cohort> cohorts,
                           std::vector<double>& values) {
    if (!formula.differs_by_cohort)
        return values.assign(cohorts.size(), evaluate(formula, insect, cohorts[0]));
    values.resize(cohorts.size());
    scratch_.limbs.assign(cohorts.size(), insect.slot);
    run(formula, insect, cohorts, scratch_.limbs, values);
}

// Serial 0 is no limb's, which keeps these apart from the draws of formulas.
Draw InsectRound::next_draw(InsectState& insect) const {
    return {.key = insect.random_key, .tick = period_.number, .copy = insect.draws++};
}

// As if with replacement, but never more or fewer than there can be.
double InsectRound::next_picked(InsectState& insect, double picked, double part, double left) const {
    const double drawn = next_binomial(insect, std::min(part, picked), std::max(part, picked) / left);
    return std::min({std::max(drawn, picked - (left - part)), part, picked});
}

InsectState& InsectRound::breed(InsectState& parent) {
    const std::uint64_t key = combine_keys(
        combine_keys(parent.random_key, static_cast<std::uint64_t>(period_.number)), parent.draws);
    const double along = std::clamp(parent.along + (-0.4 + 0.8 * next_uniform(parent)), 0.0, 1.0);
    if (nursery_ == nullptr)
        return InsectState::of(swarm_.add(parent.model, *parent.plant, parent.slot, along, key));
    swarm_.count_in_nursery();
    nursery_->push_back({acting_, swarm_.make(parent.model, key, nursery_->size())});
    InsectState& child = InsectState::of(*nursery_->back().insect);
    child.behaviour = parent.behaviour;
    child.place(*parent.plant, parent.slot, along, true);
    return child;
}

bool InsectRound::fly(InsectState& insect, double range, bool may_be_own_plant) {
    const std::optional<PlantId> host =
        swarm_.pick_host(*insect.model, insect.plant->id(), range, may_be_own_plant, [&](std::size_t count) {
            return static_cast<std::size_t>(static_cast<double>(count) * next_uniform(insect));
        });
    if (!host) return false;
    insect.flight = {*host, next_uniform(insect), next_uniform(insect)};
    return true;
}

void InsectRound::choose_limb(InsectState& insect, double fraction) {
    constexpr std::size_t sample_size = 32;
    constexpr int most_samples = 32;
    const InsectFormula& prefers = habits(insect, insect.whole.stage).prefers;
    if (prefers.constant) return;
    Draw draw{.key = std::bit_cast<std::uint64_t>(fraction), .number = 1};
    const auto next_fraction = [&draw] {
        ++draw.copy;
        return uniform(draw);
    };
    std::array<Slot, sample_size> limbs{};
    std::array<double, sample_size> weights{};
    for (int samples = 0; samples < most_samples; ++samples) {
        for (Slot& limb : limbs) limb = Swarm::some_limb(*insect.plant, next_fraction());
        run(prefers, insect, {&insect.whole, 1}, limbs, weights);
        if (std::ranges::min(weights) < 0) throw InvalidInput("prefers must not be negative");
        std::partial_sum(weights.begin(), weights.end(), weights.begin());
        const auto chosen = static_cast<std::size_t>(
            std::ranges::upper_bound(weights, next_fraction() * weights.back()) - weights.begin());
        if (chosen < sample_size) return insect.place(*insect.plant, limbs.at(chosen), insect.along, true);
    }
}

}  // namespace meristem::detail
