#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/ground_shade.h>
#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/landscape.h>
#include <meristem/viewer/detail/plant_drawable.h>
#include <meristem/viewer/detail/shadow_map.h>
#include <meristem/viewer/render.h>

#include <osg/Uniform>

#include <functional>
#include <map>

namespace meristem::detail {

/// The scene graph of a world and its ground, kept up to date from change sets.
class WorldSceneGraph {
public:
    /// Whether it has a sky, a ground and shadows.
    enum class Scenery { all, none };

    /// With a name, pieces take their colour from that attribute, as updates then have to give it.
    explicit WorldSceneGraph(std::string colour_by = {}, Scenery scenery = Scenery::all);

    [[nodiscard]] osg::Group* node() const { return node_; }
    /// The props, the insects, then each plant.
    [[nodiscard]] std::vector<const PlantDrawable*> figures() const;
    [[nodiscard]] const IdVector<PlantId, PlantDrawable>& plants() const { return plants_; }
    /// Both as of the last frame.
    [[nodiscard]] bool shows_leaves() const { return by_form_[index_of(Form::blade)]->getNodeMask() != 0; }
    [[nodiscard]] const Wind& wind() const { return wind_; }
    [[nodiscard]] const std::string& colour_by() const { return colour_by_; }
    [[nodiscard]] const Terrain& terrain() const { return terrain_; }
    /// The least and greatest value that the colours stand for; nothing if no limb has the attribute.
    [[nodiscard]] std::optional<std::pair<double, double>> value_range() const;

    /// Returns the number of limbs whose transforms it wrote.
    std::size_t apply(const SceneGraphUpdate& update);
    /// Fills an empty picture.
    void add_all(const World& world);
    /// Shows what the other does, and keeps its own shaders, which are slow to make.
    void take_contents(WorldSceneGraph&& other);
    /// Draws these in front of everything else, lit even by night.
    void set_marks(std::vector<WorldPart> pieces);
    /// Before a change set is applied: drops the limbs that `add_all` found newborn, and that were removed
    /// before any change set could list them.
    void drop_unlisted(const World& world);
    /// Applies the world's change set, for a picture that is not blended.
    std::size_t follow(const World& world);
    /// From 0, which shows the state before the last update, to 1, which shows the state after it.
    void set_progress(float progress);

    /// Before each frame: chooses how to draw each plant, and makes what that takes.
    PlantsDrawn prepare(const Lens& lens, const FrameSettings& settings = {});

    /// Holds everything shown. In a crowded picture it can be a little too large.
    [[nodiscard]] const osg::BoundingBox& bounds() const { return bounds_; }
    /// Spheres whose hull holds everything shown.
    void for_each_extreme(const std::function<void(const osg::BoundingSphere&)>& visit) const;
    [[nodiscard]] const SheetNode& sheet() const { return sheet_; }
    /// From where it is best seen.
    [[nodiscard]] osg::Vec3d usual_direction() const;
    /// The nearest viewpoint in that direction that shows everything.
    [[nodiscard]] Viewpoint framing(const osg::Vec3d& direction, double aspect) const;

private:
    using FormGroups = std::array<osg::ref_ptr<osg::Group>, all_forms.size()>;

    static void attach(PlantDrawable& figure, std::optional<Detail> detail, const FormGroups& groups);
    void apply_bystanders(const SceneGraphUpdate& update);
    void set_terrain(const Terrain& terrain);
    void update_bounds_and_counts();
    void set_weather(const FrameSettings& settings);
    void show_leaves(bool are_shown);

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    FormGroups by_form_;
    FormGroups marks_by_form_;
    osg::ref_ptr<osg::Uniform> stamp_uniform_ = new osg::Uniform("stamp", 0.0F);
    osg::ref_ptr<osg::Uniform> progress_ = new osg::Uniform("progress", 1.0F);
    osg::ref_ptr<osg::Uniform> range_uniform_ = new osg::Uniform("value_range", osg::Vec2());
    osg::ref_ptr<osg::Uniform> eye_ = new osg::Uniform("eye", osg::Vec3());
    osg::ref_ptr<osg::Uniform> pixel_size_ = new osg::Uniform("pixel_size", 0.0F);
    osg::ref_ptr<osg::Uniform> scenery_scale_ = new osg::Uniform("scenery_scale", 1.0F);
    Scenery scenery_;
    osg::ref_ptr<osg::Geometry> backdrop_;
    Impostors impostors_;
    GroundShade shade_{*node_->getOrCreateStateSet()};
    ShadowMap shadow_map_{*node_->getOrCreateStateSet()};
    Landscape landscape_;
    Wind wind_;
    std::vector<std::optional<Detail>> shadow_details_;

    IdVector<PlantId, PlantDrawable> plants_;
    PlantDrawable insects_;
    PlantDrawable props_;
    PlantDrawable marks_;
    SheetNode sheet_;
    osg::ref_ptr<osg::Group> sheet_holder_ = new osg::Group;
    std::map<InsectId, Slot> insect_slots_;
    std::vector<Slot> free_insect_slots_;
    std::vector<Part> prop_parts_;
    std::vector<LimbId> unlisted_;
    Terrain terrain_;
    /// They paint impostors and shadows.
    std::unique_ptr<Threads> threads_ = std::make_unique<Threads>(1);

    std::string colour_by_;
    std::optional<osg::Vec2> values_;
    double value_offset_ = 0.0;
    Tick tick_ = 0;
    float tallest_ = 1;
    float stamp_ = 0;
    std::size_t piece_count_ = 0;
    osg::BoundingBox bounds_;
};

}  // namespace meristem::detail
