#include <meristem/rules/detail/beams.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace meristem::detail {
namespace {

// A branch is in balance once no path through it has more left to bend than this share of what its load
// would bend it by, or of a radian if that is less.
constexpr double unmet_share = 2e-3;
constexpr int most_rounds = 400;

struct BeamState {
    Rotation joint;
    Rotation orientation;
    EndMoments borne;
    EndMoments wanted;
    double carried = 0.0;     ///< The weight of all that it bears.
    Vec3 lever;               ///< Their weights times their places, from its tip.
    double leverage = 0.0;    ///< The most that its moment could be, in any pose.
    double give_above = 0.0;  ///< Leverage times compliance, along the limpest path that it bears.
    double give_below = 0.0;  ///< Compliance, from the branch's foot to its tip.
    double step = 1.0;
    double unmet = 0.0;  ///< The angle that is left to bend, from the foot to its tip.
    double bent = 0.0;   ///< The angle that the load accounts for, likewise.
};

double size_of(const Moment& moment) {
    return std::abs(moment.x) + std::abs(moment.z);
}

/// About that axis, by its length in radians. It is exact to third order, and needs no sine.
Rotation small_turn(const Moment& angle) {
    const double square = angle.x * angle.x + angle.z * angle.z;
    const double tangent = 0.5 + square / 24;
    const double cosine = 1 / std::sqrt(1 + tangent * tangent * square);
    return {angle.x * tangent * cosine, 0, angle.z * tangent * cosine, cosine};
}

// Each round moves the moments part of the way to those of the present pose. That part is small where a turn
// would change the moments much, which keeps a limp branch from swinging.
class Relaxation {
public:
    Relaxation(const Rotation& support, std::span<Beam> beams, std::vector<BeamState>& states)
        : support_(support), beams_(beams), states_(states) {
        states_.assign(beams.size(), {});
        for (std::size_t i = beams.size(); i-- > 0;) {
            const Beam& beam = beams[i];
            BeamState& state = states_[i];
            state.borne = beam.borne;
            state.leverage += (state.carried + beam.weight / 2) * beam.length;
            if (i == 0) break;
            BeamState& parent = states_[beam.parent];
            parent.carried += state.carried + beam.weight;
            parent.leverage += state.leverage;
            parent.give_above =
                std::max(parent.give_above, state.give_above + state.leverage * beam.compliance);
        }
        for (std::size_t i = 0; i < beams.size(); ++i) {
            BeamState& state = states_[i];
            state.give_below = beams[i].compliance + (i > 0 ? states_[beams[i].parent].give_below : 0);
            state.step = 1 / (1 + 0.5 * (state.leverage * state.give_below + state.give_above));
        }
    }

    bool run() {
        int round = 0;
        for (;; ++round) {
            find_poses();
            find_moments();
            // Going well within the tolerance lets the next look find it in balance.
            if (round == most_rounds || is_balanced(round == 0 ? unmet_share : unmet_share / 2)) break;
            for (BeamState& state : states_) {
                state.borne.base = state.borne.base + (state.wanted.base - state.borne.base) * state.step;
                state.borne.tip = state.borne.tip + (state.wanted.tip - state.borne.tip) * state.step;
            }
        }
        if (round == 0) return false;
        for (std::size_t i = 0; i < beams_.size(); ++i) {
            beams_[i].joint = states_[i].joint;
            beams_[i].borne = states_[i].borne;
        }
        return true;
    }

private:
    void find_poses() {
        for (std::size_t i = 0; i < beams_.size(); ++i) {
            const Beam& beam = beams_[i];
            BeamState& state = states_[i];
            state.joint = beam.joint;
            if (state.borne.base != beam.borne.base)
                state.joint =
                    state.joint * small_turn((state.borne.base - beam.borne.base) * beam.compliance);
            if (const Beam& below = beams_[beam.parent];
                i > 0 && states_[beam.parent].borne.tip != below.borne.tip)
                state.joint =
                    small_turn((states_[beam.parent].borne.tip - below.borne.tip) * below.compliance) *
                    state.joint;
            state.orientation = (i > 0 ? states_[beam.parent].orientation : support_) * state.joint;
            state.lever = {};
        }
    }

    // The moment is linear along a beam, less a parabola from its own weight.
    void find_moments() {
        for (std::size_t i = beams_.size(); i-- > 0;) {
            const Beam& beam = beams_[i];
            BeamState& state = states_[i];
            const Vec3 chord = state.orientation.heading() * beam.length;
            const auto moment_of = [&](double by_carried, double by_own) {
                const Vec3 lever =
                    state.lever * 0.5 + chord * (by_carried * state.carried + by_own * beam.weight);
                const Vec3 local = state.orientation.inverse() * Vec3{lever.z, 0, -lever.x};
                return Moment{local.x, local.z};
            };
            state.wanted = {moment_of(1.0 / 3, 1.0 / 8), moment_of(1.0 / 6, 1.0 / 24)};
            if (i == 0) break;
            Vec3& below = states_[beam.parent].lever;
            below = below + state.lever + chord * (state.carried + beam.weight / 2);
        }
    }

    bool is_balanced(double share) {
        double unmet = 0;
        double bent = 0;
        for (std::size_t i = 0; i < beams_.size(); ++i) {
            BeamState& state = states_[i];
            const double compliance = beams_[i].compliance;
            state.unmet = compliance * (size_of(state.wanted.base - state.borne.base) +
                                        size_of(state.wanted.tip - state.borne.tip));
            state.bent = compliance * (size_of(state.wanted.base) + size_of(state.wanted.tip));
            if (i > 0) {
                state.unmet += states_[beams_[i].parent].unmet;
                state.bent += states_[beams_[i].parent].bent;
            }
            unmet = std::max(unmet, state.unmet);
            bent = std::max(bent, state.bent);
        }
        constexpr double rounding = 1e-12;
        return unmet <= share * std::min(bent, 1.0) + rounding;
    }

    Rotation support_;
    std::span<Beam> beams_;
    std::vector<BeamState>& states_;
};

}  // namespace

bool settle_branch(const Rotation& support, std::span<Beam> beams) {
    thread_local std::vector<BeamState> states;
    return Relaxation(support, beams, states).run();
}

}  // namespace meristem::detail
