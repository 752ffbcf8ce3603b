#include <meristem/viewer/detail/outdoors.h>
#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/textures/floor.h>

#include <osg/BlendFunc>
#include <osg/Depth>
#include <osg/PolygonOffset>

#include <numbers>

namespace meristem::detail {
namespace {

using appearance::Ground;

// What is drawn at this depth hides nothing but the sky.
constexpr double behind_all = 0.99999;

osg::ref_ptr<osg::Geometry> make_sky() {
    const osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;
    corners->asVector() = {{-1, -1}, {3, -1}, {-1, 3}};
    osg::ref_ptr<osg::Geometry> sky = make_loose_geometry();
    sky->setVertexArray(corners);
    sky->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
    osg::StateSet& state = *sky->getOrCreateStateSet();
    state.setAttribute(make_program("sky.vert", "sky.frag"));
    state.setAttribute(new osg::Depth(osg::Depth::LEQUAL, 0, 1, false));
    set_layer(state, Layer::sky);
    return sky;
}

// How far its roots go down. Without roots of that kind, it has them if its wood starts off downwards.
float root_depth(const PlantDrawable& plant) {
    if (!plant.bounds().valid()) return 0;
    const float depth = plant.foot().y() - plant.bounds().yMin();
    if (plant.tally().roots > 0) return depth;
    if (plant.tally().woody_limbs == 0) return 0;
    for (Slot slot = plant.entries().front().first_child; slot != Slot{};
         slot = plant.entries()[slot].next_sibling) {
        const PicturedLimb& limb = plant.entries()[slot];
        if (limb.tip.y() < limb.base.y()) return depth;
    }
    return 0;
}

void set_triangles(osg::Geometry& geometry, osg::Vec3Array* corners) {
    geometry.setVertexArray(corners);
    geometry.setPrimitiveSetList(
        {new osg::DrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(corners->size()))});
}

}  // namespace

Outdoors::Outdoors() {
    osg::StateSet& ground = *landscape_.node()->getOrCreateStateSet();
    ground.setAttribute(make_program("ground.vert", "ground.frag"));
    ground.setMode(GL_CULL_FACE, osg::StateAttribute::ON);
    set_layer(ground, Layer::ground);

    osg::StateSet& face = *soil_face_->getOrCreateStateSet();
    face.setAttribute(make_program("ground.vert", "soil_face.frag"));
    face.setAttribute(new osg::Depth(osg::Depth::LESS, behind_all, behind_all));
    set_layer(face, Layer::ground);

    osg::StateSet& contacts = *contacts_->getOrCreateStateSet();
    contacts.setAttribute(make_program("contact.vert", "contact.frag"));
    contacts.setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    contacts.setAttributeAndModes(new osg::PolygonOffset(-2, -4));
    contacts.setAttribute(new osg::Depth(osg::Depth::LESS, 0, 1, false));
    set_layer(contacts, Layer::contacts);

    for (osg::Node* child : std::initializer_list<osg::Node*>{landscape_.node(), soil_face_, contacts_,
                                                              undergrowth_.node(), debris_parts_.node()})
        node_->addChild(child);
    node_->addChild(make_sky());
    for (osg::StateSet* state : {node_->getOrCreateStateSet(), &ground, &face})
        state->setDataVariance(osg::Object::DYNAMIC);
}

