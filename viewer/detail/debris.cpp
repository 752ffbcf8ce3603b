#include <meristem/viewer/detail/debris.h>

#include <numbers>

namespace meristem::detail {
namespace {

// In metres.
constexpr float debris_square = 4;
constexpr int squares_in_reach = 7;

class Strewer {
public:
    Strewer(const Undergrowth::Site& site, PlantUpdate& update) : site_(site), update_(update) {}

    void strew(const osg::Vec2& square) {
        chance_ = shading::Chance(static_cast<std::uint64_t>(std::llround(square.x())),
                                  static_cast<std::uint64_t>(std::llround(square.y())) + 77);
        for (int item = 0; item < 8; ++item) {
            const osg::Vec3 place =
                osg::Vec3{square.x() + chance_(), 0, square.y() + chance_()} * (debris_square * site_.metre);
            const float size = chance_() * chance_() * chance_();
            if (site_.map.at(place.x(), place.z()).summer_light > chance_(0.05F, 0.45F)) continue;
            if (item < 6) {
                add_branch(place, chance_(0, 2 * std::numbers::pi_v<float>),
                           (0.008F + 0.11F * size) * std::min(site_.metre, site_.tallest / 15), true);
            } else {
                add_stone(place, (0.03F + 0.3F * size) * std::min(site_.metre, site_.tallest / 15));
            }
        }
    }

private:
    void add(WorldPart piece, const osg::Vec3& from, const osg::Vec3& to) {
        osg::Quat turn;
        turn.makeRotate(osg::Y_AXIS, to - from);
        piece.base = from;
        piece.length = (to - from).length();
        piece.orientation = turn.asVec4();
        update_.pieces.push_back(piece);
    }

    // NOLINTNEXTLINE(misc-no-recursion): its forks do not fork
    void add_branch(const osg::Vec3& place, float bearing, float radius, bool forks) {
        constexpr float taper = 0.8F;
        WorldPart piece;
        piece.style = Style::branch;
        piece.material =
            place_of(BarkLook{appearance::Bark::scaly, appearance::Bark::scaly}, update_.materials);
        piece.colour = osg::Vec3(0.32F, 0.27F, 0.22F) * chance_(0.75F, 1.1F);
        piece.surface = {0.6F, 0.3F};
        osg::Vec3 from = site_.landscape.below(place) + osg::Y_AXIS * (0.3F * radius);
        for (int stretch = 0; stretch < (forks ? 4 : 2); ++stretch, radius *= taper) {
            bearing += chance_(-0.35F, 0.35F);
            const float length = std::sqrt(radius * site_.metre) * chance_(1.5F, 3.5F);
            const osg::Vec3 to =
                site_.landscape.below(from + osg::Vec3(std::cos(bearing), 0, std::sin(bearing)) * length) +
                osg::Y_AXIS * (forks ? radius * chance_(0, 1.5F) : length * chance_(0, 0.4F));
            piece.shape = {radius, taper, 1};
            add(piece, from, to);
            from = to;
            if (forks && chance_() < 0.5F)
                add_branch(to, bearing + chance_.sign() * chance_(0.5F, 1), 0.45F * radius, false);
        }
    }

    // A short, half sunken tube, so that it has bark's lichen and relief.
    void add_stone(const osg::Vec3& place, float radius) {
        WorldPart piece;
        piece.style = Style::bough;
        piece.material =
            place_of(BarkLook{appearance::Bark::smooth, appearance::Bark::smooth}, update_.materials);
        piece.colour = osg::Vec3(0.36F, 0.36F, 0.31F) * chance_(0.7F, 1.1F);
        piece.shape = {radius, chance_(0.6F, 0.9F), 1};
        const osg::Vec3 top = site_.landscape.below(place) - osg::Y_AXIS * (0.2F * radius);
        add(piece, top - osg::Vec3{chance_(-1.5F, 1.5F), 0.9F, chance_(-1.5F, 1.5F)} * radius, top);
    }

    const Undergrowth::Site& site_;
    PlantUpdate& update_;
    shading::Chance chance_{0};
};

}  // namespace

void Debris::forget() {
    figure_ = {};
    square_.reset();
}

void Debris::show(const Undergrowth::Site& site, const osg::Vec3& eye) {
    const float side = debris_square * site.metre;
    const osg::Vec3 square(std::floor(eye.x() / side), std::floor(eye.z() / side), site.metre);
    if (std::exchange(square_, square) == square) return;
    // Below them all, since bark's pattern runs away from the foot, and moss grows near it.
    PlantUpdate update{.foot = osg::Vec3(-700, -700, -700) * site.metre};
    Strewer strewer(site, update);
    for (int x = -squares_in_reach; x <= squares_in_reach; ++x) {
        for (int z = -squares_in_reach; z <= squares_in_reach; ++z)
            strewer.strew({square.x() + static_cast<float>(x), square.y() + static_cast<float>(z)});
    }
    update.looks = {{.serial = Serial{1}, .piece_count = static_cast<std::uint32_t>(update.pieces.size())}};
    figure_ = {};
    figure_.apply(update, 0);
}

}  // namespace meristem::detail
