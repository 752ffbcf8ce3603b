#include <meristem/viewer/detail/colouring.h>
#include <meristem/viewer/detail/level_of_detail.h>
#include <meristem/viewer/detail/shaders.h>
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

osg::ref_ptr<osg::Geometry> make_backdrop() {
    const osg::ref_ptr<osg::Vec2Array> corners = new osg::Vec2Array;
    corners->asVector() = {{-1, -1}, {3, -1}, {-1, 3}};
    osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
    geometry->setUseDisplayList(false);
    geometry->setVertexArray(corners);
    geometry->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
    geometry->setCullingActive(false);
    // Without depth, so that roots show through level ground.
    osg::StateSet* state = geometry->getOrCreateStateSet();
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    state->setRenderBinDetails(-2, "RenderBin");
    state->setAttribute(backdrop_program(true));
    return geometry;
}

}  // namespace

WorldSceneGraph::WorldSceneGraph(std::string colour_by, Scenery scenery)
    : scenery_(scenery), backdrop_(make_backdrop()), colour_by_(std::move(colour_by)) {
    osg::StateSet* state = node_->getOrCreateStateSet();
    state->setDataVariance(osg::Object::DYNAMIC);
    for (const auto& uniform : {stamp_uniform_, progress_, range_uniform_, eye_, pixel_size_, scenery_scale_})
        state->addUniform(uniform);
    const osg::ref_ptr<osg::Uniform> scale =
        new osg::Uniform(osg::Uniform::FLOAT_VEC3, "colour_scale", colour_scale.size());
    for (unsigned stop = 0; stop < colour_scale.size(); ++stop) {
        const auto& [red, green, blue] = colour_scale[stop];
        scale->setElement(stop, osg::Vec3f(osg::Vec3d(red, green, blue)));
    }
    state->addUniform(scale);
    state->setMode(GL_DEPTH_TEST, osg::StateAttribute::ON);
    state->addUniform(new osg::Uniform("glow", 0.0F));
    node_->addChild(impostors_.node());
    if (scenery == Scenery::all) {
        for (osg::Node* child :
             std::initializer_list<osg::Node*>{backdrop_, shadow_map_.node(), landscape_.node()})
            node_->addChild(child);
    }
    const osg::ref_ptr<osg::Group> marks = new osg::Group;
    marks->getOrCreateStateSet()->setAttribute(new osg::Depth(osg::Depth::LESS, 0, 0.01));
    marks->getOrCreateStateSet()->setRenderBinDetails(2, "RenderBin");
    marks->getOrCreateStateSet()->addUniform(new osg::Uniform("glow", 0.9F));
    node_->addChild(marks);
    sheet_holder_->addChild(sheet_.node());
    node_->addChild(with_program(sheet_holder_, sheet_program(false)));
    shadow_map_.node()->addChild(with_program(sheet_holder_, sheet_program(true)));
    for (const Form form : all_forms) {
        osg::Group* pieces = by_form_[index_of(form)] = new osg::Group;
        osg::Group* marked = marks_by_form_[index_of(form)] = new osg::Group;
        for (osg::Group* group : {pieces, marked}) Instances::set_up(*group->getOrCreateStateSet());
        const osg::ref_ptr<osg::Program> program = part_program(form);
        node_->addChild(with_program(pieces, program));
        marks->addChild(with_program(marked, program));
        shadow_map_.node()->addChild(with_program(pieces, depth_program(form)));
    }
}

void WorldSceneGraph::take_contents(WorldSceneGraph&& other) {
    const auto take = [&](auto... members) { ((this->*members = std::move(other.*members)), ...); };
    take(&WorldSceneGraph::plants_, &WorldSceneGraph::insects_, &WorldSceneGraph::props_,
         &WorldSceneGraph::insect_slots_, &WorldSceneGraph::free_insect_slots_, &WorldSceneGraph::prop_parts_,
         &WorldSceneGraph::colour_by_, &WorldSceneGraph::value_offset_, &WorldSceneGraph::tick_,
         &WorldSceneGraph::stamp_, &WorldSceneGraph::sheet_, &WorldSceneGraph::unlisted_,
         &WorldSceneGraph::threads_);
    sheet_holder_->setChild(0, sheet_.node());
    set_terrain(other.terrain_);
    stamp_uniform_->set(stamp_);
    impostors_.forget();
    shade_.forget();
    landscape_.forget();
    shadow_map_.outdate();
    update_bounds_and_counts();
}