void Outdoors::cover_ground(Ground ground, const Subject& subject, const Lens& lens, float metre) {
    osg::StateSet& state = *landscape_.node()->getStateSet();
    node_->getStateSet()->setDefine("GROUND", std::to_string(index_of(ground)));
    const osg::Vec3 eye = lens.viewpoint.eye();
    const double steepest = std::clamp(lens.viewpoint.direction.y() + lens.slope, 0.02, 1.0);
    const double finest_pixel = std::abs(eye.y() - landscape_.below(eye).y()) / steepest * lens.pixel_size();
    set_define(state, "NEAR_GROUND", finest_pixel < 0.03 * metre);

    const auto lay = [&](Sampler sampler, const char* mean, const shading::SharedTexels& texels) {
        bind(state, sampler, textures_[texels]);
        const shading::vec3 colour = texels->mean();
        set_uniform(state, mean, shading::to_osg(colour));
        return colour * colour;
    };
    shading::vec3 albedo(0.3F, 0.29F, 0.26F);
    if (ground == Ground::soil) {
        albedo = lay(Sampler::soil, "mean_soil", shading::soil_texels());
    } else if (ground != Ground::plain) {
        lay(Sampler::leaf_litter, "mean_leaves", shading::leaf_litter_texels());
        lay(Sampler::needle_litter, "mean_needles", shading::needle_litter_texels());
        const shading::vec4 middling(0.5F);
        albedo = lay(Sampler::turf, "mean_turf", shading::turf_texels()) *
                 shading::UndergrowthShader{}.grass_tint(middling, middling, middling, map_.bare_share());
    }
    if (ground == Ground::lawn) albedo = shading::UndergrowthShader{}.as_lawn(albedo);
    set_uniform(*node_->getStateSet(), "far_ground",
                subject.illumination.far_ground(albedo, Landscape::reach));
}

// The face is behind everything, so that all the roots show on it, and it goes on as the floor of a pit.
bool Outdoors::cut_soil(const Subject& subject, const Lens& lens) {
    osg::Vec3 front = lens.viewpoint.direction;
    front.y() = 0;
    if (front.normalize() == 0) front = osg::Z_AXIS;
    const float eye = osg::Vec3(lens.viewpoint.eye()) * front;
    float depth = 0;
    for (const PlantDrawable* plant : subject.plants) depth = std::max(depth, root_depth(*plant));
    const PlantDrawable* nearest = nullptr;
    for (const PlantDrawable* plant : subject.plants) {
        if (plant->piece_count() == 0 || plant->foot() * front > eye ||
            (depth > 0 && root_depth(*plant) <= 0))
            continue;
        if (nearest == nullptr || plant->foot() * front > nearest->foot() * front) nearest = plant;
    }
    if (nearest == nullptr) return false;
    depth = std::max(depth, 0.2F * subject.tallest);

    constexpr int steps = 40;
    const float radius = subject.bounds.radius();
    const osg::ref_ptr<osg::Vec3Array> corners = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec3Array> depths = new osg::Vec3Array;
    for (int quad = 0; quad < 4 * steps; ++quad) {
        for (const int corner : {0, 1, 2, 2, 1, 3}) {
            const int column = quad / 2 + corner % 2;
            const int row = quad % 2 + corner / 2;
            const double share = static_cast<double>(column) / steps - 1;
            const auto aside =
                static_cast<float>(radius * (2 * share + Landscape::reach * std::pow(share, 13)));
            const osg::Vec3 top = landscape_.below(nearest->foot() + (osg::Y_AXIS ^ front) * aside);
            // It starts a little above the ground's edge, so that no gap shows.
            const float down = row == 0 ? -0.002F : 4;
            corners->push_back(top - osg::Y_AXIS * (down * depth) +
                               front * (row == 2 ? radius * static_cast<float>(Landscape::reach) : 0));
            depths->push_back({0, down, 0});
        }
    }
    set_triangles(*soil_face_, corners);
    soil_face_->setNormalArray(depths, osg::Array::BIND_PER_VERTEX);
    bind(*soil_face_->getStateSet(), Sampler::soil, textures_[shading::soil_texels()]);
    set_uniform(*node_->getStateSet(), "cut", osg::Vec4(front, -(nearest->foot() * front)));
    set_uniform(*node_->getStateSet(), "root_depth", depth);
    return true;
}

