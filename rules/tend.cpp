#include <meristem/framework/registry.h>
#include <meristem/framework/rule_builder.h>
#include <meristem/rules/detail/schedule.h>
#include <meristem/rules/tend.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace meristem {
namespace {

TendSettings read_tending(const tending::OperationType& type, const RuleSettings& scene) {
    TendSettings settings{type.usual, scene.formula("when", true)};
    for (const tending::OperationKey& key : type.keys) {
        if (!scene.has(key.name)) continue;
        scene.check_range(key.name, key.least, key.most, key.is_whole);
        settings.formulas.emplace(key.name, scene.formula(key.name));
    }
    const auto is_given = [&](const std::string& key) { return scene.has(key); };
    if (!type.needs_one_of.empty() && std::ranges::none_of(type.needs_one_of, is_given))
        scene.reject("type", fmt::format("this needs '{}'", fmt::join(type.needs_one_of, "' or '")));
    if (std::holds_alternative<tending::Thin>(type.usual) && !scene.has("when") && !scene.has("take") &&
        !scene.has("for"))
        scene.reject("type", "this would remove every branch; say which with 'when', 'take' or 'for'");
    detail::read_schedule(scene, settings.times, settings.every);
    return settings;
}

template <std::size_t number>
class TendInScene final : public Tend {
public:
    explicit TendInScene(const RuleSettings& scene)
        : Tend(read_tending(tending::operation_types()[number], scene)) {}

    static void describe(RuleType<TendInScene>& type) {
        type.let_key();
        type.key("when", "Which limbs");
        for (const tending::OperationKey& key : tending::operation_types()[number].keys)
            type.key(key.name, key.meaning);
        detail::describe_schedule(type);
    }
};

class TendPass {
public:
    TendPass(RuleBuilder& builder, const TendSettings& settings)
        : operation_(settings.operation), tied_(builder.find_attribute("tied")) {
        const Formula due = builder.own(detail::schedule_of(settings.times, settings.every));
        std::vector formulas{builder.own(
            "due and wanted", {{"due", due}, {"wanted", builder.resolve_among(settings.when, due)}})};
        const std::vector<tending::OperationKey>& known = tending::operation_types()[operation_.index()].keys;
        for (const auto& [name, formula] : settings.formulas) {
            const auto key = std::ranges::find(known, name, &tending::OperationKey::name);
            if (key == known.end()) throw InvalidInput(fmt::format("this operation has no key '{}'", name));
            keys_.push_back(&*key);
            formulas.push_back(builder.resolve(formula));
        }
        formulas_ = builder.bind(formulas);
        builder.reads().newborn();
        builder.depends_on(formulas_);
        builder.acts_only_when(formulas.front());
    }

    void operator()(Batch& batch) const {
        auto& values = batch.scratch<Columns>();
        batch.evaluate(formulas_, batch.slots(), values);
        std::vector<Slot> limbs;
        std::vector<tending::Operation> operations;
        for (std::size_t i = 0; i < batch.slots().size(); ++i) {
            if (std::isnan(values[0][i]))
                throw InvalidInput("its condition meets a NaN on " + batch.describe(batch.slots()[i]));
            if (values[0][i] == 0) continue;
            limbs.push_back(batch.slots()[i]);
            tending::Operation& operation = operations.emplace_back(operation_);
            for (std::size_t key = 0; key < keys_.size(); ++key)
                keys_[key]->in(operation) = values[key + 1][i];
        }
        // What there is to do depends on other limbs too.
        batch.keep_awake(limbs);
        carry_out(tending::plan_work(batch, limbs, operations), batch);
    }

private:
    void carry_out(const tending::Work& work, Batch& batch) const {
        for (const auto& [slot, at] : work.cuts) batch.context(slot).cut(batch.limb(slot), at);
        for (const Slot slot : work.picked) batch.context(slot).remove_branch(batch.limb(slot));
        batch.fired(work.cuts.size() + work.picked.size());
        for (const auto& [slot, angles] : work.ties) {
            const bool is_loose = tied_ && batch.limb(slot).has("tied") && batch.get(*tied_, slot) != 1;
            if (!is_loose && angles == batch.placement(slot).angles) continue;
            batch.write(core::turn, slot, angles.turn);
            batch.write(core::pitch, slot, angles.pitch);
            batch.write(core::twist, slot, angles.twist);
            if (is_loose) batch.write(*tied_, slot, 1);
            batch.fired();
        }
    }

    tending::Operation operation_;
    std::optional<AttributeId> tied_;
    std::vector<const tending::OperationKey*>
        keys_;  ///< For the formulas after the first, which is the condition.
    BoundFormulas formulas_;
};

}  // namespace

void Tend::add_types(Registry& registry) {
    [&]<std::size_t... numbers>(std::index_sequence<numbers...>) {
        (registry.add_rule<TendInScene<numbers>>(tending::operation_types()[numbers].name), ...);
    }
    (std::make_index_sequence<std::variant_size_v<tending::Operation>>());
    for (const tending::OperationType& type : tending::operation_types()) registry.give_way(type.name);
}

std::shared_ptr<const Rule> Tend::compile(RuleBuilder& builder) const {
    return builder.finish(TendPass(builder, settings_));
}

}  // namespace meristem
