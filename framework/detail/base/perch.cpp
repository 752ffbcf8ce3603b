#include <meristem/framework/detail/base/patch_surface.h>
#include <meristem/framework/detail/base/perch.h>
#include <meristem/framework/plant.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace meristem::detail {
namespace {

Pose on_blade(const Part& blade, double along, double across) {
    constexpr double radians = std::numbers::pi / 180;
    const auto point = [&](double aside, double share) {
        const auto& widths = blade.patch.widths;
        return patch_surface::patch_point(aside, share, blade.length, widths[0] * blade.radius,
                                          widths[1] * blade.radius, widths[2] * blade.radius,
                                          widths[3] * blade.radius, blade.patch.bow * radians,
                                          blade.droop * radians, blade.patch.cup);
    };
    const Vec3 place = point(across, along);
    return {place, Rotation{}.turned_towards(point(across, along + 0.01) - place)};
}

Pose on_ovoid(const Part& ovoid, double along, const Rotation& side) {
    const double height = 2 * along - 1;
    const double out = std::sqrt(1 - height * height);
    const Vec3 way = side.up();
    const Vec3 place{way.x * out * ovoid.radius, along * ovoid.length,
                     way.z * out * ovoid.radius * ovoid.taper};
    return {place, side.turned_towards(Vec3{0, out * ovoid.length / 2, 0} - way * (height * ovoid.radius))};
}

}  // namespace

Perch::Perch(const Limb& limb) : part_{.length = limb.length(), .radius = limb.radius()} {
    Sketch sketch(limb.plant().look());
    limb.draw(sketch);
    if (sketch.parts().empty()) return;
    const Part& first = sketch.parts().front();
    const bool is_shaft = first.form == Form::tube && first.length == limb.length() && first.base == Vec3{};
    const bool is_body = first.form == Form::blade || first.form == Form::ovoid;
    if (is_shaft || (is_body && first.length > 0 && first.radius > 0)) part_ = first;
}

Pose Perch::at(double along, std::uint64_t number) const {
    constexpr double golden_angle = 137.5;
    const Rotation side = Rotation::from({.roll = golden_angle * static_cast<double>(number)});
    Pose pose{
        Vec3{0, along * part_.length, 0} + side.up() * (part_.radius * std::lerp(1.0, part_.taper, along)),
        side};
    // Neither at the very end, where there is nothing to stand on.
    if (part_.form == Form::blade) pose = on_blade(part_, std::lerp(0.12, 0.88, along), 0.5 * side.up().x);
    if (part_.form == Form::ovoid) pose = on_ovoid(part_, std::lerp(0.15, 0.85, along), side);
    return {part_.base + part_.orientation * pose.tip, part_.orientation * pose.orientation};
}

Pose Perch::of(const Insect& insect) const {
    const auto [place, orientation] = at(insect.along(), static_cast<std::uint64_t>(insect.id()));
    return {place, orientation * Rotation::from({.turn = insect.is_climbing() ? 0.0 : 180.0})};
}

Pose footing_of(const Insect& insect) {
    const Limb& limb = insect.limb();
    const auto [place, orientation] = Perch(limb).of(insect);
    // A limb's tip may lie aside from the end of its length.
    const Vec3 aside = limb.tip() - limb.base() - limb.orientation().heading() * limb.length();
    return {limb.base() + limb.orientation() * place + aside * insect.along(),
            limb.orientation() * orientation};
}

}  // namespace meristem::detail