// The SkyLight's cells are too large to show the darkness round a foot.
void Outdoors::lay_contacts(const Subject& subject, const Lens& lens) {
    constexpr int sides = 10;
    const osg::ref_ptr<osg::Vec3Array> corners = new osg::Vec3Array;
    const osg::ref_ptr<osg::Vec2Array> places = new osg::Vec2Array;
    for (const PlantDrawable* plant : subject.plants) {
        const float radius = plant->trunk_radius();
        const osg::Vec3& foot = plant->foot();
        const double pixels = radius / ((lens.viewpoint.eye() - foot).length() * lens.pixel_size());
        if (!(pixels > 1) || std::abs(foot.y() - landscape_.below(foot).y()) > 2 * radius ||
            !lens.sees(plant->bounds()))
            continue;
        for (int side = 0; side < sides; ++side) {
            for (const int corner : {0, 1, 2, 2, 1, 3}) {
                const float angle =
                    2 * std::numbers::pi_v<float> * static_cast<float>(side + corner % 2) / sides;
                const float out = corner < 2 ? 0.9F : 5 + 2 * plant->flare();
                corners->push_back(
                    landscape_.below(foot + osg::Vec3(std::cos(angle), 0, std::sin(angle)) * (out * radius)));
                places->push_back(
                    {corner < 2 ? 0.0F : 1.0F, 0.65F * static_cast<float>(std::min(pixels - 1, 1.0))});
            }
        }
    }
    set_triangles(*contacts_, corners);
    contacts_->setTexCoordArray(0, places, osg::Array::BIND_PER_VERTEX);
    contacts_->setNodeMask(corners->empty() ? 0U : ~0U);
}

void Outdoors::show(const Subject& subject, const Lens& lens, const FrameSettings& settings) {
    const std::size_t revision = subject.illumination.sky_revision();
    const bool is_new_land = landscape_.show(subject.terrain, subject.bounds);
    if (std::exchange(mapped_revision_, revision) != revision || is_new_land) {
        map_.update(subject.illumination.sky(), subject.plants, landscape_, settings.with_leaves,
                    *node_->getStateSet());
        undergrowth_.forget();
        debris_.forget();
    }
    const bool has_wood = std::ranges::any_of(
        subject.plants, [](const PlantDrawable* plant) { return plant->tally().woody_limbs > 0; });
    const Ground ground = settings.setting.ground.value_or(has_wood ? Ground::meadow : Ground::lawn);
    const auto metre = static_cast<float>(settings.setting.metre);
    cover_ground(ground, subject, lens, metre);

    const bool has_roots = std::ranges::any_of(
        subject.plants, [](const PlantDrawable* plant) { return root_depth(*plant) > 0; });
    const bool is_cut = settings.setting.cutaway.value_or(has_roots) && cut_soil(subject, lens);
    set_define(*node_->getStateSet(), "CUTAWAY", is_cut);
    soil_face_->setNodeMask(is_cut ? ~0U : 0U);
    // A geometric figure may go below the level that it starts from, and none of it should be lost.
    const bool hides_nothing =
        subject.terrain.is_level() && !has_wood && !has_roots && !is_cut && ground != Ground::meadow;
    landscape_.node()->getStateSet()->setAttribute(
        new osg::Depth(osg::Depth::LESS, hides_nothing ? behind_all : 0, hides_nothing ? behind_all : 1));

    if (is_cut) {
        contacts_->setNodeMask(0);
    } else {
        lay_contacts(subject, lens);
    }
    debris_parts_.clear();
    if (ground != Ground::meadow || settings.quality == Quality::low) return undergrowth_.forget();
    const Undergrowth::Site site{landscape_, map_, metre, subject.tallest, settings.quality};
    undergrowth_.show(site, lens);
    if (is_cut || !shows_undergrowth()) return;
    debris_.show(site, lens.viewpoint.eye());
    debris_.figure().set_solid(Solid::all);
    debris_parts_.add(debris_.figure(), lens, {.best = Detail::medium}, true);
}

}  // namespace meristem::detail
