#include <meristem/viewer/detail/axes.h>
#include <meristem/viewer/detail/shared_shading.h>

#include <algorithm>

namespace meristem::detail {
namespace {

constexpr Slot no_limb{};
/// How many limbs to either side thick wood is smoothed over, and a collar can reach.
constexpr int limbs_in_reach = 4;

osg::Vec3 of_length_one(osg::Vec3 vector) {
    vector.normalize();
    return vector;
}

}  // namespace

void link(PicturedLimbs& limbs, Slot slot, Slot parent) {
    PicturedLimb& limb = limbs[slot];
    limb.parent = parent;
    limb.previous_sibling = no_limb;
    limb.next_sibling = std::exchange(limbs[parent].first_child, slot);
    if (limb.next_sibling != no_limb) limbs[limb.next_sibling].previous_sibling = slot;
}

void unlink(PicturedLimbs& limbs, Slot slot) {
    const PicturedLimb& limb = limbs[slot];
    (limb.previous_sibling == no_limb ? limbs[limb.parent].first_child
                                      : limbs[limb.previous_sibling].next_sibling) = limb.next_sibling;
    if (limb.next_sibling != no_limb) limbs[limb.next_sibling].previous_sibling = limb.previous_sibling;
}

// Wood grows over sharp turns and steps. Among other stems they may be meant, as in a geometric figure.
Slot Axes::choose_heir(Slot slot) const {
    const PicturedLimb& limb = limbs_[slot];
    if (limb.shaft == appearance::Notes::Shaft::none || !limb.curves) return no_limb;
    const float least_cosine = is_woody(slot) ? 0.26F : 0.64F;
    const float least_share = is_woody(slot) && !limb.is_cut ? 0.25F : 0.6F;
    Slot heir = no_limb;
    std::pair<float, Serial> best{};
    for (Slot child = limb.first_child; child != no_limb; child = limbs_[child].next_sibling) {
        if (limbs_[child].shaft != limb.shaft || limbs_[child].base != limb.tip) continue;
        const float cosine = heading(child) * heading(slot);
        const float share = straight(child).shape.x() / tip_radius(slot);
        const std::pair claim(share * (1 + cosine), limbs_[child].serial);
        if (!(cosine > least_cosine && share > least_share && share < 1 / least_share && claim > best))
            continue;
        best = claim;
        heir = child;
    }
    return heir;
}

Slot Axes::forebear(Slot slot) const {
    const Slot parent = limbs_[slot].parent;
    return limbs_[parent].heir == slot ? parent : no_limb;
}

Slot Axes::host(Slot slot) const {
    const Slot parent = limbs_[slot].parent;
    return is_woody(slot) && is_woody(parent) && limbs_[slot].curves ? parent : no_limb;
}

void Axes::add_neighbours(Slot slot, std::vector<Slot>& found) const {
    if (slot == no_limb) return;
    const int reach = is_woody(slot) ? limbs_in_reach + 1 : 1;
    const auto add_chain = [&](Slot first, auto next) {
        for (int step = 0; step < reach && first != no_limb; ++step, first = next(first))
            found.push_back(first);
    };
    found.push_back(slot);
    add_chain(forebear(slot), [&](Slot from) { return forebear(from); });
    for (Slot child = limbs_[slot].first_child; child != no_limb; child = limbs_[child].next_sibling) {
        if (limbs_[child].shaft != appearance::Notes::Shaft::none)
            add_chain(child, [&](Slot from) { return limbs_[from].heir; });
    }
}

// Thick wood has grown over the kinks and steps that it had as a twig, so it is averaged over about its
// radius.
Axes::Joint Axes::joint_above(Slot slot) const {
    const auto radius_above = [&](Slot below) {
        return 0.8F * tip_radius(below) + 0.2F * straight(limbs_[below].heir).shape.x();
    };
    Slot below = slot;
    Slot above = limbs_[slot].heir;
    Joint joint{limbs_[slot].tip, heading(below) + heading(above), radius_above(slot)};
    const float spread = is_woody(slot) ? 1.3F * joint.radius : 0;
    osg::Vec3 shift;
    float weights = 1;
    float apart = 0;
    for (int step = 1; step < limbs_in_reach; ++step) {
        apart += (straight(below).length + straight(above).length) / 2;
        const Slot lower = forebear(below);
        const Slot higher = limbs_[above].heir;
        if (apart > 2 * spread || lower == no_limb || higher == no_limb) break;
        const float weight = std::exp(-apart * apart / (spread * spread));
        shift += (limbs_[lower].tip + limbs_[above].tip - joint.centre * 2) * weight;
        joint.tangent += (heading(lower) + heading(higher)) * weight;
        joint.radius += (radius_above(lower) + radius_above(above)) * weight;
        weights += 2 * weight;
        below = lower;
        above = higher;
    }
    joint.tangent.normalize();
    joint.centre += (shift - joint.tangent * (shift * joint.tangent)) / weights;
    joint.radius /= weights;
    return joint;
}

// A branch nearly as thick as its host parts from it gently, as in a fork.
Axes::Joint Axes::free_base(Slot slot) const {
    Joint joint{straight(slot).base, heading(slot), straight(slot).shape.x()};
    if (const Slot bearer = host(slot); bearer != no_limb && heading(bearer) * joint.tangent > 0)
        joint.tangent = of_length_one(
            joint.tangent + heading(bearer) * (0.5F * std::fmin(joint.radius / tip_radius(bearer), 1.0F)));
    if (straight(slot).style == Style::foot && limbs_[slot].parent == no_limb && joint.tangent.y() > 0.9F)
        joint.tangent = osg::Y_AXIS;
    return joint;
}

DrawnPart::End Axes::end_of(Slot slot) const {
    using End = DrawnPart::End;
    const PicturedLimb& limb = limbs_[slot];
    if (limb.heir != no_limb) return End::joined;
    if (!is_woody(slot)) return End::round;
    if (limb.is_cut) return End::sawn;
    // A tip that has never borne anything may be as thick as its scene likes.
    const bool has_lost_its_end = limb.first_child != no_limb && straight(slot).style != Style::twig;
    return straight(slot).is_dead || has_lost_its_end ? End::broken : End::round;
}

void Axes::add_collar(Slot slot, DrawnPart& drawn) const {
    float from_start = 0;
    for (int step = 0; forebear(slot) != no_limb; ++step) {
        if (step == limbs_in_reach - 1) return;
        slot = forebear(slot);
        from_start += straight(slot).length;
    }
    const Slot bearer = host(slot);
    if (bearer == no_limb) return;
    const float radius = straight(slot).shape.x();
    const float sine = (heading(slot) ^ heading(bearer)).length();
    const float inside =
        limbs_[bearer].heir == no_limb ? 0 : 0.9F * tip_radius(bearer) / std::fmax(sine, 0.5F);
    if (from_start - inside > 6 * radius) return;
    drawn.from_host = from_start - inside;
    drawn.collar = std::max(0.6F - 0.8F * radius / tip_radius(bearer), 0.0F);
}

DrawnPart Axes::shaft(Slot slot) const {
    const PicturedLimb& limb = limbs_[slot];
    DrawnPart drawn{.piece = straight(slot), .end = end_of(slot)};
    WorldPart& piece = drawn.piece;
    const Slot below = forebear(slot);
    const Joint start = below != no_limb ? joint_above(below) : free_base(slot);
    const Joint end =
        limb.heir != no_limb ? joint_above(slot) : Joint{limb.tip, heading(slot), tip_radius(slot)};
    if (below != no_limb) drawn.start = DrawnPart::Start::joined;
    if (piece.style == Style::foot && limb.parent == no_limb) drawn.start = DrawnPart::Start::sunk;
    add_collar(slot, drawn);

    const osg::Vec3 chord = end.centre - start.centre;
    if ((start.centre != piece.base || end.centre != limb.tip) && chord.length() > 0) {
        osg::Quat turn;
        turn.makeRotate(heading(slot), chord);
        piece.orientation = (osg::Quat(piece.orientation) * turn).asVec4();
        piece.base = start.centre;
        piece.length = chord.length();
    }
    piece.shape = {start.radius, end.radius / start.radius, piece.shape.z()};
    const auto slope = [&](const osg::Vec3& tangent, const osg::Vec3& side) {
        return tangent * piece.rotate(side) / std::fmax(tangent * piece.rotate(osg::Y_AXIS), 0.5F);
    };
    piece.outline = {slope(start.tangent, osg::X_AXIS), slope(start.tangent, osg::Z_AXIS),
                     slope(end.tangent, osg::X_AXIS), slope(end.tangent, osg::Z_AXIS)};
    return drawn;
}

osg::Vec3 Axes::seated(const osg::Vec3& point, const DrawnPart& drawn, Slot slot, float flare) const {
    const WorldPart& plain = straight(slot);
    const float along = std::clamp((point - plain.base) * heading(slot) / plain.length, 0.0F, 1.0F);
    const osg::Vec3 apart = point - plain.base - heading(slot) * (along * plain.length);
    const osg::Vec3 beyond = heading(slot) * (apart * heading(slot));
    const float above = (apart - beyond).length() - plain.shape.x() * std::lerp(1.0F, plain.shape.y(), along);

    const osg::Vec3 centre = drawn.centre(along);
    const osg::Vec3 tangent = drawn.tangent(along);
    const osg::Vec3 out = of_length_one(apart - beyond - tangent * ((apart - beyond) * tangent));
    const float radius = drawn.piece.shape.x() * std::lerp(1.0F, drawn.piece.shape.y(), along);
    const shading::Swelling swelling;
    float swell = swelling.collar(drawn.collar, drawn.from_host + along * drawn.piece.length, radius);
    if (plain.material != MaterialId::plain) {
        const osg::Vec3 side = shading::to_osg(
            shading::first_side(shading::to_glm(tangent), drawn.piece.rotate(osg::Y_AXIS).y()));
        const float angle = std::atan2(out * (side ^ tangent), out * side);
        const shading::vec4 foot(shading::to_glm(foot_), flare);
        swell *= swelling.fluting(angle, (centre - foot_).length(), radius, foot);
        if (plain.style == Style::foot)
            swell += swelling.buttresses(angle, (centre.y() - foot_.y()) / radius, foot);
    }
    return centre + beyond + out * (radius * swell + above);
}

}  // namespace meristem::detail
