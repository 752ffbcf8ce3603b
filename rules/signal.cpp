#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/framework/detail/scene/rule_source.h>
#include <meristem/rules/detail/read_direction.h>
#include <meristem/rules/signal.h>

#include <algorithm>

namespace meristem::detail {
namespace {

class SignalPass final : public Rule {
public:
    SignalPass(const SignalSettings& settings, RuleSite& site)
        : rule_(site.rule),
          upstream_(settings.towards == Towards::tips ? Whose::parent
                                                      : (settings.laterals ? Whose::children : Whose::next)),
          laterals_(settings.laterals),
          pulse_(settings.pulse),
          value_(site.attribute(settings.attribute)),
          noted_(site.internal_attribute("noted value")),
          since_(site.internal_attribute("arrival")),
          due_(site.internal_attribute("due tick")),
          coming_(site.internal_attribute("coming value")) {
        Terms terms;
        const Term delay = settings.delay.compile(site.scope(terms));
        if (terms[delay].is_volatile)
            throw InvalidInput(
                "a signal's delay cannot depend on the clock or on chance; keep such a value in an "
                "attribute");
        delay_ = Program(terms, delay);
        dependencies_ = site.dependencies();
        dependencies_.visits_newborn = false;
        terms.declare(std::span(&delay, 1), dependencies_);
        for (const Whose whose : {Whose::own, upstream_}) {
            for (const Topic topic : {topic_of(value_), topic_of(since_), Topic::kind})
                dependencies_.add(topic, whose);
        }
        const Term due = terms.attribute(due_);
        dependencies_.forecast = expression_forecast(
            terms,
            terms.apply(Op::logical_and, due, terms.apply(Op::less_equal, due, terms.source(Op::tick))));
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& pass) const override {
        PassState& state = pass.state();
        for (const Slot slot : state.slots) visit(slot, state);
    }

private:
    // A value that another rule raised counts from the tick before the one in which it is first seen.
    [[nodiscard]] double arrival(const PlantState& plant, Slot slot, double now) const {
        return plant.column(value_)[slot] == plant.column(noted_)[slot] ? plant.column(since_)[slot]
                                                                        : now - 1;
    }

    // The neighbour with the highest value above the limb's own; of equals, the one that had it first.
    [[nodiscard]] Slot sender(Slot slot, double now, PassState& pass) const {
        const PlantState& plant = pass.plant;
        std::vector<Slot>& neighbours = pass.workspace.scratch;
        neighbours.clear();
        if (laterals_ || upstream_ != Whose::parent || !plant.tree().lateral(slot))
            append_relatives(plant.tree(), slot, upstream_, neighbours);
        const auto rank = [&](Slot limb) {
            return std::pair(plant.column(value_)[limb], -arrival(plant, limb, now));
        };
        Slot best = ground;
        for (const Slot neighbour : neighbours) {
            if (plant.column(value_)[neighbour] <= plant.column(value_)[slot] ||
                !plant.is_covered(rule_, neighbour))
                continue;
            if (best == ground || rank(neighbour) > rank(best)) best = neighbour;
        }
        return best;
    }

    [[nodiscard]] double delay_in_ticks(Slot slot, PassState& pass) const {
        const double delay = delay_.evaluate(pass.frame, {std::span(&slot, 1)}, pass.workspace.registers);
        if (!(delay >= 0 && std::isfinite(delay))) {
            throw InvalidInput("its delay must be finite and not negative on " + pass.plant.describe(slot));
        }
        return std::max(1.0, std::ceil(delay / pass.frame.clock->duration(1) - 1e-9));
    }

    void visit(Slot slot, PassState& pass) const {
        const PlantState& plant = pass.plant;
        const auto now = static_cast<double>(pass.frame.clock->tick());
        double value = plant.column(value_)[slot];
        double since = arrival(plant, slot, now);
        // One that is on its way arrives, whatever is sent after it.
        double coming = plant.column(coming_)[slot];
        double due = coming > value ? plant.column(due_)[slot] : 0;
        if (const Slot from = due == 0 ? sender(slot, now, pass) : ground; from != ground) {
            coming = plant.column(value_)[from];
            due = arrival(plant, from, now) + delay_in_ticks(slot, pass);
            if (pulse_ && plant.birth_tick(slot) > pass.frame.clock->position_at(static_cast<Tick>(due)) - 1)
                due = 0;
        }
        if (due > 0 && due <= now) {
            value = coming;
            since = now;
            due = 0;
            ++pass.agenda.fired;
        }
        if (due == 0) coming = 0;
        for (const auto& [attribute, written] :
             {std::pair{value_, value}, {noted_, value}, {since_, since}, {due_, due}, {coming_, coming}}) {
            if (written != plant.column(attribute)[slot]) pass.edits.write(attribute, slot, written);
        }
    }

    RuleId rule_;
    Whose upstream_;
    bool laterals_;
    bool pulse_;
    AttributeId value_;
    AttributeId noted_;  ///< The value that `since_` is about.
    AttributeId since_;
    AttributeId due_;  ///< The tick in which a signal will arrive, or 0.
    AttributeId coming_;
    Program delay_;
    Dependencies dependencies_;
};

}  // namespace
}  // namespace meristem::detail

namespace meristem {

void Signal::describe(RuleType<Signal>& type) {
    type.let_key();
    type.key("attribute", "The attribute that carries the signal");
    type.key("towards", "tips or base");
    type.key("delay", "The time from the neighbour to this limb");
    type.key("laterals", "If false, it keeps to one axis");
    type.key("pulse", "If true, it misses limbs born too late");
}

Signal::Signal(const RuleSettings& settings)
    : settings_{.attribute = settings.attribute("attribute"),
                .towards = detail::read_direction(settings),
                .delay = settings.formula("delay", "dt"),
                .laterals = !settings.has("laterals") || settings.number("laterals") != 0,
                .pulse = settings.has("pulse") && settings.number("pulse") != 0} {
    settings.source().check_range("delay");
}

std::shared_ptr<const Rule> Signal::compile(detail::RuleSite& site) const {
    return std::make_shared<detail::SignalPass>(settings_, site);
}

}  // namespace meristem
