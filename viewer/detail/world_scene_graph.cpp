#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/level_of_detail.h>
#include <meristem/viewer/detail/shaders.h>
#include <meristem/viewer/detail/textures/noise.h>
#include <meristem/viewer/detail/world_scene_graph.h>

#include <osg/Depth>

#include <cmath>

namespace meristem::detail {
namespace {

constexpr std::size_t most_pieces_framed_exactly = 200'000;
constexpr std::size_t most_smooth_props = 150;
constexpr std::size_t bystander_figures = 2;

osg::ref_ptr<osg::Group> with_program(osg::Node* pieces, const osg::ref_ptr<osg::Program>& program) {
    osg::ref_ptr<osg::Group> group = new osg::Group;
    group->getOrCreateStateSet()->setAttribute(program);
    group->addChild(pieces);
    return group;
}

// An update is a second copy of its plants' pieces, so a large world is taken some plants at a time.
template <class Item, class SizeOf, class Take>
void in_portions(std::span<const Item> items, SizeOf size_of, Take take) {
    constexpr std::size_t limbs_in_portion = 500'000;
    do {
        std::size_t count = 0;
        for (std::size_t limbs = 0; count < items.size() && limbs < limbs_in_portion; ++count)
            limbs += std::invoke(size_of, items[count]);
        take(items.first(count));
        items = items.subspan(count);
    } while (!items.empty());
}

PlantUpdate as_one(std::vector<WorldPart> pieces) {
    std::erase_if(pieces, [](const WorldPart& piece) { return !piece.is_shown(); });
    const LimbAppearance look{.serial = Serial{1}, .piece_count = static_cast<std::uint32_t>(pieces.size())};
    return {.looks = {look}, .pieces = std::move(pieces)};
}

}  // namespace

WorldSceneGraph::WorldSceneGraph(std::string colour_by, Scenery scenery)
    : scenery_(scenery), colour_by_(std::move(colour_by)) {
    state().setDataVariance(osg::Object::DYNAMIC);
    state().setMode(GL_DEPTH_TEST, osg::StateAttribute::ON);
    number_samplers(state());
    bind(state(), Sampler::noise, shading::noise_texels()->make_texture());
    const osg::ref_ptr<osg::Uniform> scale =
        new osg::Uniform(osg::Uniform::FLOAT_VEC3, "colour_scale", colour_scale.size());
    for (unsigned stop = 0; stop < colour_scale.size(); ++stop) {
        const auto& [red, green, blue] = colour_scale[stop];
        scale->setElement(stop, osg::Vec3f(osg::Vec3d(red, green, blue)));
    }
    state().addUniform(scale);
    set_uniform(state(), "glow", 0.0F);

    osg::StateSet& marks = *marked_parts_.node()->getOrCreateStateSet();
    marks.setAttribute(new osg::Depth(osg::Depth::LESS, 0, 0.01));
    set_layer(marks, Layer::marks);
    set_uniform(marks, "glow", 0.9F);
    for (osg::Node* child :
         std::initializer_list<osg::Node*>{parts_.node(), marked_parts_.node(), impostors_.node()})
        node_->addChild(child);
    sheet_holder_->addChild(sheet_.node());
    node_->addChild(with_program(sheet_holder_, make_program("sheet.vert", "part.frag", "#define SHEET\n")));
    if (scenery == Scenery::none) return;
    osg::Group& casters = *illumination_.shadow_map().node();
    casters.addChild(parts_.depth_node());
    casters.addChild(with_program(sheet_holder_, make_program("sheet.vert", "depth.frag")));
    node_->addChild(&casters);
    node_->addChild(outdoors_.node());
}

void WorldSceneGraph::take_contents(WorldSceneGraph&& other) {
    const auto take = [&](auto... members) { ((this->*members = std::move(other.*members)), ...); };
    take(&WorldSceneGraph::plants_, &WorldSceneGraph::insects_, &WorldSceneGraph::props_,
         &WorldSceneGraph::prop_parts_, &WorldSceneGraph::colour_by_, &WorldSceneGraph::value_offset_,
         &WorldSceneGraph::tick_, &WorldSceneGraph::stamp_, &WorldSceneGraph::sheet_,
         &WorldSceneGraph::unlisted_, &WorldSceneGraph::threads_, &WorldSceneGraph::terrain_);
    sheet_holder_->setChild(0, sheet_.node());
    impostors_.forget();
    illumination_.forget();
    outdoors_.forget();
    update_bounds_and_counts();
}

void WorldSceneGraph::set_marks(std::vector<WorldPart> pieces) {
    for (WorldPart& piece : pieces) piece = piece.undressed();
    marks_ = {};
    marks_.apply(as_one(std::move(pieces)), 0);
}

void WorldSceneGraph::set_progress(float progress) {
    if (std::exchange(progress_, progress) != progress) illumination_.shadow_map().outdate();
}

std::vector<const PlantDrawable*> WorldSceneGraph::figures() const {
    std::vector<const PlantDrawable*> all{&props_, &insects_.figure()};
    for (const PlantDrawable& plant : plants_) all.push_back(&plant);
    return all;
}

std::size_t WorldSceneGraph::apply(const SceneGraphUpdate& update) {
    constexpr float largest_exact_float = 0x1p24F;
    stamp_ = std::fmod(stamp_, largest_exact_float - 1) + 1;
    if (threads_->count() != update.threads) threads_ = std::make_unique<Threads>(update.threads);
    std::size_t transforms = 0;
    for (const auto& [plant, changes] : update.plants) {
        if (plant >= plants_.next_id()) plants_.resize(index_of(plant) + 1);
        transforms += plants_[plant].apply(changes, stamp_);
    }
    const bool has_insects = insects_.apply(update, plants_, stamp_);
    if (update.sheet) sheet_.apply(*update.sheet);
    const bool has_new_props = prop_parts_ != update.props;
    if (has_new_props) {
        prop_parts_ = update.props;
        props_.apply(as_one({prop_parts_.begin(), prop_parts_.end()}), stamp_);
    }
    if (!update.plants.empty() || has_insects || update.sheet || has_new_props)
        illumination_.shadow_map().outdate();
    terrain_ = update.terrain;
    value_offset_ = update.value_offset;
    tick_ = update.tick;
    update_bounds_and_counts();
    return transforms;
}

void WorldSceneGraph::update_bounds_and_counts() {
    piece_count_ = 0;
    for (const PlantDrawable* figure : figures()) piece_count_ += figure->piece_count();
    if (piece_count_ <= most_pieces_framed_exactly) {
        for (PlantDrawable& plant : plants_) plant.fit_bounds();
        insects_.figure().fit_bounds();
    }
    bounds_.init();
    values_.reset();
    for (const PlantDrawable* figure : figures()) {
        bounds_.expandBy(figure->bounds());
        if (const auto range = colour_by_.empty() ? std::nullopt : figure->value_range())
            values_ = widened(values_, *range);
    }
    sheet_.for_each_extreme([this](const osg::Vec3& point) { bounds_.expandBy(point); });
    if (sheet_.values()) values_ = widened(values_, *sheet_.values());
    if (colour_by_ == what_changed)
        values_ = osg::Vec2(static_cast<float>(tick_ - 1), static_cast<float>(tick_));
    tallest_ = 1e-9F;
    for (const PlantDrawable& plant : plants_) {
        if (plant.bounds().valid()) tallest_ = std::max(tallest_, plant.bounds().yMax() - plant.foot().y());
    }
}

std::optional<std::pair<double, double>> WorldSceneGraph::value_range() const {
    if (!values_) return std::nullopt;
    return std::pair(values_->x() + value_offset_, values_->y() + value_offset_);
}

void WorldSceneGraph::add_all(const World& world) {
    const std::vector<const Plant*> plants = world.plants();
    in_portions(std::span(plants), &Plant::size,
                [&](auto some) { apply(describe_plants(world, some, colour_by_)); });
    std::ranges::copy(world.unlisted_births(), std::back_inserter(unlisted_));
}

void WorldSceneGraph::drop_unlisted(const World& world) {
    if (unlisted_.empty()) return;
    const std::vector<LimbId> still_unlisted = world.unlisted_births();
    std::map<PlantId, PlantUpdate> gone;
    std::erase_if(unlisted_, [&](LimbId id) {
        if (world.find(id) == nullptr) gone[id.plant].removed.push_back(id.slot);
        return !std::ranges::binary_search(still_unlisted, id);
    });
    for (auto& [plant, update] : gone) {
        // An extrusion may hide the plants.
        if (plant >= plants_.next_id()) continue;
        update.foot = plants_[plant].foot();
        plants_[plant].apply(update, stamp_);
        illumination_.shadow_map().outdate();
    }
}

std::size_t WorldSceneGraph::follow(const World& world) {
    drop_unlisted(world);
    std::size_t transforms = 0;
    const auto size_of = [](const PlantChanges& changes) { return changes.plant().size(); };
    in_portions(std::span(world.changes()), size_of,
                [&](auto some) { transforms += apply(describe_changes(world, some, colour_by_)); });
    return transforms;
}

void WorldSceneGraph::set_weather(const FrameSettings& settings) {
    const Wind wind = settings.wind > 0 ? Wind{settings.wind, settings.seconds, tallest_} : Wind{};
    if (wind_ != wind || shows_leaves_ != settings.with_leaves) illumination_.shadow_map().outdate();
    wind_ = wind;
    shows_leaves_ = settings.with_leaves;
    set_uniform(state(), "wind", osg::Vec3(wind.strength, wind.seconds, wind.tallest));
}

void WorldSceneGraph::set_scale_figure(const ScaleFigure& figure) {
    if (std::exchange(scale_, figure) == figure) return;
    scale_pieces_.apply(as_one({figure.parts.begin(), figure.parts.end()}), 0);
    illumination_.shadow_map().outdate();
}

void WorldSceneGraph::attach_bystanders(const Lens& lens, bool casts_shadows) {
    for (PlantDrawable* figure : {&props_, &insects_.figure(), &scale_pieces_, &marks_}) {
        const bool is_smooth = figure == &props_ && props_.piece_count() <= most_smooth_props;
        const ChunkChoice choice{is_smooth ? Detail::smooth : Detail::fine,
                                 figure->piece_count() > most_pieces_uncrowded, !casts_shadows};
        figure->set_solid(Solid::all);
        needs_multisampling_ = needs_multisampling_ || figure->piece_count() > 0;
        if ((figure == &marks_ ? marked_parts_ : parts_).add(*figure, lens, choice, shows_leaves_) &&
            figure != &marks_)
            illumination_.shadow_map().outdate();
    }
}

std::vector<Impostors::Subject> WorldSceneGraph::attach_plants(std::span<const PlantDrawable* const> plants,
                                                               const Lens& lens,
                                                               const FrameSettings& settings,
                                                               bool casts_shadows, PlantsDrawn& drawn) {
    const bool is_crowded = piece_count_ > most_pieces_uncrowded;
    const auto treatments = is_crowded ? choose_treatments(plants, lens, settings)
                                       : std::vector<DrawingChoice>(plants.size(), {Solid::all});
    const ChunkChoice choice{settings.quality == Quality::low ? Detail::medium : Detail::fine, is_crowded,
                             !casts_shadows && !settings.full_detail};
    std::vector<PlantDrawable*> solid;
    std::vector<Impostors::Subject> far;
    plants_.for_each_id([&](PlantId id) {
        PlantDrawable& plant = plants_[id];
        const DrawingChoice& treatment = treatments[index_of(id)];
        // One that is out of sight may still cast its shadow into it, or be the next that the eye turns to.
        const Solid share = casts_shadows ? Solid::all : treatment.solid;
        const bool is_kept = share == Solid::none && !treatment.is_impostor && plant.piece_count() > 0 &&
                             !Impostors::is_far_enough(plant, lens.viewpoint.eye());
        if (!is_kept) plant.set_solid(share);
        if (plant.piece_count() == 0) return;
        if (share != Solid::none) solid.push_back(&plant);
        if (treatment.is_impostor) far.emplace_back(id, &plant);
        ++(treatment.is_impostor ? drawn.as_impostors
                                 : (treatment.solid == Solid::all ? drawn.as_geometry : drawn.culled));
    });
    // The nearest first, so that little is shaded and then hidden.
    std::ranges::stable_sort(solid, {}, [&](const PlantDrawable* plant) {
        return (lens.viewpoint.eye() - plant->foot()).length2();
    });
    for (PlantDrawable* plant : solid) {
        if (parts_.add(*plant, lens, choice, shows_leaves_)) illumination_.shadow_map().outdate();
    }
    needs_multisampling_ = !solid.empty() || far.empty() || sheet_.is_shown();
    return far;
}

PlantsDrawn WorldSceneGraph::prepare(const Lens& lens, const FrameSettings& settings) {
    using Shadows = Illumination::Shadows;
    std::vector<const PlantDrawable*> casters = figures();
    // Insects move too often for painted shadows.
    casters[1] = &scale_pieces_;
    const auto plants = std::span(std::as_const(casters)).subspan(bystander_figures);
    const bool is_light = settings.quality != Quality::low && piece_count_ <= most_pieces_as_geometry;
    const Shadows shadows =
        scenery_ == Scenery::none ? Shadows::none : (is_light ? Shadows::drawn : Shadows::painted);
    const auto metre = static_cast<float>(settings.setting.metre);
    const osg::Vec2 values = values_.value_or(osg::Vec2());

    set_weather(settings);
    set_scale_figure(settings.setting.figure ? scale_figure(plants, terrain_, lens, metre) : ScaleFigure{});
    parts_.clear();
    marked_parts_.clear();
    PlantsDrawn drawn;
    const std::vector<Impostors::Subject> far =
        attach_plants(plants, lens, settings, shadows == Shadows::drawn, drawn);
    attach_bystanders(lens, shadows == Shadows::drawn);

    osg::BoundingBox lit = or_unit_box(bounds_);
    lit.expandBy(scale_pieces_.bounds());
    illumination_.show(
        {casters, plants, lit, shadows, piece_count_ > most_pieces_uncrowded, !colour_by_.empty()}, lens,
        settings, *threads_);
    drawn.impostors_painted = impostors_.show(
        far, lens, {&illumination_, settings.light, values, metre, settings.with_leaves}, *threads_);
    if (scenery_ == Scenery::all)
        outdoors_.show({terrain_, plants, or_unit_box(bounds_), tallest_, illumination_}, lens, settings);

    needs_multisampling_ =
        settings.quality != Quality::low &&
        (needs_multisampling_ || outdoors_.shows_undergrowth() || settings.quality == Quality::high);
    set_define(state(), "MULTISAMPLING", needs_multisampling_ && scenery_ == Scenery::all);
    const auto scenery_scale =
        static_cast<float>(std::max<double>(lens.viewpoint.distance / 2, or_unit_box(bounds_).radius()));
    for (const auto& [name, value] : {std::pair{"stamp", stamp_},
                                      {"progress", progress_},
                                      {"metre", metre},
                                      {"scenery_scale", scenery_scale},
                                      {"pixel_size", static_cast<float>(lens.pixel_size())}})
        set_uniform(state(), name, value);
    set_uniform(state(), "value_range", values);
    set_uniform(state(), "eye", osg::Vec3(lens.viewpoint.eye()));
    return drawn;
}

void WorldSceneGraph::for_each_extreme(const std::function<void(const osg::BoundingSphere&)>& visit) const {
    const auto visit_corners = [&](const osg::BoundingBox& of) {
        for (unsigned corner = 0; corner < 8 && of.valid(); ++corner) visit({of.corner(corner), 0});
    };
    if (or_unit_box(bounds_) != bounds_) return visit_corners(or_unit_box(bounds_));
    sheet_.for_each_extreme([&](const osg::Vec3& point) { visit({point, 0}); });
    for (const PlantDrawable* figure : figures()) {
        if (piece_count_ > most_pieces_framed_exactly) {
            visit_corners(figure->bounds());
            continue;
        }
        for (const WorldPart& piece : figure->pieces()) {
            if (piece.is_shown()) std::ranges::for_each(piece.ends(), std::cref(visit));
        }
    }
}

osg::Vec3d WorldSceneGraph::usual_direction() const {
    return sheet_.is_shown() ? across_time() : detail::usual_direction(bounds_, terrain_);
}

Viewpoint WorldSceneGraph::framing(const osg::Vec3d& direction, double aspect) const {
    Framer framer(direction, aspect);
    for_each_extreme([&](const osg::BoundingSphere& sphere) { framer.include(sphere); });
    return framer.viewpoint(or_unit_box(bounds_).center());
}

}  // namespace meristem::detail
