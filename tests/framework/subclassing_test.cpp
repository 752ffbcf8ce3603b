#include <meristem/framework/limb_table.h>

#include "support/worlds.h"

#include <sstream>

namespace meristem::test {
namespace {

class Thorn : public Limb {
public:
    double hardness = 0.0;
    int barbs = 2;

    static void describe(Kind<Thorn>& kind) {
        kind.attribute("hardness", &Thorn::hardness);
        kind.attribute("barbs", &Thorn::barbs, {.affects = Affects::nothing});
    }
};

class Spike final : public Thorn {
public:
    Spike() { barbs = 7; }
};

class Harden final : public RuleFor<Thorn> {
public:
    double step = 0.25;
    bool declares = false;

    static void describe(RuleType<Harden>& type) {
        type.setting("step", &Harden::step);
        type.setting("declares", &Harden::declares);
    }
    void declare(Reads& reads) const override {
        if (declares) reads.attribute("hardness").structure().age_reaching(10);
    }
    [[nodiscard]] bool applies(const Thorn& thorn, const Context& /*context*/) const override {
        return thorn.level() > 2 && thorn.age() > 10 && thorn.hardness < 1.0;
    }
    void apply(Thorn& thorn, Context& /*context*/) const override { thorn.hardness += step; }
};

// A rule from two functions.
class Custom final : public RuleFor<Limb> {
public:
    using Condition = std::function<bool(const Limb&, const Context&)>;
    using Action = std::function<void(Limb&, Context&)>;

    Custom(
        Condition condition, Action action, std::function<void(Reads&)> reads = [](Reads&) {})
        : condition_(std::move(condition)), action_(std::move(action)), reads_(std::move(reads)) {}

