#include <meristem/framework/level_sweep.h>
#include <meristem/rules/resources.h>

#include <fmt/format.h>

#include <algorithm>

namespace meristem {
namespace {

// A rule type's own formulas, each of which can read those before it by name.
class NamedFormulas {
public:
    explicit NamedFormulas(RuleBuilder& builder) : builder_(builder) {}

    [[nodiscard]] Formula term(const std::string& text) { return builder_.own(text, names_); }
    void define(const std::string& name, const std::string& text) { take(name, term(text)); }

    /// For a user's formula. It can read the names in `offered`.
    void take(const std::string& name, const Formula& formula,
              std::initializer_list<const char*> offered = {}) {
        FormulaNames visible;
        for (const char* other : offered) visible.emplace_back(other, term(other));
        names_.emplace_back(name, builder_.resolve(formula, visible));
    }

    /// Refuses formulas that are known to fail the test before any limb is seen.
    void require(const std::string& test, const std::string& complaint) {
        if (builder_.constant(term(test)) == 0.0) throw InvalidInput(complaint);
    }

    /// Makes NAME, parent_NAME, next_NAME and sum_NAME read the attribute.
    AttributeId name(const std::string& name, AttributeId attribute) {
        for (const auto& [prefix, whose] : {std::pair{"", Whose::own},
                                            {"parent_", Whose::parent},
                                            {"next_", Whose::next},
                                            {"sum_", Whose::children}}) {
            take(prefix + name, builder_.value_of(attribute, whose));
        }
        return attribute;
    }

