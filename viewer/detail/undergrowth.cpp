#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/shared_shading.h>
#include <meristem/viewer/detail/textures/floor.h>
#include <meristem/viewer/detail/textures/noise.h>
#include <meristem/viewer/detail/undergrowth.h>

#include <numbers>

namespace meristem::detail {
namespace {

using shading::Sprig;
using shading::vec2;
using shading::vec3;
using shading::vec4;

// In metres. A tile is seen from twice its side away.
constexpr float smallest_tile = 2.5F;

class TileSower {
public:
    TileSower(const Undergrowth::Site& site, int level, std::int64_t column, std::int64_t row)
        : site_(site),
          side_(smallest_tile * std::exp2(static_cast<float>(level))),
          corner_(vec2(column, row) * side_),
          level_(level),
          chance_(static_cast<std::uint64_t>(column * 8 + level), static_cast<std::uint64_t>(row)) {}

    osg::ref_ptr<osg::Geometry> sow(int count) {
        for (int sprig = 0; sprig < count; ++sprig) sow_one();
        osg::ref_ptr<osg::Geometry> geometry = make_loose_geometry();
        geometry->setUseVertexBufferObjects(true);
        geometry->setVertexArray(roots_);
        geometry->setNormalArray(normals_, osg::Array::BIND_PER_VERTEX);
        unsigned unit = 0;
        for (const auto& array : {on_card_, offsets_, tints_})
            geometry->setTexCoordArray(unit++, array, osg::Array::BIND_PER_VERTEX);
        geometry->addPrimitiveSet(triangles_);
        geometry->setNodeMask(triangles_->empty() ? 0U : ~0U);
        return geometry;
    }

private:
    /// In metres and radians. It leans from the upright by `lean` at its root, and by `arch` more at its tip.
    struct Blade {
        Sprig sprig = Sprig::grass;
        float length = 0;
        float width = 0;
        float lean = 0;
        float arch = 0;
        vec3 tint{1};
    };

    void sow_one() {
        const vec2 place = corner_ + vec2{chance_(), chance_()} * side_;
        // Its own numbers, so that it is the same whatever grows round it.
        own_ = shading::Chance(static_cast<std::uint64_t>(chance_() * 0x1p24F), 1);
        root_ = site_.landscape.below(osg::Vec3(place.x, 0, place.y) * site_.metre);
        ground_ = site_.map.at(root_.x(), root_.z());
        const vec4 vast = shader_.noise->at(shader_.vast_place(place), 0);
        const vec4 wide = shader_.noise->at(shader_.wide_place(place, vast), 0);
        const vec4 near = shader_.noise->at(shader_.near_place(place), 0);
        const float grassiness = shader_.grassiness(ground_.summer_light, wide, near);
        const vec3 green = shader_.grass_tint(vast, wide, near, site_.map.bare_share());
        // Growth is rankest at the edge of the shade.
        const float verge = 1 - shading::smoothstep(0.1F, 0.3F, std::abs(ground_.summer_light - 0.4F));
        const float rankness =
            shading::smoothstep(0.3F, 0.75F, 0.6F * near.x + 0.4F * wide.y + 0.15F * verge);
        if (grassiness > own_(0.35F, 0.9F)) return sow_grass(green, rankness);
        const float shelter = (1 - site_.map.bare_share()) * (1 - 0.5F * ground_.needles) *
                              shading::smoothstep(0.0F, 0.12F, ground_.summer_light);
        const float ferns = shading::smoothstep(0.44F, 0.64F, wide.y) *
                            (level_ == 0 ? 0 : 0.005F * static_cast<float>(std::min(level_ * level_, 12)));
        const float herbs = 0.015F + 0.6F * shading::smoothstep(0.48F, 0.64F, 0.5F * near.x + 0.5F * wide.w);
        const float draw = own_();
        if (draw < ferns * (0.3F + 0.7F * shelter)) return sow_fern();
        if (draw > 1 - herbs * shelter) return sow_herb();
        sow_litter(green);
    }

