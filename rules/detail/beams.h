#pragma once

#include <meristem/framework/geometry.h>

#include <cstdint>
#include <span>

namespace meristem::detail {

/// A bending moment, about the x and z axes of a limb's own frame.
struct Moment {
    double x = 0.0;
    double z = 0.0;

    friend bool operator==(const Moment&, const Moment&) = default;
    friend Moment operator+(const Moment& a, const Moment& b) { return {a.x + b.x, a.z + b.z}; }
    friend Moment operator-(const Moment& a, const Moment& b) { return {a.x - b.x, a.z - b.z}; }
    friend Moment operator*(const Moment& a, double scale) { return {a.x * scale, a.z * scale}; }
};

/// The moment along a beam, integrated with a weight that falls from 1 at one end to 0 at the other, over the
/// length. Times the compliance, each is the angle between the beam's chord and its tangent at that end.
struct EndMoments {
    Moment base;
    Moment tip;

    friend bool operator==(const EndMoments&, const EndMoments&) = default;
};

/// A limb, which stands for the chord of a bent beam.
struct Beam {
    std::uint32_t parent = 0;  ///< Its place in the branch's list, which is before this one's.
    Rotation joint{};          ///< From its parent's frame.
    double length = 0.0;
    double weight = 0.0;      ///< A force, spread evenly along it.
    double compliance = 0.0;  ///< Its length over its flexural rigidity; 0 if it is rigid.
    EndMoments borne{};       ///< Those that `joint` has given way to.
};

/// Changes the joints and moments until the branch is in balance under gravity, however far it has to bend.
/// The first beam stands on something rigid of that orientation. False if it was in balance already.
bool settle_branch(const Rotation& support, std::span<Beam> beams);

}  // namespace meristem::detail
