#include <meristem/framework/detail/base/blade_area.h>
#include <meristem/framework/maths.h>
#include <meristem/limbs/leaf.h>
#include <meristem/limbs/tree_shoot.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

namespace meristem {
namespace {

/// So many blades stand for all in a sketch for measuring.
constexpr int blades_sampled = 6;

/// Random numbers that depend on a limb's id and on a number alone, by the mixing steps of SplitMix64.
class Variation {
public:
    Variation(LimbId limb, int number)
        : state_((static_cast<std::uint64_t>(limb.plant) << 32U | static_cast<std::uint64_t>(limb.serial)) +
                 static_cast<std::uint64_t>(number) * 0xd1342543de82ef95) {}

    double operator()(double low, double high) {
        std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
        bits = (bits ^ bits >> 30U) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ bits >> 27U) * 0x94d049bb133111eb;
        return low + (high - low) * static_cast<double>(bits >> 11U) * 0x1p-53;
    }

private:
    std::uint64_t state_;
};

/// The shoot itself or one of its twigs, in the shoot's frame.
struct Carrier {
    Vec3 base{};
    Rotation orientation{};
    double length = 0.0;
};

class Spray {
public:
    Spray(const TreeShoot& shoot, Sketch& sketch)
        : shoot_(shoot),
          sketch_(sketch),
          id_(shoot.id()),
          is_picture_(sketch.purpose() == Sketch::Purpose::picture),
          scale_(is_picture_ ? std::max(shoot.get("leaf_magnification"), 1.0) : 1),
          leaves_(shoot.leaf_count() * (is_picture_ ? std::min(shoot.get("leaves_shown"), 1.0) : 1)),
          roundness_(1 - std::min(shoot.get("flatness"), 1.0)),
          twig_length_(shoot.get("twig_length")),
          twig_angle_(shoot.get("twig_angle")),
          twig_droop_(shoot.get("twig_droop")),
          twigs_(twig_length_ > 0
                     ? whole(std::min<double>(shoot.get("twigs"), TreeShoot::most_twigs) / scale_)
                     : 0) {}

    void draw() {
        const bool has_needles = shoot_.get("needles") != 0 && leaves_ > 0;
        sketch_.notes().leaf_length = shoot_.leaf_size();
        sketch_.notes().needles = has_needles;
        if (has_needles) return draw_needles();
        if (is_picture_) draw_twigs();
        if (leaves_ > 0) draw_leaves();
    }

private:
    /// Rounded up or down at random, so that the mean over limbs is right.
    [[nodiscard]] int whole(double count) const {
        return static_cast<int>(count + Variation(id_, 0)(0, 0.999));
    }

    /// Number 0 is the shoot itself.
    [[nodiscard]] Carrier carrier(int number) const {
        if (number == 0) return {.length = shoot_.length()};
        Variation vary(id_, number);
        const double side = number % 2 == 0 ? 1 : -1;
        return {{0, shoot_.length() * (number - vary(0, 1)) / twigs_, 0},
                Rotation::from({.roll = roundness_ * vary(-180, 180),
                                .turn = side * twig_angle_ * vary(0.75, 1.25),
                                .pitch = twig_droop_ * vary(0.3, 1.7)}),
                twig_length_ * vary(0.55, 1.45)};
    }

    /// Goes through the carriers, from one that differs between limbs.
    [[nodiscard]] Carrier carrier_of(int blade) const {
        return carrier(
            static_cast<int>((static_cast<std::uint64_t>(id_.serial) + static_cast<std::uint64_t>(blade)) %
                             static_cast<std::uint64_t>(twigs_ + 1)));
    }

    [[nodiscard]] Colour leaf_tint() const {
        if (!is_picture_) return {};
        const Colour autumn{shoot_.get("autumn_colour_r"), shoot_.get("autumn_colour_g"),
                            shoot_.get("autumn_colour_b")};
        return mix(shoot_.leaf_colour(), autumn, std::clamp(shoot_.get("leaves_turned"), 0.0, 1.0));
    }

    void draw_twigs() {
        const Colour bark{shoot_.get("young_bark_r"), shoot_.get("young_bark_g"), shoot_.get("young_bark_b")};
        const double radius = std::min(0.7 * shoot_.tip_radius(), twig_length_ / 100) * scale_;
        for (int number = 1; number <= twigs_; ++number) {
            const Carrier twig = carrier(number);
            sketch_.add({.base = twig.base,
                         .orientation = twig.orientation,
                         .length = twig.length,
                         .radius = radius,
                         .taper = 0.6,
                         .colour = bark,
                         .surface = {.most_widening = 1.25}});
        }
    }