void WorldSceneGraph::set_terrain(const Terrain& terrain) {
    if (terrain_.is_level() != terrain.is_level())
        backdrop_->getStateSet()->setAttribute(backdrop_program(terrain.is_level()));
    terrain_ = terrain;
}

void WorldSceneGraph::set_marks(std::vector<WorldPart> pieces) {
    marks_ = {};
    marks_.apply(as_one(std::move(pieces)), 0);
}

void WorldSceneGraph::set_progress(float progress) {
    float before = 0;
    progress_->get(before);
    if (progress != before) shadow_map_.outdate();
    progress_->set(progress);
}

std::vector<const PlantDrawable*> WorldSceneGraph::figures() const {
    std::vector<const PlantDrawable*> all{&props_, &insects_};
    for (const PlantDrawable& plant : plants_) all.push_back(&plant);
    return all;
}

std::size_t WorldSceneGraph::apply(const SceneGraphUpdate& update) {
    constexpr float largest_exact_float = 0x1p24F;
    stamp_ = std::fmod(stamp_, largest_exact_float - 1) + 1;
    stamp_uniform_->set(stamp_);
    if (threads_->count() != update.threads) threads_ = std::make_unique<Threads>(update.threads);
    std::size_t transforms = 0;
    for (const auto& [plant, changes] : update.plants) {
        if (plant >= plants_.next_id()) plants_.resize(index_of(plant) + 1);
        transforms += plants_[plant].apply(changes, stamp_);
    }
    if (!update.plants.empty() || !update.insect_ids.empty() || !insect_slots_.empty()) shadow_map_.outdate();
    if (update.sheet) {
        sheet_.apply(*update.sheet);
        shadow_map_.outdate();
    }
    apply_bystanders(update);
    value_offset_ = update.value_offset;
    tick_ = update.tick;
    update_bounds_and_counts();
    return transforms;
}

void WorldSceneGraph::apply_bystanders(const SceneGraphUpdate& update) {
    PlantUpdate insects = update.insects;
    std::map<InsectId, Slot> gone = std::exchange(insect_slots_, {});
    for (std::size_t i = 0; i < insects.looks.size(); ++i) {
        Slot& slot = insect_slots_[update.insect_ids[i]];
        if (const auto known = gone.extract(update.insect_ids[i])) {
            slot = known.mapped();
        } else if (free_insect_slots_.empty()) {
            slot = static_cast<Slot>(insect_slots_.size() + gone.size());
        } else {
            slot = free_insect_slots_.back();
            free_insect_slots_.pop_back();
        }
        insects.looks[i].slot = slot;
    }
    for (const auto& [insect, slot] : gone) insects.removed.push_back(free_insect_slots_.emplace_back(slot));
    insects_.apply(insects, stamp_);

    set_terrain(update.terrain);
    if (prop_parts_ == update.props) return;
    prop_parts_ = update.props;
    props_.apply(as_one({prop_parts_.begin(), prop_parts_.end()}), stamp_);
    shadow_map_.outdate();
}