    void sow_grass(const vec3& green, float rankness) {
        const float draw = own_();
        const float height =
            std::lerp(0.1F, 0.3F, rankness) * own_(0.6F, 1.3F) * (1 - 0.4F * site_.map.bare_share());
        const bool flowers = draw < 0.1F * rankness * (1 - site_.map.bare_share());
        const Sprig sprig =
            flowers ? Sprig::flowering_grass : (draw < 0.55F ? Sprig::grass : Sprig::lush_grass);
        if (draw > 0.97F && site_.map.bare_share() < 0.5F) return sow_herb();
        const float length = height * (flowers ? 1.7F : 1) * std::pow(1.1F, static_cast<float>(level_));
        add({sprig, length, length * (1.1F + 0.1F * static_cast<float>(level_ * level_)), own_(-0.1F, 0.5F),
             0, green * own_(0.8F, 1.25F)},
            any_bearing());
    }

    void sow_herb() {
        const float size = own_(0.14F, 0.28F) * std::pow(1.2F, static_cast<float>(level_));
        add({Sprig::herb, size, size, own_(0.2F, 0.9F), 0,
             vec3(own_(1.0F, 1.4F), 0.85F, 0.9F) * own_(0.7F, 1.1F)},
            any_bearing());
    }

    // In winter its fronds are brown, and lie flatter.
    void sow_fern() {
        const float dead = site_.map.bare_share();
        const float size = 0.3F + 0.75F * own_() * own_(0.5F, 1);
        const vec3 tint = shading::mix(vec3(own_(0.65F, 0.95F), 0.72F, 1), vec3(1.15F, 0.33F, 0.7F), dead);
        const int fronds = level_ < 3 ? 9 : 6;
        for (int frond = 0; frond < fronds; ++frond) {
            const float length = size * own_(0.7F, 1.1F);
            add({Sprig::frond, length, 0.5F * length, own_(0.2F, 0.85F) + 0.3F * dead, own_(0.9F, 1.5F),
                 tint * own_(0.85F, 1.15F)},
                2.4F * static_cast<float>(frond) + own_(0, 0.5F));
        }
    }

    void sow_litter(const vec3& green) {
        const float draw = own_();
        if (draw < 0.04F) {
            const float length = own_(0.2F, 0.5F) * std::pow(1.5F, static_cast<float>(level_));
            add({Sprig::stick, length, 0.5F * length, own_(1.42F, 1.55F), 0, vec3(own_(0.6F, 1.3F))},
                any_bearing());
        } else if (draw < 0.055F + 0.3F * ground_.summer_light * ground_.summer_light) {
            const float length = own_(0.15F, 0.35F);
            add({Sprig::sedge, length, 1.4F * length, own_(0, 0.4F), 0, green}, any_bearing());
        } else if (level_ < 3 && own_() > 0.75F * ground_.needles) {
            const float length = own_(0.07F, 0.11F) * std::pow(1.15F, static_cast<float>(level_));
            add({Sprig::fallen_leaf, length, 0.7F * length, own_(1.0F, 1.45F), 0,
                 vec3(1, own_(0.9F, 1.15F), own_(0.9F, 1.3F)) * own_(0.2F, 0.7F)},
                any_bearing());
        }
    }

    float any_bearing() { return own_(0, 2 * std::numbers::pi_v<float>); }

    void add(const Blade& blade, float bearing) {
        constexpr float tallest_unshrunk = 2.5F;
        const float scale = std::min(site_.metre, site_.tallest / tallest_unshrunk);
        const osg::Vec3 outward(std::cos(bearing), 0, std::sin(bearing));
        const osg::Vec3 side = (outward ^ osg::Y_AXIS) * (blade.width * scale / 2);
        const int stretches = blade.arch > 0 ? 3 : 1;
        const bool lies = blade.lean >= 1 && blade.arch == 0;
        const float reach = 2 * side_ * site_.metre * (blade.arch > 0 ? 1 : own_(0.7F, 1));
        osg::Vec3 offset(0, lies ? 0.005F * scale : -0.01F * scale, 0);
        for (int row = 0; row <= stretches; ++row) {
            const float along = static_cast<float>(row) / static_cast<float>(stretches);
            const float lean = blade.lean + blade.arch * along;
            const osg::Vec3 way = osg::Y_AXIS * std::cos(lean) + outward * std::sin(lean);
            for (const float edge : {-1.0F, 1.0F}) {
                osg::Vec3 point = offset + side * edge;
                point.y() += site_.landscape.height(root_.x() + point.x(), root_.z() + point.z()) - root_.y();
                roots_->push_back({root_, reach});
                offsets_->push_back(point);
                normals_->push_back((osg::Y_AXIS * std::sin(lean) - outward * std::cos(lean)) * 0.6F +
                                    osg::Y_AXIS * 0.4F);
                on_card_->push_back(
                    {(static_cast<float>(blade.sprig) + 0.5F + 0.49F * edge) / shading::sprig_count, along,
                     ground_.sky});
                tints_->push_back(shading::to_osg(
                    blade.tint *
                    (lies ? 1 : std::lerp(0.6F + 0.08F * static_cast<float>(level_), 1.25F, along))));
            }
            offset += way * (blade.length * scale / static_cast<float>(stretches));
            if (row == 0) continue;
            for (const unsigned back : {4U, 3U, 2U, 2U, 3U, 1U})
                triangles_->addElement(roots_->getNumElements() - back);
        }
    }

