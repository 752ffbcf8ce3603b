#include <meristem/framework/rule_builder.h>

#include "support/worlds.h"

namespace meristem::test {
namespace {

using BatchRun = std::function<void(Batch&)>;
using BatchCompile = std::function<BatchRun(RuleBuilder&)>;

class GivenBatchRule final : public CompiledRule {
public:
    explicit GivenBatchRule(BatchCompile compile) : compile_(std::move(compile)) {}
    [[nodiscard]] std::shared_ptr<const Rule> compile(RuleBuilder& builder) const override {
        return builder.finish(compile_(builder));
    }

private:
    BatchCompile compile_;
};

// The species of `cell_scene`, with one more rule, named "own".
World with_batch_rule(const std::string& start, const BatchCompile& compile,
                      const WorldSettings& settings = {}, const std::string& rules = "[]") {
    Species species = Scene::parse(cell_scene(start, rules), builtin_registry()).all_species().front();
    species.add_rule("own", std::make_shared<GivenBatchRule>(compile), {"cell"});
    World world(settings);
    world.add_plant(species);
    return world;
}

TEST_CASE("a batch rule's writes are simultaneous, and give the hash of the same rule in YAML") {
    const std::string start = "{kind: cell, repeat: 1500, u: index % 7}";
    World world = with_batch_rule(start, [](RuleBuilder& builder) -> BatchRun {
        return [u = builder.attribute("u")](Batch& batch) {
            batch.for_each_chunk([&](std::span<const Slot> slots) {
                std::vector<double> below(slots.size());
                batch.read(u, Whose::parent, slots, below);
                batch.write(u, slots, below);
            });
        };
    });
    world.run_to(3);
    const std::vector<double> u = values(world, "u");
    for (std::size_t i = 0; i < u.size(); ++i)
        REQUIRE(u[i] == (i < 3 ? 0 : static_cast<double>((i - 3) % 7)));
    CHECK(world.hash() == grow_yaml(cell_scene(start, "[{set: {u: parent.u}}]"), {.ticks = 3}).hash());
}

TEST_CASE("a resolved formula has the same random numbers wherever it is used, and each copy has others") {
    World world =
        with_batch_rule("{kind: cell, repeat: 50}",
                        [](RuleBuilder& builder) -> BatchRun {
                            const Formula once = builder.resolve_for_copies("uniform(0, 1) + 10 * index");
                            const BoundFormulas both =
                                builder.bind({once, builder.own("2 * a", {{"a", once}}), "uniform(0, 1)"});
                            return [both](Batch& batch) {
                                const std::vector slots(2, batch.slots().back());
                                const std::array<std::uint32_t, 2> copies{0, 1};
                                Columns out;
                                batch.evaluate(both, slots, out, {.copies = copies});
                                CHECK(out[1] == std::vector{2 * out[0][0], 2 * out[0][1]});
                                CHECK(out[2][0] != out[0][0]);
                                CHECK(out[0][1] == Near{10.5, 0.5});
                                CHECK(out[0][1] - 10 != Near{out[0][0]});
                                batch.fired();
                            };
                        },
                        {.threads = 1});
    world.tick();
    CHECK(fired(world, "own") == 1);
}

TEST_CASE("limbs come base first or tips first, and only those that the rule covers") {
    World world = with_batch_rule(
        "{kind: cell, sprout: {kind: bud, count: 2, sprout: {kind: cell, repeat: 2}}}",
        [](RuleBuilder& /*builder*/) -> BatchRun {
            return [](Batch& batch) {
                for (const Batch::Which which : {Batch::Which::awake, Batch::Which::all}) {
                    std::vector<Slot> slots;
                    batch.list(which, Batch::Order::base_first, slots);
                    REQUIRE(slots.size() == 5);
                    for (auto slot = slots.begin(); slot != slots.end(); ++slot)
                        CHECK(std::find(slot, slots.end(), batch.parent(*slot)) == slots.end());
                    batch.list(which, Batch::Order::tips_first, slots);
                    CHECK(batch.level(slots.front()) == 4);
                    CHECK(batch.level(slots.back()) == 1);
                }
                batch.fired();
            };
        },
        {.threads = 1});
    world.tick();
    CHECK(fired(world, "own") == 1);
}

TEST_CASE(
    "a batch rule sleeps until the tick that it asks for, and changes the structure through a context") {
    const BatchCompile compile = [](RuleBuilder& builder) -> BatchRun {
        const AttributeId u = builder.attribute("u");
        builder.depends_on(u);
        return [u](Batch& batch) {
            for (const Slot slot : batch.slots()) {
                const auto due = static_cast<Tick>(batch.get(u, slot));
                if (due > batch.tick()) batch.wake_at(slot, due);
                if (due == batch.tick())
                    batch.context(slot).sprout(batch.limb(slot), {.kind = "bud", .lateral = true});
            }
        };
    };
    const std::string start = "{kind: cell, repeat: 3, u: 10 + 10 * index}";
    World world = with_batch_rule(start, compile);
    std::size_t visited = 0;
    for (Tick tick = 1; tick <= 40; ++tick) {
        world.tick();
        visited += world.last_tick().visited;
        CHECK(count(world, "bud") == static_cast<std::size_t>(std::min<Tick>(tick / 10, 3)));
    }
    CHECK(visited == 3 + 3);
    World awake = with_batch_rule(start, compile, {.sleep = false});
    awake.run_to(40);
    CHECK(awake.hash() == world.hash());
}

TEST_CASE("a formula of the clock keeps a batch rule awake, unless the rule says when it acts") {
    for (const bool promises : {false, true}) {
        World world = with_batch_rule("{kind: cell}", [promises](RuleBuilder& builder) -> BatchRun {
            const Formula when = builder.resolve("age == 20");
            const BoundFormulas bound = builder.bind({when});
            builder.depends_on(bound);
            if (promises) builder.acts_only_when(when);
            return [bound](Batch& batch) {
                batch.fired(batch.evaluate(bound, batch.slots().front()) != 0 ? 1 : 0);
            };
        });
        world.run_to(30);
        CHECK(fired(world, "own") == 1);
        CHECK(world.last_tick().visited == (promises ? 0 : 1));
    }
}

TEST_CASE("a batch rule's mistakes are errors that name the rule") {
    const auto failure = [](const BatchCompile& compile) {
        return error_of([&] { with_batch_rule("{kind: cell, repeat: 20}", compile).tick(); });
    };
    CHECK(failure([](RuleBuilder& builder) -> BatchRun {
              std::ignore = builder.attribute("lenght");
              return {};
          }) == Mentions{"did you mean 'length'"});
    CHECK(failure([](RuleBuilder& /*builder*/) -> BatchRun {
              return [](Batch& batch) { batch.write(core::length, batch.slots(), std::vector(20, -1.0)); };
          }) ==
          Mentions{"rule 'own' in tick 1: length must not be negative, but would be -1 on limb 1 (cell)"});
    CHECK(failure([](RuleBuilder& /*builder*/) -> BatchRun {
              return [](Batch& batch) { batch.write(core::length, batch.slots(), std::vector(19, 1.0)); };
          }) == Mentions{"fewer values than limbs"});
    CHECK(failure([](RuleBuilder& builder) -> BatchRun {
              return [bound = builder.bind({builder.input(0)})](Batch& batch) {
                  batch.evaluate(bound, batch.slots(), batch.scratch<Columns>());
              };
          }) == Mentions{"a value of each input"});

    std::optional<Formula> kept;
    const BatchCompile keeps_a_formula = [&kept](RuleBuilder& builder) -> BatchRun {
        kept = builder.resolve(kept.value_or("length"));
        return [](Batch& /*batch*/) {};
    };
    CHECK(failure(keeps_a_formula) == "no error");
    CHECK(failure(keeps_a_formula) == Mentions{"resolved for another rule or species"});
}

class Ripple final : public Limb {
public:
    double height = 0.0;
    static void describe(Kind<Ripple>& kind) { kind.attribute("height", &Ripple::height); }
};

// It writes to limbs that the pass has already finished with.
class RaiseParent final : public RuleFor<Ripple> {
public:
    [[nodiscard]] bool applies(const Ripple& /*limb*/, const Context& /*context*/) const override {
        return true;
    }
    void apply(Ripple& limb, Context& context) const override {
        limb.height += 1;
        limb.scale_length(2);
        if (limb.parent() != nullptr) static_cast<Ripple&>(context.edit(*limb.parent())).height += 10;
    }
};

TEST_CASE("all that a RuleFor writes, over many limbs, reaches later rules and the change set") {
    Registry registry = builtin_registry();
    registry.add_kind<Ripple>("ripple");
    registry.add_rule<RaiseParent>("raise");
    World world = Scene::parse(R"(
species:
  s:
    start: {kind: ripple, repeat: 1000, length: 1}
    rules: [{type: raise}, {set: {radius: height + length}}]
)",
                               registry)
                      .create_world();
    world.run_to(2);
    std::vector<double> expected(1000, 22 + 4);
    expected.back() = 2 + 4;
    CHECK(values(world, "radius") == expected);
    CHECK(world.changes().front().moved().size() == 1000);
    CHECK(limbs(world).back()->tip().y == 4000);
}

}  // namespace
}  // namespace meristem::test