void WorldSceneGraph::update_bounds_and_counts() {
    piece_count_ = 0;
    for (const PlantDrawable* figure : figures()) piece_count_ += figure->piece_count();
    if (piece_count_ <= most_pieces_framed_exactly) {
        for (PlantDrawable& plant : plants_) plant.fit_bounds();
        insects_.fit_bounds();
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
        if (plant.bounds().valid())
            tallest_ = std::max(tallest_, plant.bounds().yMax() - static_cast<float>(plant.foot_height()));
    }
    range_uniform_->set(values_.value_or(osg::Vec2()));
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
        update.foot_height = plants_[plant].foot_height();
        plants_[plant].apply(update, stamp_);
        shadow_map_.outdate();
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

void WorldSceneGraph::attach(PlantDrawable& figure, std::optional<Detail> detail, const FormGroups& groups) {
    figure.set_detail(detail);
    for (const Form form : all_forms) {
        const Instances* instances = figure.instances(form);
        if (instances != nullptr && instances->node()->getNumChildren() > 0)
            groups[index_of(form)]->addChild(instances->node());
    }
}

void WorldSceneGraph::set_weather(const FrameSettings& settings) {
    const Wind wind = settings.wind > 0 ? Wind{settings.wind, settings.seconds, tallest_} : Wind{};
    if (std::exchange(wind_, wind) != wind) shadow_map_.outdate();
    set_weather_uniforms(*node_->getOrCreateStateSet(), settings, wind);
}

void WorldSceneGraph::show_leaves(bool are_shown) {
    if (shows_leaves() != are_shown) shadow_map_.outdate();
    for (const FormGroups* groups : {&by_form_, &marks_by_form_})
        (*groups)[index_of(Form::blade)]->setNodeMask(are_shown ? ~0U : 0U);
}

PlantsDrawn WorldSceneGraph::prepare(const Lens& lens, const FrameSettings& settings) {
    const std::vector<const PlantDrawable*> all = figures();
    const bool has_shadow_map = scenery_ == Scenery::all && settings.quality != Quality::low &&
                                piece_count_ <= most_pieces_as_geometry;
    const auto treatments =
        piece_count_ > most_pieces_uncrowded
            ? choose_treatments(std::span(all).subspan(bystander_figures), lens, settings)
            : std::vector<DrawingChoice>(plants_.size(),
                                         {settings.quality == Quality::low ? Detail::medium : Detail::fine});
    for (const FormGroups* groups : {&by_form_, &marks_by_form_}) {
        for (const auto& group : *groups) group->removeChildren(0, group->getNumChildren());
    }
    const auto detail_for = [](const PlantDrawable& figure) {
        return figure.piece_count() > most_pieces_uncrowded ? Detail::medium : Detail::fine;
    };
    attach(props_, props_.piece_count() <= most_smooth_props ? Detail::smooth : detail_for(props_), by_form_);
    attach(insects_, detail_for(insects_), by_form_);
    attach(marks_, detail_for(marks_), marks_by_form_);

    PlantsDrawn drawn;
    std::vector<Impostors::Subject> far;
    std::vector<std::optional<Detail>> details;
    plants_.for_each_id([&](PlantId plant) {
        const DrawingChoice& treatment = treatments[index_of(plant)];
        // One that is out of sight may still cast its shadow into it.
        details.push_back(has_shadow_map ? treatment.detail.value_or(Detail::coarse) : treatment.detail);
        attach(plants_[plant], details.back(), by_form_);
        if (treatment.is_impostor) far.emplace_back(plant, &plants_[plant]);
        if (plants_[plant].piece_count() > 0 && !treatment.is_impostor)
            ++(treatment.detail ? drawn.as_geometry : drawn.culled);
    });
    if (std::exchange(shadow_details_, details) != details) shadow_map_.outdate();
    drawn.as_impostors = far.size();
    drawn.impostors_painted = impostors_.show(far, lens, values_.value_or(osg::Vec2()),
                                              {settings.light, settings.with_leaves}, *threads_);

    show_leaves(settings.with_leaves);
    set_weather(settings);
    eye_->set(osg::Vec3(lens.viewpoint.eye()));
    pixel_size_->set(static_cast<float>(lens.pixel_size()));
    if (scenery_ == Scenery::none) return drawn;

    scenery_scale_->set(
        static_cast<float>(std::max<double>(lens.viewpoint.distance / 2, or_unit_box(bounds_).radius())));
    if (has_shadow_map) {
        shade_.hide();
        shadow_map_.show(or_unit_box(bounds_), settings.light.sun, settings.quality);
    } else {
        shadow_map_.hide();
        shade_.show(all, {settings.light, settings.with_leaves}, *threads_);
    }
    landscape_.show(terrain_, or_unit_box(bounds_));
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
