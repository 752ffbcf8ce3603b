#pragma once

#include <meristem/framework/detail/base/threads.h>
#include <meristem/viewer/detail/impostors.h>
#include <meristem/viewer/detail/insect_figure.h>
#include <meristem/viewer/detail/outdoors.h>
#include <meristem/viewer/detail/part_groups.h>
#include <meristem/viewer/detail/scale_figure.h>
#include <meristem/viewer/render.h>

#include <functional>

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
    /// @name As of the last frame
    /// @{
    [[nodiscard]] bool shows_leaves() const { return shows_leaves_; }
    [[nodiscard]] const Wind& wind() const { return wind_; }
    [[nodiscard]] const Illumination& illumination() const { return illumination_; }
    [[nodiscard]] const Outdoors& outdoors() const { return outdoors_; }
    [[nodiscard]] const std::string& scale_label() const { return scale_.label; }
    /// False if it has only impostors, which are smooth as they are.
    [[nodiscard]] bool needs_multisampling() const { return needs_multisampling_; }
    /// @}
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
    /// The height of the tallest plant.
    [[nodiscard]] float tallest() const { return tallest_; }
    [[nodiscard]] const SheetNode& sheet() const { return sheet_; }
    /// From where it is best seen.
    [[nodiscard]] osg::Vec3d usual_direction() const;
    /// The nearest viewpoint in that direction that shows everything.
    [[nodiscard]] Viewpoint framing(const osg::Vec3d& direction, double aspect) const;

private:
    [[nodiscard]] osg::StateSet& state() const { return *node_->getOrCreateStateSet(); }
    void update_bounds_and_counts();
    void set_weather(const FrameSettings& settings);
    void set_scale_figure(const ScaleFigure& figure);
    /// Returns the plants that need impostors.
    std::vector<Impostors::Subject> attach_plants(std::span<const PlantDrawable* const> plants,
                                                  const Lens& lens, const FrameSettings& settings,
                                                  bool casts_shadows, PlantsDrawn& drawn);
    void attach_bystanders(const Lens& lens, bool casts_shadows);

    osg::ref_ptr<osg::Group> node_ = new osg::Group;
    Scenery scenery_;
    PartGroups parts_;
    PartGroups marked_parts_;
    Impostors impostors_;
    Illumination illumination_{state()};
    Outdoors outdoors_;
    Wind wind_;
    bool shows_leaves_ = true;
    bool needs_multisampling_ = true;
    float progress_ = 1;

    IdVector<PlantId, PlantDrawable> plants_;
    InsectFigure insects_;
    PlantDrawable props_;
    PlantDrawable marks_;
    ScaleFigure scale_;
    PlantDrawable scale_pieces_;
    SheetNode sheet_;
    osg::ref_ptr<osg::Group> sheet_holder_ = new osg::Group;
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