    void draw_leaves() {
        const int count = is_picture_
                              ? std::clamp(whole(leaves_ / (scale_ * scale_)), 0, Limb::most_leaves_drawn)
                              : std::min(shoot_.leaf_count(), blades_sampled);
        sketch_.set_blades_borne(static_cast<std::size_t>(shoot_.leaf_count()));
        // In a picture, each of fewer blades stands for a spray, and has its area.
        const double size =
            shoot_.leaf_size() *
            (is_picture_ ? std::max(scale_, std::sqrt(leaves_ / Limb::most_leaves_drawn)) : 1);
        const double angle = shoot_.get("leaf_angle");
        const Colour tint = leaf_tint();
        Part leaf{
            .form = Form::blade,
            .length = size,
            .radius = shoot_.get("leaf_breadth") * size / 2,
            .droop = shoot_.get("leaf_droop"),
            .patch = {.widths = blade_widths(shoot_.get("leaf_widest")), .cup = 0.2},
            .surface = {.lobes = shoot_.get("leaf_lobes"), .lobe_depth = shoot_.get("leaf_lobe_depth")}};
        for (int number = 0; number < count; ++number) {
            const Carrier twig = carrier_of(number);
            Variation vary(id_, TreeShoot::most_twigs + 1 + number);
            const double side = vary(-1, 1) < 0 ? 1 : -1;
            leaf.base = twig.base + twig.orientation.heading() * (twig.length * vary(0.15, 1));
            // In a flat spray a leaf faces the spray's upper side. On a round one it faces the twig's tip.
            leaf.orientation =
                twig.orientation * Rotation::from({.roll = roundness_ * vary(-180, 180),
                                                   .turn = side * angle * vary(0.6, 1.3),
                                                   .pitch = vary(-20, 20),
                                                   .twist = side * roundness_ * 90 + vary(-25, 25)});
            leaf.borne_at = twig.base == Vec3{} ? -1 : twig.base.y;
            leaf.colour = mix({}, tint, vary(0.85, 1.15));
            sketch_.add(leaf);
        }
    }

    // Needles are too many to draw singly. A comb is a blade along a carrier, cut into teeth. Each carrier
    // has as many crossed combs as its needles fill, and their width is then made to give just the needles'
    // area.
    void draw_needles() {
        constexpr int most_crossed = 3;
        const double needle = shoot_.leaf_size();
        Part comb{.form = Form::blade,
                  .patch = {.widths = {0.9, 1, 1.5, 0}, .cup = 0},
                  .surface = {.lobes = 1, .lobe_depth = 1}};
        const double area_over_box = std::reduce(comb.patch.widths.begin(), comb.patch.widths.end()) / 2 *
                                     detail::solid_share(comb.surface);
        const double side_by_side = leaves_ * needle * shoot_.get("leaf_breadth");
        if (!(side_by_side > 0)) return;
        const double reach =
            scale_ * needle * std::abs(maths::sin(shoot_.get("leaf_angle") * std::numbers::pi / 180));
        const double one_layer =
            area_over_box * reach * std::max(shoot_.length() + twigs_ * twig_length_, needle);
        const double layers = std::round(side_by_side * (needle / one_layer));
        const int crossed = layers > 1 ? static_cast<int>(std::min<double>(layers, most_crossed)) : 1;
        const int borne = crossed * (twigs_ + 1);
        const int count = is_picture_ ? borne : std::min(borne, blades_sampled);
        sketch_.set_blades_borne(static_cast<std::size_t>(borne));

        thread_local std::vector<Carrier> carriers;
        carriers.clear();
        double length = 0;
        for (int number = 0; number < count; ++number) {
            Carrier& twig = carriers.emplace_back(carrier_of(number));
            twig.length = std::max(twig.length, needle);
            length += twig.length;
        }
        comb.radius = side_by_side * (needle / length) * count / borne / area_over_box;
        const Colour tint = leaf_tint();
        int number = 0;
        for (const Carrier& twig : carriers) {
            Variation vary(id_, TreeShoot::most_twigs + 1 + number);
            const int layer = count == borne ? number / (twigs_ + 1) : number;
            comb.base = twig.base;
            comb.orientation =
                twig.orientation * Rotation::from({.roll = 180.0 * layer / crossed + vary(-25, 25)});
            comb.length = twig.length;
            comb.surface.lobes = std::ceil(std::min(4 * twig.length / (scale_ * needle), 200.0));
            comb.colour = mix({}, tint, vary(0.85, 1.15));
            sketch_.add(comb);
            ++number;
        }
    }

    const TreeShoot& shoot_;
    Sketch& sketch_;
    LimbId id_;
    bool is_picture_;
    double scale_;
    double leaves_;
    double roundness_;
    double twig_length_;
    double twig_angle_;
    double twig_droop_;
    int twigs_;
};

}  // namespace

void TreeShoot::describe(Kind<TreeShoot>& kind) {
    const auto size = [](const char* unit, const char* meaning) {
        return AttributeInfo{.unit = unit, .meaning = meaning, .is_size = true};
    };
    kind.attribute("twigs", 0.0, size("count", "Side twigs that share its leaves"));
    kind.attribute("twig_length", 0.1, size("length", "Their mean length"));
    kind.attribute("twig_angle", 50.0, {.unit = "degrees", .meaning = "Between a twig and the shoot"});
    kind.attribute("twig_droop", 0.0,
                   {.unit = "degrees", .meaning = "How far twigs point away from its up axis"});
    kind.attribute("flatness", 0.0, size("0 to 1", "From twigs and leaves all round it, to a flat spray"));
    kind.attribute("needles", 0.0, size("0 or 1", "Whether its leaves are needles"));
    kind.colour_attribute("autumn_colour", {0.8, 0.55, 0.15}, "The colour that its leaves turn");
    kind.attribute("leaves_turned", 0.0,
                   {.unit = "0 to 1", .meaning = "How far they have", .affects = Affects::colour});
    kind.attribute("leaves_shown", 1.0, size("0 to 1", "The share of its leaves that pictures show"));
    kind.attribute("leaf_magnification", 1.0,
                   size("ratio", "Its leaves are drawn together, in sprays so many leaves across"));
}

void TreeShoot::draw(Sketch& sketch) const {
    draw_wood(sketch);
    if (has_leaves() || sketch.purpose() == Sketch::Purpose::picture) Spray(*this, sketch).draw();
}

}  // namespace meristem