    AttributeId keep(const std::string& purpose) { return name(purpose, builder_.hidden_attribute(purpose)); }

private:
    RuleBuilder& builder_;
    FormulaNames names_;
};

}  // namespace

void Allocate::describe(RuleType<Allocate>& type) {
    type.let_key();
    type.key("flux", "The attribute that gets what reaches each limb");
    type.key("demand", "A limb's own demand");
    type.key("supply", "What enters at the base");
    type.key("straight_share", "How far forks favour the straight child");
    type.key("method", "borchert_honda or weighted");
    type.key("max_idle", "Ticks at or below the threshold after which a limb has no demand");
    type.key("threshold", "The flux at or below which a limb is idle");
}

Allocate::Allocate(const RuleSettings& settings)
    : settings_{.flux = settings.attribute("flux"),
                .demand = settings.formula("demand", AllocateSettings{}.demand),
                .supply = settings.formula("supply", 1),
                .straight_share = settings.formula("straight_share", AllocateSettings{}.straight_share),
                .method = static_cast<Allocation>(
                    settings.has("method") ? settings.choice("method", {"borchert_honda", "weighted"}) : 0),
                .max_idle = settings.formula("max_idle", 0),
                .threshold = settings.formula("threshold", 0)} {}

std::shared_ptr<const Rule> Allocate::compile(RuleBuilder& builder) const {
    NamedFormulas formulas(builder);
    const AttributeId flux = formulas.name("flux", builder.attribute(settings_.flux));
    const AttributeId total = formulas.keep("total_demand");
    const AttributeId straight = formulas.keep("straight");
    const AttributeId borne = formulas.keep("borne");
    const AttributeId idle = formulas.keep("idle");
    formulas.take("other_demand", builder.value_of(total, Whose::siblings));
    formulas.take("stated_demand", settings_.demand);
    formulas.take("supply", settings_.supply, {"total_demand", "other_demand"});
    formulas.take("share", settings_.straight_share);
    formulas.take("max_idle", settings_.max_idle);
    formulas.take("threshold", settings_.threshold);
    formulas.take("has_source", builder.is_covered(Whose::parent));
    formulas.require("share >= 0 and share <= 1", "straight_share must be from 0 to 1");
    builder.check_can_hold(formulas.term("stated_demand"));

    formulas.define("is_spent", "max_idle > 0 and idle >= max_idle");
    formulas.define("demand", "if(is_spent, 0, max(stated_demand, 0))");
    formulas.define("s", "parent_straight");
    formulas.define("l", "max(parent_borne - s, 0)");
    formulas.define("to_laterals", settings_.method == Allocation::weighted
                                       ? "(1 - share) * l / (share * s + (1 - share) * l)"
                                       : "min(1, (1 - share) * l / s)");
    // A parent with a demand of its own keeps its part.
    formulas.define("passed_on", "parent_flux * parent_borne / parent_total_demand");
    formulas.define(
        "portion",
        "if(lateral, if(s > 0, to_laterals, 1) * total_demand / l, if(l > 0, 1 - to_laterals, 1))");
    formulas.define(
        "reaching",
        "if(has_source, if(total_demand > 0 and (l > 0 or not lateral), passed_on * portion, 0), supply)");
    const SweepStage gather{Towards::base,
                            {{total, formulas.term("demand + sum_total_demand")},
                             {straight, formulas.term("next_total_demand")},
                             {borne, formulas.term("sum_total_demand")}}};
    const SweepStage share{Towards::tips,
                           {{flux, formulas.term("reaching")},
                            {idle, formulas.term("if(is_spent, idle, if(max_idle > 0 and demand > 0 and "
                                                 "reaching <= threshold, idle + 1, 0))")}}};
    return compile_sweeps(builder, {gather, share});
}

void PipeModel::describe(RuleType<PipeModel>& type) {
    type.let_key();
    type.key("tip_radius", "The radius of a limb that bears nothing");
    type.key("exponent", "From 2 to 3 in trees");
}

PipeModel::PipeModel(const RuleSettings& settings)
    : settings_{settings.formula("tip_radius", PipeModelSettings{}.tip_radius),
                settings.formula("exponent", PipeModelSettings{}.exponent)} {}

std::shared_ptr<const Rule> PipeModel::compile(RuleBuilder& builder) const {
    NamedFormulas formulas(builder);
    const AttributeId pipes = formulas.keep("pipes");
    formulas.take("tip_radius", settings_.tip_radius);
    formulas.take("exponent", settings_.exponent);
    formulas.require("exponent > 0", "exponent must be positive");
    formulas.require("tip_radius >= 0", "tip_radius must not be negative");
    // `pipes` is the radius to the power of the exponent that it was last worked out with. `excess` is what
    // that lacks of the radius to the power of the parent's exponent.
    const std::optional<double> constant = builder.constant(formulas.term("exponent"));
    const AttributeId used = formulas.name("used", builder.hidden_setting("exponent", constant.value_or(0)));
    const AttributeId excess = formulas.keep("excess");
    formulas.define("kept", "pipes ^ if(used > 0, exponent / used, 1)");
    formulas.define("needed", constant ? "max(kept, sum_pipes, tip_radius ^ exponent)"
                                       : "max(kept, sum_pipes + sum_excess, tip_radius ^ exponent)");
    formulas.define("girth", "needed ^ (1 / exponent)");
    SweepStage stage{Towards::base,
                     {{pipes, formulas.term("needed")},
                      {core::radius, formulas.term("girth")},
                      {used, formulas.term("exponent")}}};
    if (const auto stem = builder.find_attribute("taper")) {
        formulas.name("own_taper", *stem);
        formulas.take("thickest", builder.largest_of(pipes, Whose::children));
        formulas.take("widest", builder.largest_of(core::radius, Whose::children));
        formulas.define("narrowing", "(thickest / needed) ^ (1 / exponent)");
        if (!constant) formulas.define("narrowing", "if(sum_excess == 0, narrowing, min(widest / girth, 1))");
        // A kind without the attribute reads it as 0, and must be left so.
        stage.assignments.emplace_back(
            *stem, formulas.term("if(own_taper > 0 and thickest > 0, max(narrowing, 0.5), own_taper)"));
    }
    if (constant) return compile_sweeps(builder, {stage});
    stage.assignments.emplace_back(
        excess, formulas.term("needed ^ if(parent_used > 0, parent_used / exponent, 1) - needed"));
    const SweepStage convert{Towards::tips,
                             {{pipes, formulas.term("kept")}, {used, formulas.term("exponent")}}};
    return compile_sweeps(builder, {convert, stage});
}

void Wilt::describe(RuleType<Wilt>& type) {
    type.let_key();
    type.key("alive", "What keeps the limbs below it fresh");
    type.key("duration", "The time that wilting takes");
    type.key("attribute", "One to go from 0 to 1 as the limb wilts");
}

Wilt::Wilt(const RuleSettings& settings)
    : settings_{settings.formula("alive", WiltSettings{}.alive),
                settings.formula("duration", WiltSettings{}.duration),
                settings.has("attribute") ? settings.attribute("attribute") : ""} {}

std::shared_ptr<const Rule> Wilt::compile(RuleBuilder& builder) const {
    constexpr std::array straw{0.66, 0.55, 0.30};
    NamedFormulas formulas(builder);
    const AttributeId fresh = formulas.keep("fresh");
    const AttributeId wilted = settings_.attribute.empty()
                                   ? formulas.keep("wilted")
                                   : formulas.name("wilted", builder.attribute(settings_.attribute));
    formulas.take("alive", settings_.alive);
    formulas.take("duration", settings_.duration);
    formulas.require("duration >= 0", "duration must not be negative");
    builder.check_can_hold(formulas.term("alive"));
    formulas.define("is_fresh", "alive or sum_fresh > 0");
    formulas.define("progress", "if(is_fresh, wilted, min(wilted + dt / duration, 1))");
    formulas.define("advance", "if(progress > wilted, (progress - wilted) / (1 - wilted), 0)");
    SweepStage stage{Towards::base,
                     {{fresh, formulas.term("is_fresh")},
                      {wilted, formulas.term("progress")},
                      {core::leaf_size, formulas.term("leaf_size * 0.6 ^ max(progress - wilted, 0)")}}};
    for (const ColourIds& colour : {core::colour, core::leaf_colour}) {
        for (std::size_t channel = 0; channel < colour.size(); ++channel) {
            formulas.name("channel", colour[channel]);
            stage.assignments.emplace_back(
                colour[channel], formulas.term(fmt::format("mix(channel, {}, advance)", straw[channel])));
        }
    }
    return compile_sweeps(builder, {stage});
}

}  // namespace meristem