    void declare(Reads& reads) const override { reads_(reads); }
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override {
        return condition_(limb, context);
    }
    void apply(Limb& limb, Context& context) const override { action_(limb, context); }

private:
    Condition condition_;
    Action action_;
    std::function<void(Reads&)> reads_;
};

Registry thorny_registry() {
    Registry registry = builtin_registry();
    registry.add_kind<Thorn>("thorn");
    registry.add_kind<Spike>("spike");
    registry.add_rule<Harden>("harden");
    return registry;
}

World bramble(const std::string& rules) {
    const std::string start =
        "species: {bramble: {start: {kind: stem, sprout: {kind: thorn, repeat: 2, sprout: {kind: spike}}}, "
        "rules: ";
    return Scene::parse(start + rules + "}}", thorny_registry()).create_world();
}

TEST_CASE("one declaration serves C++, expressions, the table and the hash") {
    World world = bramble(
        "[{type: harden, step: 0.5}, {for: thorn, set: {radius: hardness + 1, barbs: barbs + 0.6 * (tick == "
        "1)}}]");
    world.run_to(11);
    CHECK(values(world, "hardness", "thorn") == std::vector{0.0, 0.5});
    CHECK(values(world, "radius", "thorn") == std::vector{1.0, 1.5});
    const auto& spike = dynamic_cast<const Spike&>(*limbs(world).back());
    CHECK(spike.is("thorn"));
    CHECK(spike.barbs == 8);

    std::ostringstream table;
    write_limb_table(world, table);
    CHECK(table.str() == Mentions{",barbs,"});
    const std::uint64_t before = world.hash();
    dynamic_cast<Thorn&>(first_plant(world).edit(spike.id())).hardness = 3;
    CHECK(world.hash() != before);
    world.tick();
    CHECK(spike.radius() == 4);
}

TEST_CASE("a C++ rule is tried every tick, unless it declares what it reads") {
    World polling = bramble("[{type: harden}]");
    World sleeping = bramble("[{type: harden, declares: true}]");
    for (int tick = 1; tick <= 30; ++tick) {
        polling.tick();
        sleeping.tick();
        REQUIRE(sleeping.hash() == polling.hash());
        CHECK(polling.last_tick().visited == 3);
        if ((tick > 1 && tick < 10) || tick > 15) CHECK(sleeping.last_tick().visited == 0);
    }
    CHECK(fired(sleeping, "rule 1") == 2 * 4);
}

TEST_CASE("classes are checked where they are named") {
    CHECK(error_of([] { bramble("[{type: harden, stepp: 1}]"); }) ==
          Mentions{"unknown key 'stepp' in a rule; did you mean 'step'?"});
    CHECK(error_of([] { bramble("[{type: harden, for: leaf}]"); }) ==
          Mentions{"another class than kind 'leaf'"});
    CHECK(error_of([] { thorny_registry().add_rule<Harden>("harden"); }) == Mentions{"already registered"});
    Registry backwards;
    backwards.add_kind<Spike>("spike");
    CHECK(error_of([&] { backwards.add_kind<Thorn>("thorn"); }) == Mentions{"bases first"});
}

TEST_CASE("the orchard written in C++ has the hash of the one in YAML") {
    Species sapling(builtin_registry(), "sapling");
    sapling.add_kind({"branch", "stem", {{"length", 0.5}}, {{"vigour", 1}}})
        .set_start({.kind = "branch"})
        .set_parameter("max_level", 6);
    sapling.add_rule("lengthen", std::make_shared<Custom>(
                                     [](const Limb& limb, const Context&) { return limb.length() < 1; },
                                     [](Limb& limb, Context&) { limb.scale_length(1.1); }));
    sapling.add_rule("thicken", std::make_shared<Custom>(
                                    [](const Limb& limb, const Context&) {
                                        return limb.radius() <= 0.25 - 0.05 * limb.level();
                                    },
                                    [](Limb& limb, Context&) { limb.scale_radius(1.05); }));
    const auto fork = [](Limb& limb, Context& context) {
        context.sprout(limb, {.kind = "branch",
                              .angles = Angles{90, 20},
                              .lateral = true,
                              .attributes = {{"vigour", limb.get("vigour") / 2}}});
        context.sprout(limb, {.kind = "branch", .angles = Angles{90, -20}});
    };
    sapling.add_rule("fork", std::make_shared<Custom>(
                                 [](const Limb& limb, const Context& context) {
                                     return limb.age() == 6 && limb.level() < context.parameter("max_level");
                                 },
                                 fork, [](Reads& reads) { reads.age_reaching(6).structure(); }));
    World world;
    world.add_plant(sapling);
    world.run_to(200);
    CHECK(world.limb_count() == 63);
    CHECK(world.hash() == grow_shipped("orchard", {.set = {{"trees", "1"}, {"max_level", "6"}}}).hash());
}

TEST_CASE("every structural edit means the same in C++ and in YAML") {
    const std::vector<std::pair<std::string, Custom::Action>> edits{
        {"split: 0.3", [](Limb& limb, Context& context) { context.split(limb, 0.3); }},
        {"insert: {kind: bud}", [](Limb& limb, Context& context) { context.insert(limb, {.kind = "bud"}); }},
        {"become: leaf", [](Limb& limb, Context& context) { context.become(limb, "leaf"); }},
        {"remove: limb", [](Limb& limb, Context& context) { context.remove_limb(limb); }},
        {"remove: branch", [](Limb& limb, Context& context) { context.remove_branch(limb); }}};
    const std::string start = "{kind: cell, repeat: 6, turn: 10}";
    const Custom::Condition on_even_levels = [](const Limb& limb, const Context&) {
        return limb.level() % 2 == 0;
    };
    for (const auto& edit : edits) {
        CAPTURE(edit.first);
        Species species = Scene::parse(cell_scene(start, "[]"), builtin_registry()).species("test");
        World world;
        world.add_plant(species.add_rule("edit", std::make_shared<Custom>(on_even_levels, edit.second)));
        world.tick();
        CHECK(world.hash() ==
              grow_yaml(cell_scene(start, "[{when: level % 2 == 0, " + edit.first + "}]"), {.ticks = 1})
                  .hash());
        CHECK(world.hash() != grow_yaml(cell_scene(start, "[]"), {.ticks = 1}).hash());
    }
}

TEST_CASE("C++ conditions all see the state from before the pass") {
    Species species =
        Scene::parse(cell_scene("{kind: cell, repeat: 5, u: index == 0}", "[]"), builtin_registry())
            .species("test");
    species.add_rule("pass on",
                     std::make_shared<Custom>(
                         [](const Limb& limb, const Context&) {
                             return limb.parent() != nullptr && limb.parent()->get("u") > limb.get("u");
                         },
                         [](Limb& limb, Context&) { limb.set("u", 1); },
                         [](Reads& reads) { reads.attribute("u").attribute("u", Whose::parent); }));
    World world;
    world.add_plant(species);
    world.run_to(2);
    CHECK(values(world, "u") == std::vector<double>{1, 1, 1, 0, 0});
}

TEST_CASE("a C++ rule that draws or reads the world's total never oversleeps") {
    const auto grow = [](bool sleep) {
        const auto rule = std::make_shared<Custom>(
            [](const Limb&, const Context& context) {
                return context.world_limbs() < 40 && context.chance(0.2);
            },
            [](Limb& limb, Context& context) {
                context.sprout(limb, {.kind = "stem", .length = context.uniform(1, 2)});
            },
            [](Reads& reads) { reads.world_totals(); });
        World world({.sleep = sleep});
        const Species species = bare_stem().add_rule("sprout", rule);
        world.add_plant(species);
        Plant& second = world.add_plant(species);
        world.run_to(60);
        CHECK(world.limb_count() == 40);
        CHECK((world.last_tick().visited == 0) == sleep);
        second.remove_branch(second.root()->id());
        world.run_to(120);
        CHECK(world.limb_count() == 40);
        return world.hash();
    };
    CHECK(grow(true) == grow(false));
}

}  // namespace
}  // namespace meristem::test
