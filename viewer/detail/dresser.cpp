#include <meristem/framework/detail/base/id_vector.h>
#include <meristem/framework/detail/base/world_parts.h>
#include <meristem/viewer/detail/dresser.h>
#include <meristem/viewer/detail/shared_shading.h>

#include <algorithm>

namespace meristem::detail {
namespace {

using shading::Chance;
using shading::Foliage;
using Shaft = appearance::Notes::Shaft;

constexpr float thinnest_branch = 0.006F;
constexpr float thinnest_bough = 0.03F;

float in_steps(double value, float step) {
    return step * std::round(static_cast<float>(value) / step);
}

// To the nearest power of 2 ^ step.
float in_ratios(float value, float step, float least, float most) {
    return std::exp2(in_steps(std::log2(std::fmin(std::fmax(value, least), most)), step));
}

class Dresser {
public:
    Dresser(const Limb& limb, const Sketch& sketch, PlantUpdate& update)
        : look_(sketch.look()),
          notes_(sketch.notes()),
          update_(update),
          is_woody_(notes_.shaft == Shaft::wood),
          chance_(index_of(limb.id().plant), index_of(limb.id().serial)) {
        if (!is_woody_) return;
        Chance of_tree(index_of(limb.id().plant));
        tree_lightness_ = of_tree(0.84F, 1.06F);
        tree_warmth_ = of_tree(-0.06F, 0.12F);
    }

    void dress_tube(WorldPart& piece, bool is_shaft) {
        const bool has_bark = is_woody_ || piece.surface != osg::Vec2();
        if (!is_shaft && !has_bark) return;
        const float radius = piece.shape.x();
        piece.style =
            radius < thinnest_branch ? Style::twig : (radius < thinnest_bough ? Style::branch : Style::bough);
        piece.is_dead = notes_.is_dead;
        // Twigs have a grey bloom.
        const float bloom = is_woody_ ? 0.5F * (1 - shading::smoothstep(0.01F, 0.04F, radius)) : 0;
        piece.colour += (osg::Vec3(1, 1, 0.92F) * piece.colour.y() - piece.colour) * bloom;
        if (is_woody_ && !is_shaft && piece.style == Style::twig) {
            const osg::Vec2 bend{chance_(-0.2F, 0.2F), chance_(-0.2F, 0.2F)};
            piece.outline = {bend.x(), bend.y(), -bend.x(), -bend.y()};
        }
        if (!has_bark || (is_woody_ && piece.style == Style::twig)) return;
        piece.material = material_id(bark_of(piece));
        const osg::Vec3 from_foot = (piece.base - update_.foot) / radius;
        if (is_woody_ && is_shaft && piece.style == Style::bough && from_foot.y() < 4.2F &&
            std::hypot(from_foot.x(), from_foot.z()) < 3 && piece.rotate({0, 1, 0}).y() > 0.3F)
            piece.style = Style::foot;
    }

    // The card's mask covers as much as the blade would.
    void dress_blade(WorldPart& piece, const Part& blade) {
        if (!is_woody_) return;
        const auto& [first, second, third, last] = blade.patch.widths;
        const shading::vec4 widths =
            shading::vec4(first, second, third, last) * static_cast<float>(blade.radius / blade.length);
        const shading::LeafShape shape{widths, piece.surface.x(), piece.surface.y()};
        if (!(shape.area() > 0.01F && shape.reach() < 50)) return;
        const bool has_own_leaf = notes_.leaf_length > 0;
        const auto leaf = static_cast<float>(has_own_leaf ? notes_.leaf_length : look_.leaf_length);
        const float area = shape.area() * piece.length * piece.length;
        Foliage foliage;
        float cover = 0;
        if (has_own_leaf ? notes_.needles : look_.needles) {
            cover = Foliage::needle_cover;
            // Needles shade each other within the card.
            piece.colour = osg::componentMultiply(piece.colour, {0.98F, 0.88F, 0.76F});
            piece.length += 0.6F * leaf;
            foliage = {.kind = Foliage::Kind::needles,
                       .size = {in_ratios(area / cover / piece.length / leaf, 0.6F, 0.3F, 30),
                                in_ratios(piece.length / leaf, 0.8F, 1.5F, 60)}};
            // Its twig keeps its proportions, however long the needles have to be drawn.
            foliage.size.y = std::fmin(foliage.size.y, 16 * foliage.size.x);
        } else {
            foliage = {.lobes = in_steps(std::min(shape.lobes, 40.0F), 0.5F),
                       .lobe_depth = in_steps(shape.lobe_depth, 0.05F),
                       .stalk = in_steps(look_.leaf_stalk, 0.05F)};
            for (int row = 0; row < 4; ++row)
                foliage.widths[row] = widths[row] < 0.004F ? 0 : in_ratios(widths[row], 0.125F, 0.004F, 50);
            cover = leaf > 0 && piece.length > 1.7F * leaf ? make_spray(piece, foliage, area, leaf)
                                                           : make_leaf(piece, foliage);
        }
        const bool is_leaf = foliage.kind == Foliage::Kind::leaf;
        piece.style = Style::card;
        piece.material = material_id(foliage);
        piece.shape = {area / cover / piece.length / 2, static_cast<float>(blade.patch.cup),
                       std::clamp(piece.shape.z(), -1.2F, 1.2F) * (is_leaf ? 1 : 0.7F)};
        piece.outline = {cover, chance_.sign(), 0, 0};
        piece.surface = {};
        // Each leaf has its own tint, and so has each bough.
        const shading::vec3 place = shading::to_glm(piece.base);
        const shading::vec3 clump =
            shading::sin(1.3F * place + 1.5F * shading::sin(0.9F * shading::vec3(place.y, place.z, place.x)));
        const float warmth = tree_warmth_ + 0.05F * clump.y + chance_(-0.06F, 0.06F) +
                             (is_leaf && chance_() < 0.02F ? 0.3F : 0);
        piece.colour =
            osg::componentMultiply(piece.colour, {1 + warmth, 1 + 0.2F * warmth, 1 - 0.3F * warmth}) *
            (tree_lightness_ + 0.06F * (clump.x + clump.z));
    }

private:
    static float make_leaf(WorldPart& piece, Foliage& foliage) {
        foliage.size = {2 * foliage.shape().reach(), 1 + foliage.stalk};
        piece.length *= foliage.size.y;
        return foliage.shape().area() / (foliage.size.x * foliage.size.y);
    }

