// Development, deaths, births and dispersal. A cohort draws what its members would draw one by one.

#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/systems/insects/behaviour.h>
#include <meristem/framework/detail/systems/insects/swarm.h>
#include <meristem/framework/maths.h>

#include <fmt/format.h>

namespace meristem::detail {
namespace {

// Stages that take no time could go round for ever.
constexpr int most_stages_in_step = 32;
// The young live out the rest of their step, unless that is less than this share of it.
constexpr double least_share_of_step = 1.0 / 64;

/// A cohort with time still to live in this step.
struct Living : Cohort {
    double time = 0.0;
};

/// For each cohort of one stage.
struct StageRates {
    std::vector<Cohort> cohorts;
    std::vector<double> development, lasts, ends, dies, survival, mortality, fecundity, offspring, becomes;
    std::vector<double> spans;  ///< The time that it spends in this stage.
};

struct LifeScratch {
    StageRates rates;
    std::vector<Living> now;
    std::vector<Living> later;
    std::vector<Cohort> done;
};

void grow_older(Cohort& cohort, double time, double development_rate) {
    cohort.age += time;
    cohort.stage_age += time;
    cohort.development += time * development_rate;
}

class Life {
public:
    Life(InsectRound& round, InsectState& insect)
        : round_(round),
          insect_(insect),
          scratch_(round.swarm().world().workspace().storage<LifeScratch>()),
          rates_(scratch_.rates) {}

    /// Lives for that time, and gives the individuals born in it, with their own time to live.
    std::vector<std::pair<InsectState*, double>> run(double time) {
        scratch_.done.clear();
        scratch_.later.clear();
        for (const Cohort& cohort : insect_.cohorts()) scratch_.later.push_back({cohort, time});
        for (int stages = 0; stages < most_stages_in_step && !scratch_.later.empty(); ++stages) {
            std::swap(scratch_.now, scratch_.later);
            scratch_.later.clear();
            for_each_stage(std::span(scratch_.now), [this](std::span<Living> stage) { pass_through(stage); });
        }
        if (!scratch_.later.empty())
            throw InvalidInput(
                fmt::format("it passes through over {} stages in one step; let a stage last longer, or give "
                            "it a shorter 'step'",
                            most_stages_in_step));
        if (scratch_.done.empty()) {
            insect_.die();
        } else if (insect_.is_colony()) {
            insect_.members = scratch_.done;
            insect_.recount();
        } else {
            insect_.whole = scratch_.done.front();
        }
        return std::move(young_);
    }

private:
    void evaluate(const InsectFormula& formula, std::vector<double>& values) {
        round_.evaluate(formula, insect_, rates_.cohorts, values);
    }

    void evaluate(const InsectFormula& formula, std::vector<double>& values, const char* name,
                  double most = HUGE_VAL) {
        evaluate(formula, values);
        const auto wrong =
            std::ranges::find_if(values, [most](double value) { return value < 0 || value > most; });
        if (wrong == values.end()) return;
        throw InvalidInput(fmt::format("{} must {}, but is {}", name,
                                       *wrong < 0 ? "not be negative" : fmt::format("be at most {}", most),
                                       *wrong));
    }

    [[nodiscard]] StageId stage_numbered(double value, const char* key) const {
        const auto last = static_cast<double>(insect_.model->stages.size() - 1);
        if (value < 0 || value > last || value != std::round(value))
            throw InvalidInput(fmt::format("{} must be one of its stages, but is {}", key, value));
        return static_cast<StageId>(value);
    }

    // Rates that go by age are taken halfway through each cohort's time in the stage.
    void work_out_rates(std::span<const Living> stage, const Habits& habits) {
        rates_.cohorts.assign(stage.begin(), stage.end());
        evaluate(habits.development, rates_.development, "development");
        evaluate(habits.lasts, rates_.lasts, "lasts");
        evaluate(habits.ends, rates_.ends);
        rates_.spans.clear();
        for (std::size_t i = 0; i < stage.size(); ++i) {
            const double to_go =
                rates_.ends[i] != 0 ? 0 : std::max(rates_.lasts[i] - stage[i].development, 0.0);
            const bool finishes = to_go <= rates_.development[i] * stage[i].time;
            rates_.ends[i] = finishes ? 1 : 0;
            rates_.spans.push_back(!finishes ? stage[i].time : to_go > 0 ? to_go / rates_.development[i] : 0);
            grow_older(rates_.cohorts[i], rates_.spans[i] / 2, rates_.development[i]);
        }
        evaluate(habits.dies, rates_.dies);
        evaluate(habits.survival, rates_.survival, "survival", 1);
        evaluate(habits.mortality, rates_.mortality, "mortality");
        evaluate(habits.fecundity, rates_.fecundity, "fecundity");
        if (std::ranges::max(rates_.fecundity) > 0) evaluate(habits.offspring, rates_.offspring);
        if (std::ranges::max(rates_.ends) > 0) evaluate(habits.becomes, rates_.becomes);
    }

