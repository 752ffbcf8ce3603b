#include <meristem/framework/detail/engine/pass_state.h>
#include <meristem/framework/detail/engine/rule_site.h>
#include <meristem/framework/detail/engine/world_state.h>
#include <meristem/framework/detail/expression/table_breaks.h>
#include <meristem/rules/detail/diffusion/extrapolation.h>
#include <meristem/rules/detail/diffusion/medium.h>
#include <meristem/rules/detail/diffusion/spread_pass.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem::detail {
namespace {

// A smaller change, relative to the largest value, is the solver's own noise: the substance has settled.
constexpr double noise = 1e-12;
constexpr double trace = 1e-40;

struct Storage {
    Medium medium;
    std::vector<Network> networks;
    Extrapolation extrapolation;
    Concentrations before, at_stretch_start, after, sources;
    std::vector<double> diffusivities, speeds;
};

bool is_zero(double value) {
    return value == 0;
}

bool is_negative(double value) {
    return value < 0;
}

class SpreadPass final : public Rule {
public:
    SpreadPass(const ReactionDiffusionSettings& settings, RuleSite& site)
        : rule_(site.rule), euler_(settings.euler) {
        if (settings.substances.empty()) throw InvalidInput("this does nothing; it needs a substance");
        Terms terms;
        const Scope scope = site.scope(terms);
        for (const Substance& substance : settings.substances)
            attributes_.push_back(site.attribute(substance.attribute));
        std::vector<Term> reads{terms.attribute(core::length), terms.attribute(core::radius)};
        std::vector<Term> sources;
        for (const Substance& substance : settings.substances) {
            const std::array outputs{
                substance.diffusivity.compile(scope), substance.decay.compile(scope),
                substance.speed.compile(scope),       substance.fixed.compile(scope),
                substance.source.compile(scope),      terms.attribute(site.attribute(substance.attribute))};
            reads.insert(reads.end(), outputs.begin(), outputs.end());
            if (substance.dilute) {
                const bool is_never_fixed = terms.constant_value(outputs[fixed]) == 0.0;
                site.model.concentrations[attributes_[substances_.size()]].push_back(
                    {rule_,
                     is_never_fixed ? nullptr : std::make_shared<const Program>(terms, outputs[fixed])});
            }
            sources.push_back(with_trial_values(terms, outputs[source]));
            substances_.push_back({Program(terms, std::span(outputs).first(source)), substance.towards,
                                   terms.constant_value(outputs[speed]) != 0.0,
                                   terms[sources.back()].is_live});
        }
        sources_ = Program(terms, sources);
        if (!euler_) breaks_ = TableBreaks(terms, reads);

        dependencies_ = site.dependencies();
        terms.declare(reads, dependencies_);
        for (const Topic topic : {Topic::parent_link, Topic::child_links})
            dependencies_.add(topic, Whose::own);
        for (const Whose whose : {Whose::parent, Whose::children}) dependencies_.add(Topic::kind, whose);
        dependencies_.flows = !euler_;
        forecast_changes(terms, reads);
    }

    void declare(Reads& reads) const override { reads.dependencies() = dependencies_; }

    void run(Pass& facade) const override {
        PassState& pass = facade.state();
        auto& storage = pass.workspace.storage<Storage>();
        storage.medium.survey(pass.plant, pass.plant.species().rules[rule_].kinds);
        pass.plant.turn.visited += storage.medium.slots().size() - pass.slots.size();
        storage.networks.resize(std::max(storage.networks.size(), substances_.size()));
        storage.before.resize(substances_.size());
        for (std::size_t i = 0; i < substances_.size(); ++i) {
            storage.before[i].resize(storage.medium.slots().size());
            pass.plant.column(attributes_[i]).gather(storage.medium.slots(), storage.before[i].data());
        }
        storage.after = storage.sources = storage.before;
        const Clock& clock = *pass.frame.clock;
        for (double done = clock.start(); done < clock.position();) {
            const Stretch stretch = breaks_.shorten({done, clock.position(), clock.position()}, clock);
            advance(stretch, pass, storage);
            done = stretch.end;
        }
        for (std::size_t i = 0; i < substances_.size(); ++i) queue(i, pass, storage);
    }

private:
    using Stretch = TableBreaks::Stretch;
    enum Output : std::size_t { diffusivity, decay, speed, fixed, source };