    const Undergrowth::Site& site_;
    const shading::UndergrowthShader shader_{shading::noise_texels().get()};
    float side_;
    vec2 corner_;
    int level_;
    shading::Chance chance_;
    shading::Chance own_{0};
    osg::Vec3 root_;
    GroundMap::Place ground_;

    osg::ref_ptr<osg::Vec4Array> roots_ = new osg::Vec4Array;
    osg::ref_ptr<osg::Vec3Array> normals_ = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec3Array> on_card_ = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec3Array> offsets_ = new osg::Vec3Array;
    osg::ref_ptr<osg::Vec3Array> tints_ = new osg::Vec3Array;
    osg::ref_ptr<osg::DrawElementsUShort> triangles_ = new osg::DrawElementsUShort(GL_TRIANGLES);
};

osg::BoundingBox box_of_tile(const Undergrowth::Site& site, const osg::Vec3& corner, float side) {
    osg::BoundingBox box;
    for (const osg::Vec3& way : {osg::Vec3(), osg::X_AXIS, osg::Z_AXIS, osg::X_AXIS + osg::Z_AXIS})
        box.expandBy(osg::BoundingSphere(site.landscape.below(corner + way * side), 0.7F * site.metre));
    return box;
}

}  // namespace

Undergrowth::Undergrowth() {
    node_->getOrCreateStateSet()->setAttribute(make_program("sprig.vert", "sprig.frag"));
    set_layer(*node_->getStateSet(), Layer::undergrowth);
}

void Undergrowth::forget() {
    tiles_.clear();
    node_->removeChildren(0, node_->getNumChildren());
}

void Undergrowth::show(const Site& site, const Lens& lens) {
    if (std::exchange(made_for_, {site.metre, site.quality}) != made_for_) forget();
    node_->removeChildren(0, node_->getNumChildren());
    auto former = std::exchange(tiles_, {});
    const osg::Vec3 eye = lens.viewpoint.eye();
    if (!(eye.length() < 1e6F * site.metre)) return;
    const bool is_high = site.quality == Quality::high;
    // From above, the few tufts of the largest tiles would look like specks.
    const bool is_at_eye_level = eye.y() - site.landscape.below(eye).y() < 3 * site.metre;
    const int levels = is_at_eye_level ? (is_high ? 6 : 5) : 4;
    const int fewest_sprigs = is_high ? 800 : 170;
    for (int level = 0; level < levels; ++level) {
        const float side = smallest_tile * std::exp2(static_cast<float>(level)) * site.metre;
        for (int tile = 0; tile < 25; ++tile) {
            const std::int64_t column = std::llround(eye.x() / side - 0.5F) + tile % 5 - 2;
            const std::int64_t row = std::llround(eye.z() / side - 0.5F) + tile / 5 - 2;
            const osg::BoundingBox box = box_of_tile(
                site, osg::Vec3(static_cast<float>(column), 0, static_cast<float>(row)) * side, side);
            if (lens.pixel_at(box) > 2 * side * lens.pixel_size() || !lens.sees(box)) continue;
            const TileKey key{level, column, row};
            const auto kept = former.extract(key);
            node_->addChild(
                tiles_[key] = kept
                                  ? kept.mapped()
                                  : TileSower(site, level, column, row).sow(fewest_sprigs * (level + 2) / 2));
        }
    }
    if (tiles_.empty() || node_->getStateSet()->getNumTextureAttributeLists() > 0) return;
    bind(*node_->getStateSet(), Sampler::mask, shading::sprig_texels()->make_texture());
}

}  // namespace meristem::detail
