#include <meristem/framework/detail/expression/lane_filter.h>
#include <meristem/framework/detail/species/rule_site.h>
#include <meristem/framework/detail/tick/pass_state.h>
#include <meristem/rules/sweep.h>

#include <algorithm>

namespace meristem::detail {
namespace {

class SweepPass final : public Rule {
public:
    SweepPass(Towards towards, const SweepSettings& settings, RuleSite& site)
        : rule_(site.rule), towards_(towards) {
        if (settings.set.empty())
            throw InvalidInput("this does nothing; 'set' needs attributes and their values");
        Terms terms;
        const Scope scope = site.scope(terms);
        const Term when = settings.when.compile(scope);
        std::vector<Term> outputs;
        Term acts = terms.constant(0);
        for (const auto& [name, formula] : settings.set) {
            attributes_.push_back(site.attribute(name));
            const Term before = terms.attribute(attributes_.back());
            outputs.push_back(terms.apply(Op::select, when, formula.compile(scope), before));
            acts = terms.apply(Op::logical_or, acts, terms.apply(Op::not_equal, outputs.back(), before));
        }
        outputs.push_back(acts);
        values_ = Program(terms, outputs);
        dependencies_ = site.dependencies();
        terms.declare(outputs, dependencies_);
        if (terms[acts].is_volatile) dependencies_.forecast = expression_forecast(terms, acts);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        const Tree& tree = pass.plant.tree();
        std::vector<Slot> awake(pass.slots.begin(), pass.slots.end());
        // The first level to be done goes last, where it is cheap to take.
        const auto turn = [&](Slot slot) {
            return towards_ == Towards::base ? std::int64_t{tree.level(slot)}
                                             : -std::int64_t{tree.level(slot)};
        };
        std::ranges::sort(awake, {}, turn);
        std::vector<Slot> level;
        while (!awake.empty() || !level.empty()) {
            const std::size_t passed_on = level.size();
            const std::int64_t current = turn(level.empty() ? awake.back() : level.front());
            for (; !awake.empty() && turn(awake.back()) == current; awake.pop_back())
                level.push_back(awake.back());
            const std::size_t already_counted = level.size() - passed_on;
            std::ranges::sort(level);
            level.erase(std::unique(level.begin(), level.end()), level.end());
            pass.plant.turn.visited += level.size() - already_counted;
            do_level(level, pass);
        }
    }

private:
    // Replaces the limbs by those of the next level that have to follow.
    void do_level(std::vector<Slot>& level, PassState& pass) const {
        PlantState& plant = pass.plant;
        std::vector<Slot>& changed = pass.workspace.acted;
        changed.clear();
        values_.run(pass.frame, {level}, pass.workspace.registers, [&](const Program::Batch& batch) {
            const std::span<const double> acts = batch[attributes_.size()];
            append_where(std::span<const Slot>(level).subspan(batch.first, batch.size), acts, changed);
            for (std::size_t i = 0; i < attributes_.size(); ++i)
                append_where(batch[i], acts, pass.edits.writes_to(attributes_[i]).values);
        });
        for (const AttributeId attribute : attributes_) {
            std::vector<double>& values = pass.edits.writes_to(attribute).values;
            level = changed;
            plant.set(attribute, level, values);
            values.clear();
        }
        pass.agenda.fired += changed.size();
        level.clear();
        for (const Slot slot : changed)
            append_relatives(plant.tree(), slot, towards_ == Towards::base ? Whose::parent : Whose::children,
                             level);
        const std::vector<KindId>& kinds = plant.species().rules[rule_].kinds;
        std::erase_if(level,
                      [&](Slot slot) { return std::ranges::find(kinds, plant.kind(slot)) == kinds.end(); });
    }

    RuleId rule_;
    Towards towards_;
    std::vector<AttributeId> attributes_;
    Program values_;  ///< One for each attribute, and then whether any changes.
    Dependencies dependencies_;
};

template <class T>
void describe_sweep(RuleType<T>& type) {
    type.key("let", "Names for values that the rule's other expressions use");
    type.key("when", "Other limbs keep their values");
    type.key("set", "Attributes and their values");
}

SweepSettings read_sweep(const RuleSettings& settings) {
    return {settings.equations("set"), settings.formula("when", true)};
}

}  // namespace
}  // namespace meristem::detail

namespace meristem {

std::shared_ptr<const Rule> Sweep::compile(detail::RuleSite& site) const {
    return std::make_shared<detail::SweepPass>(towards_, settings_, site);
}

void Gather::describe(RuleType<Gather>& type) {
    detail::describe_sweep(type);
}

Gather::Gather(const RuleSettings& settings) : Gather(detail::read_sweep(settings)) {}

void Distribute::describe(RuleType<Distribute>& type) {
    detail::describe_sweep(type);
}

Distribute::Distribute(const RuleSettings& settings) : Distribute(detail::read_sweep(settings)) {}

}  // namespace meristem
