#include <meristem/rules/basic.h>

namespace meristem {

void Lengthen::describe(RuleType<Lengthen>& type) {
    type.setting("factor", &Lengthen::factor, "What the length is multiplied by in each tick", 0);
    type.setting("limit", &Lengthen::limit, "A limb of this length stops", 0);
}

void Lengthen::declare(Reads& reads) const {
    reads.attribute("length").attribute("leaves");
}

bool Lengthen::applies(const Limb& limb, const Context& /*context*/) const {
    return limb.length() < limit && !limb.has_leaves();
}

void Lengthen::apply(Limb& limb, Context& /*context*/) const {
    limb.scale_length(factor);
}

void Thicken::describe(RuleType<Thicken>& type) {
    type.setting("factor", &Thicken::factor, "What the radius is multiplied by in each tick", 0);
    type.setting("limit", &Thicken::limit, "The radius beyond which a limb stops, at level 0", 0);
    type.setting("narrowing", &Thicken::narrowing, "How much that limit falls with each level");
}

void Thicken::declare(Reads& reads) const {
    reads.attribute("radius").attribute("leaves").structure();
}

bool Thicken::applies(const Limb& limb, const Context& /*context*/) const {
    return limb.radius() <= limit - narrowing * limb.level() && !limb.has_leaves();
}

void Thicken::apply(Limb& limb, Context& /*context*/) const {
    limb.scale_radius(factor);
}

void Spawn::describe(RuleType<Spawn>& type) {
    type.setting("age", &Spawn::age, "The age at which a limb forks", 0);
    type.setting("chance", &Spawn::chance, "Of each of the two children", 0, 1);
    type.setting("min_angle", &Spawn::min_angle, "The least that a child leans, in degrees");
    type.setting("max_angle", &Spawn::max_angle, "The most that a child leans, in degrees");
    type.setting("max_level", &Spawn::max_level, "Limbs at this level do not fork", 1);
    type.setting("limb_cap", &Spawn::limb_cap, "No limb forks once the world has more limbs than this", 0);
}

void Spawn::declare(Reads& reads) const {
    reads.age_reaching(age).attribute("leaves").structure().world_totals();
}

// Counted in ticks, with a margin, so that rounding can make a limb neither miss its age nor reach it twice.
bool Spawn::applies(const Limb& limb, const Context& context) const {
    const double ticks_past = (limb.age() - age) / context.dt() + 1e-9;
    return ticks_past >= 0 && ticks_past < 1 && limb.level() < max_level && !limb.has_leaves() &&
           context.world_limbs() <= static_cast<std::size_t>(limb_cap);
}

void Spawn::apply(Limb& limb, Context& context) const {
    for (const double side : {1, -1}) {
        if (!context.chance(chance)) continue;
        const double lean = side * context.uniform(min_angle, max_angle);
        const Angles angles = context.chance(0.5) ? Angles{.turn = lean} : Angles{.pitch = lean};
        context.sprout(limb, {.kind = limb.kind(), .angles = angles, .lateral = side > 0});
    }
}

void ChangeColour::describe(RuleType<ChangeColour>& type) {
    type.setting("age", &ChangeColour::age, "The age at which a limb is fully brown", 0);
}

// A limb on which a rule fires is tried again in the next tick, so this one sleeps only once it is done.
void ChangeColour::declare(Reads& reads) const {
    reads.attribute("colour");
}

bool ChangeColour::applies(const Limb& limb, const Context& /*context*/) const {
    return limb.age() < age || limb.colour() != to;
}

void ChangeColour::apply(Limb& limb, Context& /*context*/) const {
    limb.set_colour(limb.age() < age ? mix(from, to, limb.age() / age) : to);
}

void ComeIntoLeaf::describe(RuleType<ComeIntoLeaf>& type) {
    type.setting("age", &ComeIntoLeaf::age, "Only limbs older than this gain leaves", 0);
    type.setting("chance", &ComeIntoLeaf::chance, "That a bare twig gains them, in each tick", 0, 1);
    type.setting("min_level", &ComeIntoLeaf::min_level, "Lower limbs stay bare", 1);
    type.setting("leaves", &ComeIntoLeaf::leaves, "How many it gains", 1);
}

void ComeIntoLeaf::declare(Reads& reads) const {
    reads.age_reaching(age).attribute("leaves").structure();
}

// The draw comes last: a limb that has drawn a number stays awake for the next.
bool ComeIntoLeaf::applies(const Limb& limb, const Context& context) const {
    return limb.age() > age && limb.child_count() == 0 && limb.level() >= min_level && !limb.has_leaves() &&
           context.chance(chance);
}

void ComeIntoLeaf::apply(Limb& limb, Context& /*context*/) const {
    limb.add_leaves(leaves);
}

}  // namespace meristem