    struct Compiled {
        Program coefficients;
        Towards towards;
        bool is_carried;
        bool reacts;  ///< Its source changes within a tick.
    };

    Term with_trial_values(Terms& terms, Term term) const {
        return terms.rewrite(term, [&](Term original, Term rebuilt) {
            const TermNode& node = terms[original];
            const bool is_substance =
                node.op == Op::load && node.probe.quantity == Quantity::attribute &&
                node.probe.whose == Whose::own &&
                std::ranges::find(attributes_, node.probe.attribute) != attributes_.end();
            return is_substance ? terms.live(node.probe) : rebuilt;
        });
    }

    // A settled plant has to wake in any tick in which a formula might change, and in the one after.
    void forecast_changes(Terms& terms, std::span<const Term> formulas) {
        Term changes = terms.constant(0);
        for (const Term formula : formulas) {
            if (terms[formula].is_volatile)
                changes = terms.apply(Op::logical_or, changes, terms.apply(Op::not_equal, formula, formula));
        }
        if (terms[changes].is_volatile)
            dependencies_.forecast = expression_forecast(terms, changes, Span::two_ticks);
    }

    void prepare(std::size_t substance, const Frame& frame, PassState& pass, Storage& storage) const {
        const std::span<const Slot> slots = storage.medium.slots();
        const Compiled& compiled = substances_[substance];
        Network& network = storage.networks[substance];
        network.nodes.resize(slots.size());
        storage.diffusivities.resize(slots.size());
        storage.speeds.resize(compiled.is_carried ? slots.size() : 0);
        compiled.coefficients.run(frame, {slots}, pass.workspace.registers, [&](const Program::Batch& batch) {
            check(batch, slots, pass.plant);
            for (std::size_t lane = 0; lane < batch.size; ++lane) {
                const std::size_t i = batch.first + lane;
                storage.diffusivities[i] = batch[diffusivity][lane] + 0.0;
                if (compiled.is_carried) storage.speeds[i] = batch[speed][lane];
                network.nodes[i].decay = batch[decay][lane];
                network.nodes[i].fixed = batch[fixed][lane] != 0;
            }
        });
        storage.medium.connect(storage.diffusivities, storage.speeds, compiled.towards, network);
    }

    static void check(const Program::Batch& batch, std::span<const Slot> slots, const PlantState& plant) {
        for (const auto& [output, name] :
             {std::pair{diffusivity, "diffusivity"}, {decay, "decay"}, {speed, "speed"}, {fixed, "fixed"}}) {
            const std::span<const double> values = batch[output];
            const auto bad =
                std::ranges::find_if(values, [](double value) { return !(value >= 0 && value < HUGE_VAL); });
            if (bad == values.end()) continue;
            const Slot slot = slots[batch.first + static_cast<std::size_t>(bad - values.begin())];
            throw InvalidInput(fmt::format("{} must be finite and not negative, but is {} on {}", name, *bad,
                                           plant.describe(slot)));
        }
    }

    void find_sources(PassState& pass, std::span<const Slot> slots, double position, const Concentrations& u,
                      Concentrations& out) const {
        const Clock clock = pass.frame.clock->between(position, position);
        Frame frame = pass.frame;
        frame.clock = &clock;
        std::vector<LiveValues> live;
        live.reserve(attributes_.size());
        for (std::size_t i = 0; i < attributes_.size(); ++i) live.push_back({attributes_[i], u[i]});
        sources_.run(frame, {.slots = slots, .live = live}, pass.workspace.registers,
                     [&](const Program::Batch& batch) {
                         for (std::size_t i = 0; i < out.size(); ++i)
                             std::ranges::copy(batch[i],
                                               out[i].begin() + static_cast<std::ptrdiff_t>(batch.first));
                     });
    }

