#pragma once

#include <meristem/framework/rule.h>
#include <meristem/framework/rule_type.h>

// The five rules of Andrew Davison's paper on incremental rules, from which Meristem began. Each is a
// condition and an action on one limb, and is as short as a rule class of your own will be. The scene
// `davison-classes` uses them. A limb that has leaves no longer grows or forks.
namespace meristem {

/// Multiplies a limb's length until it reaches a limit.
class Lengthen final : public RuleFor<Limb> {
public:
    double factor = 1.1;
    double limit = 1.0;

    static void describe(RuleType<Lengthen>& type);
    void declare(Reads& reads) const override;
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override;
    void apply(Limb& limb, Context& context) const override;
};

/// Multiplies a limb's radius until it passes `limit - narrowing * level`, so that higher limbs stay thinner.
class Thicken final : public RuleFor<Limb> {
public:
    double factor = 1.05;
    double limit = 0.25;
    double narrowing = 0.05;

    static void describe(RuleType<Thicken>& type);
    void declare(Reads& reads) const override;
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override;
    void apply(Limb& limb, Context& context) const override;
};

/// Gives a limb up to two children of its own kind, in the tick in which it reaches an age. They lean apart.
class Spawn final : public RuleFor<Limb> {
public:
    double age = 5.0;
    double chance = 0.85;  ///< Of each child.
    double min_angle = 10.0;
    double max_angle = 30.0;
    int max_level = 10;
    int limb_cap = 256;  ///< No limb forks once the whole world has more limbs than this.

    static void describe(RuleType<Spawn>& type);
    void declare(Reads& reads) const override;
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override;
    void apply(Limb& limb, Context& context) const override;
};

/// Takes a limb from the green of a shoot at birth to the brown of bark at an age.
class ChangeColour final : public RuleFor<Limb> {
public:
    double age = 50.0;
    Colour from = colours::shoot_green;
    Colour to = colours::bark;

    static void describe(RuleType<ChangeColour>& type);
    void declare(Reads& reads) const override;
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override;
    void apply(Limb& limb, Context& context) const override;
};

/// Gives leaves to a bare twig that is past an age and has no children, with a chance in each tick.
class ComeIntoLeaf final : public RuleFor<Limb> {
public:
    double age = 5.0;
    double chance = 0.08;
    int min_level = 4;
    int leaves = 9;

    static void describe(RuleType<ComeIntoLeaf>& type);
    void declare(Reads& reads) const override;
    [[nodiscard]] bool applies(const Limb& limb, const Context& context) const override;
    void apply(Limb& limb, Context& context) const override;
};

}  // namespace meristem