    static float make_spray(WorldPart& piece, Foliage& foliage, float area, float leaf) {
        const float breadth = std::clamp(in_steps(3 * foliage.shape().reach(), 0.125F), 0.375F, 0.75F);
        piece.length = std::sqrt(area / Foliage::spray_cover / breadth);
        foliage.kind = Foliage::Kind::spray;
        foliage.size = shading::vec2(breadth, 1) * in_ratios(piece.length / leaf, 0.5F, 2.8F, 23);
        return Foliage::spray_cover;
    }

    [[nodiscard]] BarkLook bark_of(const WorldPart& piece) const {
        using appearance::Bark;
        const Bark pattern =
            is_woody_ ? notes_.bark : (piece.surface.x() > 0 ? Bark::furrowed : Bark::papery);
        if (std::isinf(look_.old_radius)) return {pattern, pattern};
        const Colour& old = look_.old_colour;
        return {pattern,
                look_.old_bark,
                shading::Light{}.linear({old.red, old.green, old.blue}),
                {1 / look_.old_radius, 1 / look_.old_height}};
    }

    MaterialId material_id(const Material& material) { return place_of(material, update_.materials); }

    const appearance::Look& look_;
    const appearance::Notes& notes_;
    PlantUpdate& update_;
    bool is_woody_;
    Chance chance_;
    float tree_lightness_ = 1;
    float tree_warmth_ = 0;
};

}  // namespace

void dress(const Limb& limb, const Sketch& sketch, LimbAppearance& look, PlantUpdate& update) {
    const std::vector<Part>& parts = sketch.parts();
    const appearance::Notes& notes = sketch.notes();
    const double length = limb.length();
    const Vec3 base = limb.base();
    const Rotation orientation = limb.orientation();
    const bool has_shaft = notes.shaft != Shaft::none && !parts.empty() && parts[0].form == Form::tube &&
                           parts[0].length == length && parts[0].base == Vec3{} &&
                           parts[0].orientation == Rotation{};
    Dresser dresser(limb, sketch, update);
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const Part& part = parts[i];
        WorldPart piece(placed(part, base, orientation));
        const bool is_cone = i == 1 && has_shaft && notes.flare > 0;
        if (!piece.is_shown() || is_cone) continue;
        piece.foot = update.foot.y();
        if (part.form == Form::tube) dresser.dress_tube(piece, i == 0 && has_shaft);
        if (part.form == Form::blade) dresser.dress_blade(piece, part);
        if (part.form == Form::ovoid) piece.outline.x() = static_cast<float>(notes.cavity);
        const double borne_at = part.base.x == 0 && part.base.z == 0 ? part.base.y : part.borne_at;
        if (i > 0 && has_shaft && borne_at >= 0 && borne_at <= length)
            piece.borne_at = static_cast<float>(borne_at / length);
        if (i == 0 && has_shaft) look.shaft = notes.shaft;
        update.pieces.push_back(piece);
        ++look.piece_count;
    }
    look.curves = sketch.look().curves;
    look.is_cut = notes.is_cut;
    look.flare = static_cast<float>(std::min(notes.flare, 3.0));
}

}  // namespace meristem::detail