    // Every formula but the sources is held at its value from the stretch's end.
    void advance(const Stretch& stretch, PassState& pass, Storage& storage) const {
        const Clock& clock = *pass.frame.clock;
        const Clock at_end = clock.between(stretch.start, std::min(stretch.end, stretch.last_inside));
        Frame frame = pass.frame;
        if (!breaks_.empty()) frame.clock = &at_end;
        for (std::size_t i = 0; i < substances_.size(); ++i) prepare(i, frame, pass, storage);

        const double steps = stretch.end - stretch.start;
        const double time = clock.duration(steps);
        const auto sources = [&](double elapsed, const Concentrations& u, Concentrations& out) {
            pass.plant.world().check_abandoned();
            const double position = std::min(stretch.start + steps * (elapsed / time), stretch.last_inside);
            find_sources(pass, storage.medium.slots(), position, u, out);
        };
        storage.at_stretch_start = storage.after;
        sources(0, storage.after, storage.sources);
        const std::span<Network> networks = std::span(storage.networks).first(substances_.size());
        if (euler_ || std::ranges::none_of(
                          substances_, [](const Compiled& next) { return next.reacts || next.is_carried; })) {
            const auto step = euler_ ? &Network::step_explicitly : &Network::step_exactly;
            for (std::size_t i = 0; i < networks.size(); ++i)
                (networks[i].*step)(time, storage.sources[i], storage.after[i]);
        } else if (!storage.extrapolation.integrate(networks, sources, time, storage.after)) {
            throw InvalidInput("a source is not finite, or changes too fast to follow, in " +
                               pass.plant.describe(ground));
        }
        for (std::size_t i = 0; i < substances_.size() && !euler_; ++i) remove_rounding(i, storage);
    }

    // Restores two things that the equations guarantee: no negative values, and a closed system's amount.
    void remove_rounding(std::size_t substance, Storage& storage) const {
        if (substances_[substance].reacts) return;
        const Network& network = storage.networks[substance];
        const std::vector<double>& before = storage.at_stretch_start[substance];
        std::vector<double>& after = storage.after[substance];
        if (std::ranges::any_of(before, is_negative) ||
            std::ranges::any_of(storage.sources[substance], is_negative))
            return;
        for (double& value : after) value = std::max(value, 0.0);
        const auto is_open = [](const Network::Node& node) { return node.fixed || node.decay != 0; };
        if (std::ranges::any_of(network.nodes, is_open) ||
            !std::ranges::all_of(storage.sources[substance], is_zero))
            return;
        const long double amount = network.amount(after);
        if (amount <= 0) return;
        const auto correction = static_cast<double>(network.amount(before) / amount - 1);
        for (double& value : after) value += value * correction;
    }

    void queue(std::size_t substance, PassState& pass, const Storage& storage) const {
        const std::vector<double>& before = storage.before[substance];
        const std::vector<double>& after = storage.after[substance];
        double largest = 0;
        for (const double value : before) largest = std::max(largest, std::abs(value));
        const double least = euler_ ? 0 : noise * largest + trace;
        if (std::ranges::equal(before, after,
                               [least](double a, double b) { return std::abs(a - b) <= least; }))
            return;
        for (std::size_t i = 0; i < after.size(); ++i) {
            if (after[i] == before[i]) continue;
            pass.edits.write(attributes_[substance], storage.medium.slots()[i], after[i]);
            ++pass.agenda.fired;
        }
    }

    RuleId rule_;
    bool euler_;
    std::vector<AttributeId> attributes_;
    std::vector<Compiled> substances_;
    Program sources_;
    TableBreaks breaks_;
    Dependencies dependencies_;
};

}  // namespace

std::shared_ptr<const Rule> compile_spread(const ReactionDiffusionSettings& settings, RuleSite& site) {
    return std::make_shared<SpreadPass>(settings, site);
}

}  // namespace meristem::detail
