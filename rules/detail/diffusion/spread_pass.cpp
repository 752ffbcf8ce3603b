#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/diffusion/extrapolation.h>
#include <meristem/rules/detail/diffusion/medium.h>
#include <meristem/rules/detail/diffusion/spread_pass.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
    Columns coefficients;
};

bool is_zero(double value) {
    return value == 0;
}

bool is_negative(double value) {
    return value < 0;
}

class SpreadPass {
public:
    SpreadPass(const ReactionDiffusionSettings& settings, RuleBuilder& builder) : euler_(settings.euler) {
        if (settings.substances.empty()) throw InvalidInput("this does nothing; it needs a substance");
        for (const Substance& substance : settings.substances)
            attributes_.push_back(builder.attribute(substance.attribute));
        std::vector<Formula> all{builder.value_of(core::length), builder.value_of(core::radius)};
        std::vector<Formula> sources;
        for (const Substance& substance : settings.substances) {
            const AttributeId attribute = attributes_[substances_.size()];
            const std::array outputs{builder.resolve(substance.diffusivity), builder.resolve(substance.decay),
                                     builder.resolve(substance.speed),       builder.resolve(substance.fixed),
                                     builder.resolve(substance.source),      builder.value_of(attribute)};
            all.insert(all.end(), outputs.begin(), outputs.end());
            if (substance.dilute) builder.dilute_by_growth(attribute, outputs[fixed]);
            sources.push_back(builder.with_inputs(outputs[source], attributes_));
            substances_.push_back({builder.bind(std::span(outputs).first(source)), substance.towards,
                                   builder.constant(outputs[speed]) != 0.0,
                                   builder.changes_within_tick(sources.back())});
        }
        sources_ = builder.bind(sources);
        all_ = builder.bind(all);
        builder.rests_until_changed(all_);
        builder.reads().newborn().kind(Whose::parent).kind(Whose::children);
        if (!euler_) builder.run_in_continuous_time();
    }

    void operator()(Batch& batch) const {
        auto& storage = batch.scratch<Storage>();
        storage.medium.survey(batch);
        storage.networks.resize(std::max(storage.networks.size(), substances_.size()));
        storage.before.resize(substances_.size());
        for (std::size_t i = 0; i < substances_.size(); ++i) {
            storage.before[i].resize(storage.medium.slots().size());
            batch.read(attributes_[i], Whose::own, storage.medium.slots(), storage.before[i]);
        }
        storage.after = storage.sources = storage.before;
        for (const TickPart& stretch :
             euler_ ? std::vector{batch.whole_tick()} : batch.tick_between_rows(all_))
            advance(stretch, batch, storage);
        for (std::size_t i = 0; i < substances_.size(); ++i) queue(i, batch, storage);
    }

private:
    enum Output : std::size_t { diffusivity, decay, speed, fixed, source };

    struct Compiled {
        BoundFormulas coefficients;
        Towards towards;
        bool is_carried;
        bool reacts;  ///< Its source changes within a tick.
    };

    void prepare(std::size_t substance, const Trial& trial, const Batch& batch, Storage& storage) const {
        const std::span<const Slot> slots = storage.medium.slots();
        const Compiled& compiled = substances_[substance];
        Columns& values = storage.coefficients;
        batch.evaluate(compiled.coefficients, slots, values, trial);
        check(values, slots, batch);
        Network& network = storage.networks[substance];
        network.nodes.resize(slots.size());
        for (std::size_t i = 0; i < slots.size(); ++i) {
            values[diffusivity][i] += 0.0;  // It is divided by, so -0 must become 0.
            network.nodes[i].decay = values[decay][i];
            network.nodes[i].fixed = values[fixed][i] != 0;
        }
        if (!compiled.is_carried) values[speed].clear();
        storage.medium.connect(values[diffusivity], values[speed], compiled.towards, network);
    }

    static void check(const Columns& coefficients, std::span<const Slot> slots, const Batch& batch) {
        for (const auto& [output, name] :
             {std::pair{diffusivity, "diffusivity"}, {decay, "decay"}, {speed, "speed"}, {fixed, "fixed"}}) {
            const std::vector<double>& values = coefficients[output];
            const auto bad =
                std::ranges::find_if(values, [](double value) { return !(value >= 0 && value < HUGE_VAL); });
            if (bad == values.end()) continue;
            throw InvalidInput(
                fmt::format("{} must be finite and not negative, but is {} on {}", name, *bad,
                            batch.describe(slots[static_cast<std::size_t>(bad - values.begin())])));
        }
    }

    // Every formula but the sources is held at its value from the stretch's end.
    void advance(const TickPart& stretch, const Batch& batch, Storage& storage) const {
        const Trial at_end{.during = std::pair(stretch.start, std::min(stretch.end, stretch.last_inside))};
        for (std::size_t i = 0; i < substances_.size(); ++i) prepare(i, at_end, batch, storage);

        const double steps = stretch.end - stretch.start;
        const double time = batch.duration(steps);
        const auto sources = [&](double elapsed, const Concentrations& u, Concentrations& out) {
            batch.check_abandoned();
            const double position = std::min(stretch.start + steps * (elapsed / time), stretch.last_inside);
            batch.evaluate(sources_, storage.medium.slots(), out,
                           {.inputs = u, .during = std::pair(position, position)});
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
                               batch.describe(ground));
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

    void queue(std::size_t substance, Batch& batch, const Storage& storage) const {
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
            batch.write(attributes_[substance], storage.medium.slots()[i], after[i]);
            batch.fired();
        }
    }

    bool euler_;
    std::vector<AttributeId> attributes_;
    std::vector<Compiled> substances_;
    BoundFormulas sources_;
    BoundFormulas all_;
};

}  // namespace

std::shared_ptr<const Rule> compile_spread(const ReactionDiffusionSettings& settings, RuleBuilder& builder) {
    return builder.finish(SpreadPass(settings, builder));
}

}  // namespace meristem::detail