    void pass_through(std::span<Living> stage) {
        const Habits& habits = round_.habits(insect_, stage.front().stage);
        work_out_rates(stage, habits);
        for (std::size_t i = 0; i < stage.size(); ++i) {
            Living& cohort = stage[i];
            const double span = rates_.spans[i];
            const double survival = rates_.dies[i] != 0 ? 0 : rates_.survival[i];
            if (survival == 0 && (span > 0 || rates_.dies[i] != 0)) continue;
            const double hazard =
                rates_.mortality[i] - (survival > 0 && survival < 1 ? maths::log(survival) : 0);
            const double parents = cohort.count;
            const double lived = suffer(cohort, hazard, span);
            cohort.time -= span;
            if (rates_.fecundity[i] > 0)
                give_birth(parents, rates_.fecundity[i] * lived,
                           stage_numbered(rates_.offspring[i], "offspring"), cohort.time + span / 2);
            if (cohort.count == 0) continue;
            grow_older(cohort, span, rates_.development[i]);
            if (rates_.ends[i] == 0) {
                scratch_.done.push_back(cohort);
            } else if (habits.settings->becomes ||
                       index_of(cohort.stage) + 1 < insect_.model->stages.size()) {
                const StageId next = stage_numbered(rates_.becomes[i], "becomes");
                scratch_.later.push_back({{next, cohort.count, cohort.age}, std::max(cohort.time, 0.0)});
            }
        }
    }

    /// Takes off those that die, and returns the mean time that all have lived.
    double suffer(Cohort& cohort, double hazard, double span) {
        const double chance = hazard > 0 ? -maths::expm1(-hazard * span) : 0;
        const double deaths = round_.next_binomial(insect_, cohort.count, chance);
        if (deaths == 0) return span;
        const double life_of_dead = std::clamp(1 / hazard - span * (1 - chance) / chance, 0.0, span);
        const double lived = std::lerp(span, life_of_dead, deaths / cohort.count);
        cohort.count -= deaths;
        return lived;
    }

    void give_birth(double parents, double each, StageId stage, double time) {
        const double births =
            parents * std::floor(each) + round_.next_binomial(insect_, parents, each - std::floor(each));
        if (births == 0) return;
        const bool lives_on = time >= least_share_of_step * round_.span(insect_);
        if (!insect_.is_colony()) {
            for (std::size_t born = 0; static_cast<double>(born) < births; ++born) {
                InsectState& child = round_.breed(insect_);
                child.whole.stage = stage;
                if (lives_on) young_.emplace_back(&child, time);
            }
            return;
        }
        if (!lives_on) return scratch_.done.push_back({stage, births});
        const auto brood = std::ranges::find_if(
            scratch_.later, [stage](const Living& other) { return other.stage == stage && other.age == 0; });
        if (brood == scratch_.later.end()) return scratch_.later.push_back({{stage, births}, time});
        brood->count += births;
        brood->time += births / brood->count * (time - brood->time);
    }

    InsectRound& round_;
    InsectState& insect_;
    LifeScratch& scratch_;
    StageRates& rates_;
    std::vector<std::pair<InsectState*, double>> young_;
};

void send_out(InsectRound& round, InsectState& colony, std::span<Cohort> stage, double leaving,
              double range) {
    InsectState& party = round.breed(colony);
    colony.model->traits.for_each_id([&](TraitId trait) { party.trait(trait) = colony.trait(trait); });
    party.members.assign(stage.begin(), stage.end());
    double left = pooled(stage).count;
    for (std::size_t i = 0; i < stage.size(); ++i) {
        const double gone = party.members[i].count = round.next_picked(colony, leaving, stage[i].count, left);
        left -= stage[i].count;
        stage[i].count -= gone;
        leaving -= gone;
    }
    party.recount();
    if (party.plant != nullptr) round.fly(party, range, true);
}

// A colony's emigrants of one stage and step leave together.
void disperse(InsectRound& round, InsectState& insect) {
    bool has_lost_members = false;
    for_each_stage(insect.cohorts(), [&](std::span<Cohort> stage) {
        const Habits& habits = round.habits(insect, stage.front().stage);
        if (habits.dispersal.constant == 0) return;
        const Cohort who = pooled(stage);
        const double rate = round.evaluate(habits.dispersal, insect, who);
        if (rate < 0) throw InvalidInput(fmt::format("dispersal must not be negative, but is {}", rate));
        const double leaving =
            round.next_binomial(insect, who.count, -maths::expm1(-rate * round.span(insect)));
        if (leaving == 0) return;
        const double range = round.evaluate(habits.range, insect, who);
        if (!insect.is_colony()) return void(round.fly(insect, range, true));
        send_out(round, insect, stage, leaving, range);
        has_lost_members = true;
    });
    if (has_lost_members) insect.recount();
}

}  // namespace

void live(InsectRound& round, InsectState& insect) {
    auto young = Life(round, insect).run(round.span(insect));
    while (!young.empty()) {
        const auto [child, time] = young.back();
        young.pop_back();
        std::ranges::copy(Life(round, *child).run(time), std::back_inserter(young));
    }
    if (!std::isfinite(insect.whole.count)) throw InvalidInput("its colony has grown beyond counting");
    if (insect.plant != nullptr) disperse(round, insect);
}

}  // namespace meristem::detail
