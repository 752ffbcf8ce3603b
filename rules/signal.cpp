#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/read_direction.h>
#include <meristem/rules/signal.h>

#include <algorithm>
#include <cmath>

namespace meristem {
namespace {

class SignalPass {
public:
    SignalPass(const SignalSettings& settings, RuleBuilder& builder)
        : upstream_(settings.towards == Towards::tips ? Whose::parent
                                                      : (settings.laterals ? Whose::children : Whose::next)),
          laterals_(settings.laterals),
          pulse_(settings.pulse),
          value_(builder.attribute(settings.attribute)),
          noted_(builder.hidden_attribute("noted value")),
          since_(builder.hidden_attribute("arrival")),
          due_(builder.hidden_attribute("due tick")),
          coming_(builder.hidden_attribute("coming value")) {
        const Formula delay = builder.resolve(settings.delay);
        if (builder.changes_by_itself(delay))
            throw InvalidInput(
                "a signal's delay cannot depend on the clock or on chance; keep such a value in an "
                "attribute");
        delay_ = builder.bind({delay});
        builder.depends_on(delay_);
        for (const Whose whose : {Whose::own, upstream_}) {
            builder.depends_on(value_, whose);
            builder.depends_on(since_, whose);
            builder.reads().kind(whose);
        }
    }

    void operator()(Batch& batch) const {
        auto& neighbours = batch.scratch<std::vector<Slot>>();
        for (const Slot slot : batch.slots()) visit(slot, batch, neighbours);
    }

private:
    // A value that another rule raised counts from the tick before the one in which it is first seen.
    [[nodiscard]] double arrival(const Batch& batch, Slot slot, double now) const {
        return batch.get(value_, slot) == batch.get(noted_, slot) ? batch.get(since_, slot) : now - 1;
    }

    // The neighbour with the highest value above the limb's own; of equals, the one that had it first.
    [[nodiscard]] Slot sender(Slot slot, double now, const Batch& batch,
                              std::vector<Slot>& neighbours) const {
        neighbours.clear();
        if (laterals_ || upstream_ != Whose::parent || !batch.is_lateral(slot))
            batch.append_relatives(std::span(&slot, 1), upstream_, neighbours);
        const auto rank = [&](Slot limb) {
            return std::pair(batch.get(value_, limb), -arrival(batch, limb, now));
        };
        Slot best = ground;
        for (const Slot neighbour : neighbours) {
            if (batch.get(value_, neighbour) <= batch.get(value_, slot) || !batch.covers(neighbour)) continue;
            if (best == ground || rank(neighbour) > rank(best)) best = neighbour;
        }
        return best;
    }

    // The margin keeps rounding from adding a tick.
    [[nodiscard]] double delay_in_ticks(Slot slot, Batch& batch) const {
        const double delay = batch.evaluate(delay_, slot);
        if (!(delay >= 0 && std::isfinite(delay))) {
            throw InvalidInput("its delay must be finite and not negative on " + batch.describe(slot));
        }
        return std::max(1.0, std::ceil(delay / batch.duration(1) - 1e-9));
    }

    void visit(Slot slot, Batch& batch, std::vector<Slot>& neighbours) const {
        const auto now = static_cast<double>(batch.tick());
        double value = batch.get(value_, slot);
        double since = arrival(batch, slot, now);
        // One that is on its way arrives, whatever is sent after it.
        double coming = batch.get(coming_, slot);
        double due = coming > value ? batch.get(due_, slot) : 0;
        if (const Slot from = due == 0 ? sender(slot, now, batch, neighbours) : ground; from != ground) {
            coming = batch.get(value_, from);
            due = arrival(batch, from, now) + delay_in_ticks(slot, batch);
            if (pulse_ && batch.birth_tick(slot) > batch.whole_tick().end + (due - now) - 1) due = 0;
        }
        if (due > 0 && due <= now) {
            value = coming;
            since = now;
            due = 0;
            batch.fired();
        }
        if (due == 0) coming = 0;
        if (due > 0) batch.wake_at(slot, static_cast<Tick>(std::min(due, 1e18)));
        for (const auto& [attribute, written] :
             {std::pair{value_, value}, {noted_, value}, {since_, since}, {due_, due}, {coming_, coming}}) {
            if (written != batch.get(attribute, slot)) batch.write(attribute, slot, written);
        }
    }

    Whose upstream_;
    bool laterals_;
    bool pulse_;
    AttributeId value_;
    AttributeId noted_;  ///< The value that `since_` is about.
    AttributeId since_;
    AttributeId due_;  ///< The tick in which a signal will arrive, or 0.
    AttributeId coming_;
    BoundFormulas delay_;
};

}  // namespace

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
    settings.check_range("delay");
}

std::shared_ptr<const Rule> Signal::compile(RuleBuilder& builder) const {
    return builder.finish(SignalPass(settings_, builder));
}

}  // namespace meristem
